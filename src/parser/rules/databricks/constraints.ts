/** Keys and checks among the columns of CREATE TABLE, and keys in ALTER TABLE. */
import type { Span } from '../../../errors/span.js';
import { SparkError } from '../../../errors/spark-error.js';
import { isDatabricks } from '../../../settings/dialect.js';
import type { TableChange } from '../../../syntax/alteration.js';
import type { ColumnDefinition, Properties } from '../../../syntax/statement.js';
import { keyProperty, type TableKey } from '../../../syntax/table-keys.js';
import { atWords, upcomingText } from '../../gates.js';
import type { SqlParser } from '../../parser.js';
import { invalidQuery, spannedText } from '../../terms.js';
import { TOKENS } from '../../tokens.js';
import { merged } from '../properties.js';

type Key = Omit<TableKey, 'name'>;
export type Constraint = { readonly name?: string } & (
  Key | { readonly kind: 'CHECK'; readonly text: string }
);

const OPENING = /^(constraint \S+ )?(primary key|foreign key|check \()/i;
const OPTION =
  /^(not enforced|deferrable|initially deferred|norely|rely|enable novalidate|match full|on (update|delete) no action) /i;

export function atConstraint(parser: SqlParser, isOfColumn = false): boolean {
  if (!isDatabricks(parser.settings)) return false;
  return (
    atWords(parser, OPENING) || (isOfColumn && atWords(parser, /^(constraint \S+ )?references /i))
  );
}

/** After a column's type, a key is of that `column`. */
export function constraintRule(this: SqlParser, column?: string): Constraint {
  const name = this.OPTION(() => {
    this.CONSUME(TOKENS.CONSTRAINT);
    return this.SUBRULE(this.declaredName);
  });
  const own = column === undefined ? [] : [column];
  const constraint = this.OR<Constraint>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.PRIMARY);
        this.CONSUME(TOKENS.KEY);
        return {
          kind: 'PRIMARY KEY',
          columns: this.OPTION2(() => this.SUBRULE(this.nameList)) ?? own,
        };
      },
    },
    {
      ALT: () => {
        const columns = this.OPTION3(() => {
          this.CONSUME(TOKENS.FOREIGN);
          this.CONSUME2(TOKENS.KEY);
          return this.OPTION4(() => this.SUBRULE2(this.nameList));
        });
        this.CONSUME(TOKENS.REFERENCES);
        const start = this.LA(1);
        this.SUBRULE(this.objectName);
        this.OPTION5(() => this.SUBRULE3(this.nameList));
        return {
          kind: 'FOREIGN KEY',
          columns: columns ?? own,
          references: spannedText(this.spanFrom(start)),
        };
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.CHECK);
        this.CONSUME(TOKENS['(']);
        const { text } = this.SUBRULE(this.writtenExpression);
        this.CONSUME(TOKENS[')']);
        return { kind: 'CHECK', text };
      },
    },
  ]);
  this.ACTION(() => constraint.kind !== 'CHECK' && skipKeyOptions(this));
  return { ...constraint, name };
}

/** They only tell an optimizer how far to trust the key, and ours never does. */
function skipKeyOptions(parser: SqlParser): void {
  for (let words; (words = OPTION.exec(upcomingText(parser)));)
    parser.skipTo(parser.peek(words[1].split(' ').length));
}

export function addKeyRule(this: SqlParser): TableChange {
  const start = this.CONSUME(TOKENS.ADD);
  const key = this.SUBRULE(this.constraint);
  return this.ACTION(() => ({
    kind: 'setProperties',
    properties: propertyOf(key, undefined, this.spanFrom(start)),
  }));
}

export function atAddKey(parser: SqlParser): boolean {
  return (
    isDatabricks(parser.settings) &&
    atWords(parser, /^add (constraint \S+ )?(primary|foreign) key /i)
  );
}

function propertyOf(constraint: Constraint, table: string | undefined, span: Span): Properties {
  if (constraint.kind === 'CHECK') {
    return {
      [`delta.constraints.${constraint.name ?? `${table}_check_${constraint.text.replace(/\W+/g, '_')}`}`]:
        constraint.text,
    };
  }
  if (constraint.columns.length === 0)
    throw invalidQuery('A key needs its columns, in parentheses.', span);
  const suffix = constraint.kind === 'PRIMARY KEY' ? ['pk'] : [...constraint.columns, 'fk'];
  return keyProperty({
    ...constraint,
    name: constraint.name ?? [table ?? [], suffix].flat().join('_'),
  });
}

/** The columns of a primary key become NOT NULL. */
export function withConstraints(
  table: string,
  columns: readonly ColumnDefinition[],
  constraints: readonly Constraint[],
  span: Span,
): { columns: ColumnDefinition[]; properties: Properties } {
  const keys = constraints.filter((each) => each.kind !== 'CHECK');
  const has = (names: readonly string[], wanted: string) =>
    names.some((name) => name.toLowerCase() === wanted.toLowerCase());
  const unknown = keys
    .flatMap((key) => key.columns)
    .find(
      (name) =>
        !has(
          columns.map((column) => column.name),
          name,
        ),
    );
  if (unknown !== undefined)
    throw new SparkError(
      'COLUMN_NOT_DEFINED_IN_TABLE',
      `A key names \`${unknown}\`, which is no column.`,
      { span },
    );
  const [primary, another] = keys.filter(({ kind }) => kind === 'PRIMARY KEY');
  if (another) throw invalidQuery('A table has one primary key at most.', span);
  return {
    columns: columns.map((column) =>
      primary && has(primary.columns, column.name) ? { ...column, nullable: false } : column,
    ),
    properties: merged(
      constraints.map((each) => propertyOf(each, table, span)),
      'DUPLICATE_KEY',
      span,
    ),
  };
}
