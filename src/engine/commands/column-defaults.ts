/** `DEFAULT`, both in a column's definition and as a value in INSERT. */
import { SparkError } from '../../errors/spark-error.js';
import { castForInsert } from '../../functions/cast/assignment.js';
import { define, literal } from '../../plan/build.js';
import type { Literal } from '../../plan/expression.js';
import { isDeterministic } from '../../plan/expression-tree.js';
import type { LogicalPlan } from '../../plan/logical.js';
import { expressionsOf, outputOf } from '../../plan/plan-tree.js';
import type { Term } from '../../plan/syntax/expression.js';
import type { Relation } from '../../plan/syntax/relation.js';
import type { ColumnDefinition } from '../../plan/syntax/statement.js';
import { VOID } from '../../types/data-type.js';
import { rowsOf } from '../../vector/access.js';
import type { StatementRun } from '../statement-run.js';
import { findColumn } from './column-names.js';

const NULL: Term = { kind: 'literal', value: null, type: VOID };

/** A value with no inputs, as `column` would store it. */
export async function storedValue(
  term: Term,
  column: ColumnDefinition,
  run: StatementRun,
): Promise<Literal> {
  const input = await analyzeAlone(term, run);
  const definition = define(column.name, castForInsert(outputOf(input)[0], column, run.settings));
  const batches = await run.collect({ kind: 'project', input, definitions: [definition] });
  return literal(batches.flatMap((batch) => rowsOf(batch))[0][0], definition.column.type);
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
  if (someTerm(term, ({ kind }) => kind === 'subquery')) {
    throw invalid('SUBQUERY_EXPRESSION', 'cannot hold a subquery');
  }
  const plan = await analyzeAlone(term, run).catch((cause: unknown) => {
    throw invalid('UNRESOLVED_EXPRESSION', 'must be a valid expression of constants', cause);
  });
  await defaultValue(column, run).catch((cause: unknown) => {
    throw invalid('DATA_TYPE', "does not fit the column's type", cause);
  });
  if (!expressionsOf(plan).every(isDeterministic)) throw invalid('NOT_CONSTANT', 'is not constant');
}

/** The query of an INSERT, with values for the `DEFAULT`s in its VALUES or its select list. */
export async function withDefaults(
  query: Relation,
  targets: readonly ColumnDefinition[],
  run: StatementRun,
): Promise<Relation> {
  if (query.kind === 'alias') {
    return { ...query, input: await withDefaults(query.input, targets, run) };
  }
  if (query.kind === 'values') {
    return { ...query, rows: await fillRows(query.rows, targets, run) };
  }
  if (query.kind !== 'select' || !query.items.some(mentionsDefault)) return query;
  // A column named `default` wins over the keyword.
  if (findColumn(outputOf(await run.analyze(query.input)), 'default', run.settings)) return query;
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

function analyzeAlone(term: Term, run: StatementRun): Promise<LogicalPlan> {
  return run.analyze({ kind: 'select', input: { kind: 'oneRow' }, items: [term] });
}

function isDefault(term: Term): boolean {
  return term.kind === 'name' && term.parts.join('.').toLowerCase() === 'default';
}

function mentionsDefault(term: Term): boolean {
  return someTerm(term, isDefault);
}

function someTerm(term: Term, test: (term: Term) => boolean): boolean {
  return test(term) || operandsOf(term).some((operand) => someTerm(operand, test));
}

function operandsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'call':
      return term.arguments;
    case 'cast':
    case 'alias':
      return [term.operand];
    case 'extract':
      return [term.operand, term.key];
    case 'case':
      return [
        ...term.branches.flatMap(({ condition, result }) => [condition, result]),
        term.otherwise ?? NULL,
      ];
    default:
      return [];
  }
}
