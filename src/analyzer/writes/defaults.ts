/** `DEFAULT`, both in a column's definition and as a value in INSERT. */
import { SparkError } from '../../errors/spark-error.js';
import { castForInsert } from '../../functions/cast/assignment.js';
import { define } from '../../logical/build.js';
import type { Literal } from '../../logical/expression.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { ColumnDefinition } from '../../syntax/statement.js';
import { someTerm } from '../../syntax/terms.js';
import { VOID } from '../../types/data-type.js';
import { findColumn } from './column-names.js';
import { analyzeAlone, firstValue, holdsSubquery } from './evaluate.js';
import type { WriteScope } from './scope.js';

const NULL: Term = { kind: 'literal', value: null, type: VOID };

/** A value with no inputs, as `column` would store it. */
export async function storedValue(
  term: Term,
  column: ColumnDefinition,
  scope: WriteScope,
): Promise<Literal> {
  const input = await analyzeAlone(term, scope);
  const definition = define(column.name, castForInsert(outputOf(input)[0], column, scope.settings));
  return firstValue({ kind: 'project', input, definitions: [definition] }, scope);
}

/** Computed for each statement, since a default such as `current_date()` changes. */
export function defaultValue(column: ColumnDefinition, scope: WriteScope): Promise<Literal> {
  return storedValue(column.default ?? NULL, column, scope);
}

/**
 * The query of an INSERT or a SET VARIABLE, with values for the `DEFAULT`s in its VALUES or its
 * select list. `within` puts a part of it under the WITH clauses that it can read.
 */
export async function withDefaults(
  query: Relation,
  targets: readonly ColumnDefinition[],
  scope: WriteScope,
  within = (inner: Relation) => inner,
): Promise<Relation> {
  if (query.kind === 'alias' || query.kind === 'limit' || query.kind === 'with') {
    const around =
      query.kind === 'with' ? (input: Relation) => within({ ...query, input }) : within;
    return { ...query, input: await withDefaults(query.input, targets, scope, around) };
  }
  if (query.kind === 'values') {
    return { ...query, rows: await fillRows(query.rows, targets, scope) };
  }
  if (query.kind !== 'select' || !query.items.some(mentionsDefault)) return query;
  // A column named `default` wins over the keyword.
  if (findColumn(outputOf(await scope.analyze(within(query.input))), 'default', scope.settings))
    return query;
  const [items] = await fillRows([query.items], targets, scope);
  return { ...query, items };
}

async function fillRows(
  rows: readonly (readonly Term[])[],
  targets: readonly ColumnDefinition[],
  scope: WriteScope,
): Promise<Term[][]> {
  const misplaced = rows.flat().find((term) => !isDefault(term) && mentionsDefault(term));
  if (misplaced) {
    const message = 'DEFAULT must stand alone: it cannot be part of an expression.';
    throw new SparkError('DEFAULT_PLACEMENT_INVALID', message, { span: misplaced.span });
  }
  const defaults = new Map<number, Term>();
  for (const [index, target] of targets.entries()) {
    if (!rows.some((row) => index < row.length && isDefault(row[index]))) continue;
    const { value, type } = await defaultValue(target, scope);
    defaults.set(index, { kind: 'literal', value, type });
  }
  return rows.map((row) =>
    row.map((term, index) => (isDefault(term) ? (defaults.get(index) ?? NULL) : term)),
  );
}

function isDefault(term: Term): boolean {
  return term.kind === 'name' && term.parts.join('.').toLowerCase() === 'default';
}

function mentionsDefault(term: Term): boolean {
  return !holdsSubquery(term) && someTerm(term, isDefault);
}
