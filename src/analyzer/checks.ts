/** The checks that several clauses share. */
import type { Condition } from '../errors/conditions.js';
import { SparkError } from '../errors/spark-error.js';
import type { AggregateCall, Expression } from '../logical/expression.js';
import { someNode } from '../logical/expression-tree.js';
import { sqlText } from '../logical/sql-text.js';
import { typeSql } from '../types/data-type.js';
import { nodesIn } from './columns.js';
import { type Clause, type Context, outerReadCount, type Pending } from './context.js';

export function aggregatesIn(expression: Expression): AggregateCall[] {
  return nodesIn(expression, (node) => node.kind === 'aggregate');
}

export function hasAggregate(expression: Expression): boolean {
  return someNode(expression, (node) => node.kind === 'aggregate');
}

export function hasWindow(expression: Expression, { windows }: Pending): boolean {
  return (
    windows.size > 0 &&
    someNode(expression, (node) => node.kind === 'column' && windows.has(node.id))
  );
}

const MISPLACED_AGGREGATE: Partial<Record<Clause, readonly [Condition, advice: string]>> = {
  WHERE: ['INVALID_WHERE_CONDITION', 'Filter on it with HAVING.'],
  'GROUP BY': ['GROUP_BY_AGGREGATE', 'Group by the columns that are not aggregated.'],
};

export function rejectAggregates(expression: Expression, clause: Clause): void {
  const [aggregate] = aggregatesIn(expression);
  if (!aggregate) return;
  const [condition, advice] = MISPLACED_AGGREGATE[clause] ?? [
    'UNSUPPORTED_EXPR_FOR_OPERATOR',
    'Compute it in the select list, and use its alias.',
  ];
  throw new SparkError(
    condition,
    `The aggregate ${sqlText(aggregate)} cannot stand in ${clause} here. ${advice}`,
    { span: aggregate.span },
  );
}

export function requireBoolean(condition: Expression, clause: Clause): void {
  if (condition.type.kind === 'boolean') return;
  throw new SparkError(
    clause === 'a join'
      ? 'JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE'
      : 'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN',
    `The condition of ${clause} must be a BOOLEAN, but ${sqlText(condition)} is ` +
      `${typeSql(condition.type)}. Compare it with something.`,
    { span: condition.span },
  );
}

export function misplacedOuterReference(place: string): SparkError {
  return new SparkError(
    'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.CORRELATED_REFERENCE',
    `A subquery cannot read the outer query's columns in ${place}. Read them in WHERE or HAVING.`,
  );
}

/** Runs `resolve`, and fails if it named a column of the outer query. */
export function withoutOuterReferences<Result>(
  context: Context,
  place: string,
  resolve: () => Result,
): Result {
  const before = outerReadCount(context);
  const result = resolve();
  if (outerReadCount(context) > before) throw misplacedOuterReference(place);
  return result;
}

/** The result of `action`, or the `SparkError` that it threw. */
export function attempt<Result>(action: () => Result): Result | SparkError {
  try {
    return action();
  } catch (error) {
    if (error instanceof SparkError) return error;
    throw error;
  }
}
