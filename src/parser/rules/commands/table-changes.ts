/** What follows ALTER TABLE and the table's name. */
import type { IToken } from 'chevrotain';
import type { Span } from '../../../errors/span.js';
import { SparkError } from '../../../errors/spark-error.js';
import type { ColumnChange, TableChange } from '../../../syntax/alteration.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { ColumnDefinition, PartitionClause } from '../../../syntax/statement.js';
import type { Field } from '../../../types/data-type.js';
import { atWords } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { optionsOf } from '../properties.js';
import { PROPERTY_WORDS } from './alterations.js';

/** Changes that Spark parses, and that only other catalogs than the session's can make. */
const REFUSED_CHANGES =
  /^(rename column|(drop|replace) columns?|(add|drop) constraint|add(?= columns? (\( )?\S+ \.))(?= )/i;

/** Changes of Hive that Spark knows only to refuse them. */
const HIVE_CHANGES =
  /^(not \w+|clustered by|skewed by|set (skewed|fileformat)|\w+(?<!add|drop) partition(?= \()|touch|compact|concatenate)(?= )/i;

type ColumnAction = Omit<ColumnChange, 'name'>;

export function tableChangeRule(this: SqlParser): TableChange {
  rejectHiveChange(this);
  return this.OR<TableChange>([
    { GATE: () => atWords(this, REFUSED_CHANGES), ALT: () => this.SUBRULE(this.refusedChange) },
    { ALT: () => this.SUBRULE(this.rename) },
    { GATE: () => this.sees(1, ...PROPERTY_WORDS), ALT: () => this.SUBRULE(this.propertyChange) },
    { ALT: () => this.SUBRULE(this.tableSetting) },
    { GATE: () => this.sees(1, 'COLUMN', 'COLUMNS'), ALT: () => this.SUBRULE(this.addColumns) },
    { ALT: () => this.SUBRULE(this.addPartitions) },
    { ALT: () => this.SUBRULE(this.dropPartitions) },
    { ALT: () => this.SUBRULE(this.renamePartition) },
    {
      ALT: () => {
        this.CONSUME(TOKENS.RECOVER);
        this.CONSUME(TOKENS.PARTITIONS);
        return { kind: 'recoverPartitions' };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.CLUSTER);
        this.CONSUME(TOKENS.BY);
        const columns = this.OR2<string[] | undefined>([
          { ALT: () => this.SUBRULE(this.nameList) },
          { ALT: () => void this.CONSUME(TOKENS.NONE) },
        ]);
        return { kind: 'clusterBy', columns };
      },
    },
    { ALT: () => this.SUBRULE(this.alterColumns) },
  ]);
}

export function refusedChangeRule(this: SqlParser): TableChange {
  const words = `${this.peek().image} ${this.peek(1).image}`.toUpperCase();
  const verb = this.OR(this.anyOf('RENAME', 'DROP', 'REPLACE', 'ADD'));
  this.SUBRULE(this.remainingText);
  const isNested = verb === 'ADD' && words.includes('COLUMN');
  return { kind: 'refused', operation: isNested ? 'adding a nested column' : words };
}

export function tableSettingRule(this: SqlParser): TableChange {
  const start = this.CONSUME(TOKENS.SET);
  if (this.at('SERDE')) throw this.unsupported('SET SERDE');
  return this.OR<TableChange>([
    {
      ALT: () => {
        const location = this.SUBRULE(this.locationClause, { ARGS: [start] });
        return { kind: 'setLocation', location };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.SERDEPROPERTIES);
        const properties = this.SUBRULE(this.properties);
        return this.ACTION(() => ({
          kind: 'setOptions',
          options: optionsOf(Object.entries(properties)),
        }));
      },
    },
  ]);
}

export function addColumnsRule(this: SqlParser): TableChange {
  this.CONSUME(TOKENS.ADD);
  this.OR(this.anyOf('COLUMN', 'COLUMNS'));
  const columns = this.OR2<ColumnDefinition[]>([
    {
      ALT: () => {
        this.CONSUME(TOKENS['(']);
        const list = this.SUBRULE(this.newColumns);
        this.CONSUME(TOKENS[')']);
        return list;
      },
    },
    { ALT: () => this.SUBRULE2(this.newColumns) },
  ]);
  return { kind: 'addColumns', columns };
}

/** A new column of a table of files goes last, whatever position it is given. */
export function newColumnsRule(this: SqlParser): ColumnDefinition[] {
  const columns: ColumnDefinition[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => {
      columns.push(this.SUBRULE(this.columnDefinition));
      this.OPTION(() => this.SUBRULE(this.columnPosition));
    },
  });
  return columns;
}

export function columnPositionRule(this: SqlParser): ColumnAction {
  this.OR([
    { ALT: () => this.CONSUME(TOKENS.FIRST) },
    {
      ALT: () => {
        this.CONSUME(TOKENS.AFTER);
        this.SUBRULE(this.declaredName);
      },
    },
  ]);
  return { refused: 'moving a column' };
}

