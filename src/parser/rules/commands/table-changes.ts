/** What follows ALTER TABLE and the table's name. */
import type { IToken } from 'chevrotain';
import type { Span } from '../../../errors/span.js';
import { SparkError } from '../../../errors/spark-error.js';
import type {
  ColumnChange,
  ColumnPosition,
  DeltaChange,
  NewColumn,
  TableChange,
} from '../../../syntax/alteration.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { PartitionClause } from '../../../syntax/statement.js';
import type { Field } from '../../../types/data-type.js';
import { atWords } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { optionsOf } from '../properties.js';
import { PROPERTY_WORDS } from './alterations.js';
import { atAddKey } from '../databricks/constraints.js';

/** Changes that Spark or Delta parses, and that no table here takes. */
const REFUSED_CHANGES = /^(replace columns|drop feature|add constraint \S+ (?!check)\w+)(?= )/i;

/** Changes of Hive that Spark knows only to refuse them. */
const HIVE_CHANGES =
  /^(not \w+|clustered by|skewed by|set (skewed|fileformat)|\w+(?<!add|drop) partition(?= \()|touch|compact|concatenate)(?= )/i;

type ColumnAction = Omit<ColumnChange, 'name'>;

export function tableChangeRule(this: SqlParser): TableChange {
  rejectHiveChange(this);
  return this.OR<TableChange>([
    { GATE: () => atAddKey(this), ALT: () => this.SUBRULE(this.addKey) },
    { GATE: () => atWords(this, REFUSED_CHANGES), ALT: () => this.SUBRULE(this.refusedChange) },
    { GATE: () => atDeltaChange(this), ALT: () => this.SUBRULE(this.deltaChange) },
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
          { ALT: () => this.SUBRULE(this.clusteringColumns) },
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
  this.OR(this.anyOf('DROP', 'REPLACE', 'ADD'));
  this.SUBRULE(this.remainingText);
  return { kind: 'refused', operation: words };
}

function atDeltaChange(parser: SqlParser): boolean {
  return parser.sees(1, 'CONSTRAINT') || (!parser.at('ADD') && parser.sees(1, 'COLUMN', 'COLUMNS'));
}

export function deltaChangeRule(this: SqlParser): DeltaChange {
  return this.OR<DeltaChange>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.RENAME);
        this.CONSUME(TOKENS.COLUMN);
        const name = this.SUBRULE(this.objectName);
        this.CONSUME(TOKENS.TO);
        return { kind: 'renameColumn', name, to: this.SUBRULE(this.declaredName) };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.ADD);
        this.CONSUME(TOKENS.CONSTRAINT);
        const name = this.SUBRULE2(this.declaredName);
        this.CONSUME(TOKENS.CHECK);
        this.CONSUME(TOKENS['(']);
        const { text } = this.SUBRULE(this.writtenExpression);
        this.CONSUME(TOKENS[')']);
        return { kind: 'addConstraint', name, text };
      },
    },
    {
      GATE: () => this.sees(1, 'CONSTRAINT'),
      ALT: () => {
        this.CONSUME(TOKENS.DROP);
        this.CONSUME2(TOKENS.CONSTRAINT);
        const ifExists = this.SUBRULE(this.ifExists);
        return { kind: 'dropConstraint', name: this.SUBRULE3(this.declaredName), ifExists };
      },
    },
    {
      ALT: () => {
        this.CONSUME2(TOKENS.DROP);
        this.OR2([
          { ALT: () => this.CONSUME2(TOKENS.COLUMN) },
          { ALT: () => this.CONSUME(TOKENS.COLUMNS) },
        ]);
        const ifExists = this.SUBRULE2(this.ifExists);
        return { kind: 'dropColumns', names: this.SUBRULE(this.optionallyEnclosedPaths), ifExists };
      },
    },
  ]);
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
  const columns = this.OR2<NewColumn[]>([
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

export function newColumnsRule(this: SqlParser): NewColumn[] {
  const columns: NewColumn[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => {
      const parent: string[] = [];
      this.MANY({
        GATE: () => this.sees(1, '.'),
        DEF: () => {
          parent.push(this.SUBRULE(this.declaredName));
          this.CONSUME(TOKENS['.']);
        },
      });
      const column = this.SUBRULE(this.columnDefinition);
      const position = this.OPTION(() => this.SUBRULE(this.columnPosition));
      columns.push({
        ...column,
        ...(parent.length > 0 && { parent }),
        ...(position && { position }),
      });
    },
  });
  return columns;
}

export function columnPositionRule(this: SqlParser): ColumnPosition {
  return this.OR<ColumnPosition>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.FIRST);
        return 'first';
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.AFTER);
        return { after: this.SUBRULE(this.declaredName) };
      },
    },
  ]);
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
  if (this.at('SYNC', 'IDENTITY')) throw this.unsupported('SYNC IDENTITY');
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
        return this.ACTION(() => ({ nullable: word === 'DROP' }));
      },
    },
    {
      GATE: () => this.sees(0, 'FIRST', 'AFTER'),
      ALT: () => ({ position: this.SUBRULE(this.columnPosition) }),
    },
    {
      ALT: () => {
        const field = this.SUBRULE(this.field);
        const position = this.OPTION(() => this.SUBRULE2(this.columnPosition));
        return this.ACTION(() => ({ ...restated(name, field, this.spanFrom(start)), position }));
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
