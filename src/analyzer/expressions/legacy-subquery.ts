/** The settings that bring back how earlier versions of Spark treated subqueries. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { caseWhen, define, isNull, literal, TRUE } from '../../logical/build.js';
import type { Expression, Subquery } from '../../logical/expression.js';
import { columnsIn, conjunctsOf, fingerprint } from '../../logical/expression-tree.js';
import { freeColumnsOf } from '../../logical/free-columns.js';
import type { Aggregate, LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, transformPlan } from '../../logical/plan-tree.js';
import { nullInEmptyIsNull } from '../../settings/empty-in.js';
import { setting, type Settings } from '../../settings/settings.js';
import { BOOLEAN } from '../../types/data-type.js';

const OPTIMIZER = 'spark.sql.optimizer';
const MISCOUNTS = 'SubqueryLegacyIncorrectCountHandling.enabled';

export function underLegacySettings(
  mode: Subquery['mode'],
  plan: LogicalPlan,
  settings: Settings,
): LogicalPlan {
  if (mode !== 'scalar') {
    const miscounts = setting(settings, `${OPTIMIZER}.decorrelateExists${MISCOUNTS}`);
    return miscounts ? transformPlan(plan, withNoRowForNoInput) : plan;
  }
  if (!setting(settings, `${OPTIMIZER}.scalarSubqueryUseSingleJoin`)) requireOneGroup(plan);
  const miscounts = setting(settings, `${OPTIMIZER}.decorrelate${MISCOUNTS}`);
  return miscounts ? withRowForNoInput(plan) : plan;
}

/** An IN in a join condition that Spark is told not to make a join is a list, NULL for any NULL. */
export function asLegacyList(subquery: Subquery, settings: Settings): Expression {
  const isList =
    !setting(settings, `${OPTIMIZER}.optimizeUncorrelatedInSubqueriesInJoinCondition.enabled`) &&
    subquery.arguments.length === 1 &&
    freeColumnsOf(subquery.plan).length === 0;
  if (!isList || !nullInEmptyIsNull(settings)) return subquery;
  const whenNull = [isNull(subquery.arguments[0]), literal(null, BOOLEAN)] as const;
  return { ...caseWhen([whenNull], subquery), label: subquery.label };
}

function isCorrelatedAggregate(plan: LogicalPlan): plan is Aggregate {
  return plan.kind === 'aggregate' && freeColumnsOf(plan).length > 0;
}

/** `EXISTS (SELECT count(*) … WHERE k = outer.k)` was false where no row matched. */
function withNoRowForNoInput(plan: LogicalPlan): LogicalPlan {
  if (!isCorrelatedAggregate(plan) || plan.keys.length > 0) return plan;
  return { ...plan, keys: [define('group', TRUE)] };
}

/** `(SELECT count(*) … WHERE k = outer.k GROUP BY k)` was 0 there, and not NULL. */
function withRowForNoInput(plan: LogicalPlan): LogicalPlan {
  if (plan.kind !== 'project' || !isCorrelatedAggregate(plan.input)) return plan;
  const keys = new Set(plan.input.keys.map(({ column }) => column.id));
  const readsKey = columnsIn(expressionsOf(plan)).some(({ id }) => keys.has(id));
  if (readsKey || !hasOneGroup(plan.input)) {
    throw notImplemented('legacy count handling for this GROUP BY');
  }
  return { ...plan, input: { ...plan.input, keys: [] } };
}

function requireOneGroup(plan: LogicalPlan): void {
  if (plan.kind === 'project' || plan.kind === 'filter') return requireOneGroup(plan.input);
  if (!isCorrelatedAggregate(plan) || hasOneGroup(plan)) return;
  throw new SparkError(
    'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.NON_CORRELATED_COLUMNS_IN_GROUP_BY',
    'This subquery can group only by what its WHERE sets equal to a value from outside.',
  );
}

/** Whether the filter beneath fixes every key, for any one outer row. */
function hasOneGroup(plan: Aggregate): boolean {
  const outer = new Set(freeColumnsOf(plan).map(({ id }) => id));
  const isFixed = (value: Expression): boolean =>
    columnsIn([value]).every(({ id }) => outer.has(id));
  const conditions = plan.input.kind === 'filter' ? conjunctsOf(plan.input.condition) : [];
  const fixed = conditions.flatMap((condition) =>
    condition.kind === 'comparison' &&
    condition.operator === '=' &&
    condition.arguments.some(isFixed)
      ? condition.arguments.map(fingerprint)
      : [],
  );
  return plan.keys.every(
    ({ expression }) => isFixed(expression) || fixed.includes(fingerprint(expression)),
  );
}
