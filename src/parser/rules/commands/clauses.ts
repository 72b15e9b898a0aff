/** Phrases that several statements share. */
import type { IToken } from 'chevrotain';
import { SparkError } from '../../../errors/spark-error.js';
import { foldName } from '../../../settings/settings.js';
import type { Term } from '../../../syntax/expression.js';
import type {
  ColumnDefinition,
  CreateTable,
  PartitionClause,
  SchemaMode,
} from '../../../syntax/statement.js';
import { atWords } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { repeatedIn, spannedText } from '../../terms.js';
import { isA, TOKENS } from '../../tokens.js';
import { atLiteral, startsQuantity } from '../literals.js';

/** The clauses of a CREATE that may come in any order. */
export type Clauses = Partial<
  Pick<
    CreateTable,
    'format' | 'options' | 'location' | 'comment' | 'properties' | 'buckets' | 'clusteredBy'
  >
> & {
  readonly partitions?: readonly (string | ColumnDefinition)[];
  readonly schemaMode?: SchemaMode;
  readonly collation?: string;
};

export const DATABASE_WORDS = ['DATABASE', 'SCHEMA', 'NAMESPACE'] as const;

export function ifExistsRule(this: SqlParser): boolean {
  return (
    this.OPTION({
      GATE: () => this.at('IF', 'EXISTS'),
      DEF: () => {
        this.CONSUME(TOKENS.IF);
        this.CONSUME(TOKENS.EXISTS);
        return true;
      },
    }) ?? false
  );
}

export function ifNotExistsRule(this: SqlParser): boolean {
  return (
    this.OPTION({
      GATE: () => this.at('IF', 'NOT', 'EXISTS'),
      DEF: () => {
        this.CONSUME(TOKENS.IF);
        this.CONSUME(TOKENS.NOT);
        this.CONSUME(TOKENS.EXISTS);
        return true;
      },
    }) ?? false
  );
}

export function formatClauseRule(this: SqlParser): string {
  this.CONSUME(TOKENS.USING);
  const parts = this.SUBRULE(this.qualifiedName);
  return this.ACTION(() => parts.join('.'));
}

export function commentClauseRule(this: SqlParser): string {
  this.CONSUME(TOKENS.COMMENT);
  return this.SUBRULE(this.text);
}

/** An error about the location is shown from `start` on. */
export function locationClauseRule(this: SqlParser, start: IToken): string {
  this.CONSUME(TOKENS.LOCATION);
  const location = this.SUBRULE(this.text);
  if (location !== '') return location;
  const span = this.spanFrom(start);
  throw new SparkError('INVALID_EMPTY_LOCATION', 'A location cannot be empty.', { span });
}

export function propertiesClauseRule(this: SqlParser): Clauses {
  this.CONSUME(TOKENS.TBLPROPERTIES);
  return { properties: this.SUBRULE(this.properties) };
}

export function defaultClauseRule(
  this: SqlParser,
): Pick<ColumnDefinition, 'default' | 'defaultText'> {
  this.CONSUME(TOKENS.DEFAULT);
  const start = this.LA(1);
  const term = this.SUBRULE(this.expression);
  return { default: term, defaultText: spannedText(this.spanFrom(start)) };
}

export function optionalPartitionRule(this: SqlParser): PartitionClause {
  return (
    this.OPTION({ GATE: () => this.sees(1, '('), DEF: () => this.SUBRULE(this.partitionValues) }) ??
    []
  );
}

export function partitionValuesRule(this: SqlParser): PartitionClause {
  const start = this.LA(1);
  const values: PartitionClause[number][] = [];
  this.CONSUME(TOKENS.PARTITION);
  this.CONSUME(TOKENS['(']);
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => {
      const column = this.SUBRULE(this.identifier);
      const value = this.OPTION(() => {
        this.CONSUME(TOKENS['=']);
        return this.SUBRULE(this.partitionValue);
      });
      values.push({ column, value });
    },
  });
  this.CONSUME(TOKENS[')']);
  return this.ACTION(() => {
    const repeated = repeatedIn(values, ({ column }) => foldName(column, this.settings));
    if (!repeated) return values;
    const message = `PARTITION names \`${repeated.column}\` twice.`;
    throw new SparkError('DUPLICATE_KEY', message, { span: this.spanFrom(start) });
  });
}

export function partitionValueRule(this: SqlParser): Term {
  if (this.at('DEFAULT')) {
    const condition = 'REF_DEFAULT_VALUE_IS_NOT_ALLOWED_IN_PARTITION';
    const span = this.spanOf(this.peek());
    throw new SparkError(condition, 'A partition has no default value.', { span });
  }
  return this.OR<Term>([
    { GATE: () => startsQuantity(this, 1), ALT: () => this.SUBRULE(this.interval) },
    { GATE: () => atLiteral(this), ALT: () => this.SUBRULE(this.literal) },
    { ALT: () => this.SUBRULE(this.parameter) },
  ]);
}

/** The rest of the statement as it was written, for what need not be SQL. */
export function remainingTextRule(this: SqlParser): string {
  const start = this.LA(1);
  this.MANY({
    GATE: () => !(this.isInScript && this.at(';')),
    DEF: () => this.CONSUME(TOKENS.anything),
  });
  return isA(start, 'end')
    ? ''
    : spannedText(this.spanFrom(start)).replace(/(?<![\s;])[\s;]+$/, '');
}

export function rejectCollation(parser: SqlParser): void {
  if (atWords(parser, /^default collation /i))
    throw parser.unsupported('DEFAULT COLLATION for a table or a schema');
}

/** Spark needs Hive for a table that is described by its SerDe. */
export function rejectHiveFormat(parser: SqlParser): void {
  if (!atWords(parser, /^(stored (as|by)|row format) /i)) return;
  const message = 'STORED AS and ROW FORMAT need Hive. Name the format with USING.';
  const span = parser.spanOf(parser.peek());
  throw new SparkError('NOT_SUPPORTED_COMMAND_WITHOUT_HIVE_SUPPORT', message, { span });
}