export function alterColumnsRule(this: SqlParser): TableChange {
  this.OR(this.anyOf('ALTER', 'CHANGE'));
  this.OPTION({ GATE: () => this.sees(1, 'name'), DEF: () => this.CONSUME(TOKENS.COLUMN) });
  const changes: ColumnChange[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => changes.push(this.SUBRULE(this.columnChange)),
  });
  return { kind: 'alterColumns', changes };
}

export function columnChangeRule(this: SqlParser): ColumnChange {
  const start = this.LA(1);
  const name = this.SUBRULE(this.objectName);
  const action = this.OPTION(() => this.SUBRULE(this.columnAction, { ARGS: [name, start] }));
  if (action) return { name, ...action };
  const message = 'Say what to change: TYPE, COMMENT, SET DEFAULT or DROP DEFAULT.';
  throw invalidQuery(message, this.spanFrom(start));
}

export function columnActionRule(
  this: SqlParser,
  name: QualifiedName,
  start: IToken,
): ColumnAction {
  return this.OR<ColumnAction>([
    {
      GATE: () => this.sees(1, 'name'),
      ALT: () => {
        this.CONSUME(TOKENS.TYPE);
        return { type: this.SUBRULE(this.dataType) };
      },
    },
    {
      GATE: () => !this.sees(1, 'name'),
      ALT: () => ({ comment: this.SUBRULE(this.commentClause) }),
    },
    {
      GATE: () => this.sees(1, 'DEFAULT'),
      ALT: () => {
        this.CONSUME2(TOKENS.SET);
        return { default: this.SUBRULE(this.defaultClause) };
      },
    },
    {
      GATE: () => this.sees(1, 'DEFAULT'),
      ALT: () => {
        this.CONSUME2(TOKENS.DROP);
        this.CONSUME(TOKENS.DEFAULT);
        return { default: {} };
      },
    },
    {
      GATE: () => this.sees(1, 'NOT'),
      ALT: () => {
        const word = this.OR2(this.anyOf('SET', 'DROP'));
        this.CONSUME(TOKENS.NOT);
        this.CONSUME(TOKENS.NULL);
        return this.ACTION(() => ({ refused: `${word} NOT NULL` }));
      },
    },
    { GATE: () => this.sees(0, 'FIRST', 'AFTER'), ALT: () => this.SUBRULE(this.columnPosition) },
    {
      ALT: () => {
        const field = this.SUBRULE(this.field);
        const moved = this.OPTION(() => this.SUBRULE2(this.columnPosition));
        return this.ACTION(() => ({ ...restated(name, field, this.spanFrom(start)), ...moved }));
      },
    },
  ]);
}

export function addPartitionsRule(this: SqlParser): TableChange {
  this.CONSUME(TOKENS.ADD);
  const isLenient = this.SUBRULE(this.ifNotExists);
  const partitions: PartitionClause[] = [];
  this.AT_LEAST_ONE(() => {
    partitions.push(this.SUBRULE(this.partitionValues));
    if (this.at('LOCATION')) throw this.unsupported('a LOCATION for one partition');
  });
  return { kind: 'addPartitions', partitions, isLenient };
}

export function dropPartitionsRule(this: SqlParser): TableChange {
  this.CONSUME(TOKENS.DROP);
  const isLenient = this.SUBRULE(this.ifExists);
  const partitions: PartitionClause[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => partitions.push(this.SUBRULE(this.partitionValues)),
  });
  this.OPTION(() => this.CONSUME(TOKENS.PURGE));
  return { kind: 'dropPartitions', partitions, isLenient };
}

export function renamePartitionRule(this: SqlParser): TableChange {
  const from = this.SUBRULE(this.partitionValues);
  if (this.sees(0, 'SET', 'CHANGE'))
    throw this.unsupported('changing the storage of one partition');
  this.CONSUME(TOKENS.RENAME);
  this.CONSUME(TOKENS.TO);
  return { kind: 'renamePartition', from, to: this.SUBRULE2(this.partitionValues) };
}

/** Hive's `CHANGE a a INT COMMENT '…'`. */
function restated(name: QualifiedName, field: Field, span: Span): ColumnAction {
  if (field.name.toLowerCase() !== name.join('.').toLowerCase() || !field.nullable) {
    throw invalidQuery('CHANGE COLUMN can neither rename a column nor make it NOT NULL.', span);
  }
  return { type: field.type, comment: field.metadata?.comment as string | undefined };
}

function rejectHiveChange(parser: SqlParser): void {
  if (!atWords(parser, HIVE_CHANGES)) return;
  throw new SparkError('INVALID_STATEMENT_OR_CLAUSE', 'Spark SQL has no such ALTER TABLE.', {
    span: parser.spanOf(parser.peek()),
  });
}
