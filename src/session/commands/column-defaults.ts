/** `DEFAULT`, both in a column's definition and as a value in INSERT. */
import { SparkError } from '../../errors/spark-error.js';
import { castForInsert } from '../../functions/cast/assignment.js';
import { define } from '../../logical/build.js';
import type { Literal } from '../../logical/expression.js';
import { isDeterministic } from '../../logical/expression-tree.js';
import { expressionsOf, outputOf } from '../../logical/plan-tree.js';
import type { Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { ColumnDefinition } from '../../syntax/statement.js';
import { someTerm } from '../../syntax/terms.js';
import { VOID } from '../../types/data-type.js';
import { nextRun } from '../next-run.js';
import type { StatementRun } from '../statement-run.js';
import { findColumn } from './column-names.js';
import { analyzeAlone, firstValue, holdsSubquery } from './evaluate.js';

const NULL: Term = { kind: 'literal', value: null, type: VOID };

/** A value with no inputs, as `column` would store it. */
export async function storedValue(
  term: Term,
  column: ColumnDefinition,
  run: StatementRun,
): Promise<Literal> {
  const input = await analyzeAlone(term, run);
  const definition = define(column.name, castForInsert(outputOf(input)[0], column, run.settings));
  return firstValue({ kind: 'project', input, definitions: [definition] }, run);
}

/** Computed for each statement, since a default such as `current_date()` changes. */
export function defaultValue(column: ColumnDefinition, run: StatementRun): Promise<Literal> {
  return storedValue(column.default ?? NULL, column, run);
}

export async function checkDefault(column: ColumnDefinition, run: StatementRun): Promise<void> {
  const term = column.default;
  if (!term) return;
  const invalid = (fault: string, reason: string, cause?: unknown): SparkError => {
    const message = `The default of \`${column.name}\` ${reason}.`;
    return new SparkError(`INVALID_DEFAULT_VALUE.${fault}`, message, { span: term.span, cause });
  };
  if (holdsSubquery(term)) {
    throw invalid('SUBQUERY_EXPRESSION', 'cannot hold a subquery');
  }
  const alone = nextRun(run);
  const plan = await analyzeAlone(term, alone).catch((cause: unknown) => {
    throw invalid('UNRESOLVED_EXPRESSION', 'must be a valid expression of constants', cause);
  });
  const { functions, variables } = alone.environment.origin.references;
  if (functions.length + variables.length > 0) {
    throw invalid('UNRESOLVED_EXPRESSION', "can use neither variables nor users' functions");
  }
  await defaultValue(column, run).catch((cause: unknown) => {
    throw invalid('DATA_TYPE', "does not fit the column's type", cause);
  });
  if (!expressionsOf(plan).every(isDeterministic)) throw invalid('NOT_CONSTANT', 'is not constant');
}

/**
 * The query of an INSERT or a SET VARIABLE, with values for the `DEFAULT`s in its VALUES or its
 * select list. `within` puts a part of it under the WITH clauses that it can read.
 */
export async function withDefaults(
  query: Relation,
  targets: readonly ColumnDefinition[],
  run: StatementRun,
  within = (inner: Relation) => inner,
): Promise<Relation> {
  if (query.kind === 'alias' || query.kind === 'limit' || query.kind === 'with') {
    const around =
      query.kind === 'with' ? (input: Relation) => within({ ...query, input }) : within;
    return { ...query, input: await withDefaults(query.input, targets, run, around) };
  }
  if (query.kind === 'values') {
    return { ...query, rows: await fillRows(query.rows, targets, run) };
  }
  if (query.kind !== 'select' || !query.items.some(mentionsDefault)) return query;
  // A column named `default` wins over the keyword.
  if (findColumn(outputOf(await run.analyze(within(query.input))), 'default', run.settings))
    return query;
  const [items] = await fillRows([query.items], targets, run);
  return { ...query, items };
}

async function fillRows(
  rows: readonly (readonly Term[])[],
  targets: readonly ColumnDefinition[],
  run: StatementRun,
): Promise<Term[][]> {
  const misplaced = rows.flat().find((term) => !isDefault(term) && mentionsDefault(term));
  if (misplaced) {
    const message = 'DEFAULT must stand alone: it cannot be part of an expression.';
    throw new SparkError('DEFAULT_PLACEMENT_INVALID', message, { span: misplaced.span });
  }
  const defaults = new Map<number, Term>();
  for (const [index, target] of targets.entries()) {
    if (!rows.some((row) => index < row.length && isDefault(row[index]))) continue;
    const { value, type } = await defaultValue(target, run);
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
