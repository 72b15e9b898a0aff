/** The calls that depend on a query's grouping: aggregates, `grouping` and `grouping_id`. */
import { SparkError } from '../../errors/spark-error.js';
import { newColumn } from '../../logical/build.js';
import type { AggregateCall, Expression } from '../../logical/expression.js';
import { columnsIn } from '../../logical/expression-tree.js';
import { sqlText } from '../../logical/sql-text.js';
import { setting, type Settings } from '../../settings/settings.js';
import { callText } from '../../syntax/name-text.js';
import { BIGINT, type DataType, INT, TINYINT } from '../../types/data-type.js';
import { hasWindow, misplacedOuterReference } from '../checks.js';
import type { GroupingCall, Scope } from '../context.js';

/** The one check on FILTER that needs to know which columns stand for windows. */
export function checkAggregateFilter(filter: Expression, { pending }: Scope): void {
  if (!hasWindow(filter, pending)) return;
  throw new SparkError(
    'INVALID_AGGREGATE_FILTER.CONTAINS_WINDOW_FUNCTION',
    `The FILTER condition ${sqlText(filter)} cannot hold a window function.`,
  );
}

/**
 * An aggregate over outer columns alone belongs to the outer query, and the subquery reads it as
 * one more outer column: `… GROUP BY k HAVING EXISTS (SELECT 1 FROM u WHERE u.x = max(t.x))`.
 */
export function placeAggregate(call: AggregateCall, scope: Scope): Expression {
  const { outer } = scope.context;
  if (!outer) return call;
  const columns = columnsIn([call]);
  const outerCount = columns.filter(({ id }) => outer.reads.includes(id)).length;
  if (outerCount === 0) return call;
  const label = sqlText(call);
  if (outerCount < columns.length) {
    throw new SparkError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.AGGREGATE_FUNCTION_MIXED_OUTER_LOCAL_REFERENCES',
      `${label} mixes columns of the subquery with columns of the outer query.`,
    );
  }
  const inCondition = scope.clause === 'WHERE' || scope.clause === 'HAVING';
  if (!inCondition || outer.scope.clause !== 'HAVING') {
    throw misplacedOuterReference(`the aggregate ${label}`);
  }
  const column = { ...newColumn(label, call.type, call.nullable), label };
  outer.scope.pending.outerAggregates.set(column.id, call);
  outer.reads.push(column.id);
  return column;
}

export function resolveGroupingCall(
  name: GroupingCall['name'],
  operands: readonly Expression[],
  { pending, clause, context }: Scope,
): Expression {
  if (name === 'grouping' && operands.length !== 1) {
    throw new SparkError('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', 'grouping takes one argument.');
  }
  if (!pending.hasGroupingSets || clause === 'GROUP BY') {
    throw new SparkError(
      'UNSUPPORTED_GROUPING_EXPRESSION',
      `${name} can only follow a GROUP BY with ROLLUP, CUBE or GROUPING SETS.`,
    );
  }
  const label = callText(name, operands.map(sqlText));
  const type = name === 'grouping' ? TINYINT : groupingIdType(context.settings);
  const column = { ...newColumn(label, type, false), label };
  pending.groupingCalls.set(column.id, { name, operands, type });
  return column;
}

/** A grouping id has one bit for each key. */
export function groupingIdType(settings: Settings): DataType {
  return setting(settings, 'spark.sql.legacy.integerGroupingId') ? INT : BIGINT;
}
