import { compare, literal, TRUE } from '../../logical/build.js';
import type { Expression, Subquery } from '../../logical/expression.js';
import { conjunctsOf, hasSubquery, isDeterministic } from '../../logical/expression-tree.js';
import { columnsReadBy, freeColumnsOf } from '../../logical/free-columns.js';
import { MAX_REPEATED_NODES, repeatsTooMuch } from '../../logical/limits.js';
import type { Filter, Join, LogicalPlan } from '../../logical/logical.js';
import {
  expressionsOf,
  mapExpressions,
  mapInputs,
  outputOf,
  transformPlan,
} from '../../logical/plan-tree.js';
import { renumber } from '../../logical/renumber.js';
import { planNodeCountOf } from '../../logical/size.js';
import { outputIdsOf, pairUp } from '../columns.js';
import { filter, join, lateralJoin, projection, select } from '../compose.js';
import { mayBeUnknown, SubquerySource } from '../decorrelation/subquery-source.js';
import { isFixed } from '../properties.js';
import type { Rule } from '../rule.js';

/**
 * Joins each subquery to the rows that ask for it, as a lateral join for `decorrelate` to finish.
 * `WHERE [NOT] EXISTS` and `WHERE IN` become semi and anti joins. Elsewhere, a mark join or a single
 * join supplies the subquery's value as a column.
 */
export const subqueriesToJoins: Rule = {
  name: 'subqueries to joins',
  required: true,
  apply: removeSubqueries,
};

function removeSubqueries(plan: LogicalPlan): LogicalPlan {
  return transformPlan(plan, rewriteNode);
}

function rewriteNode(node: LogicalPlan): LogicalPlan {
  if (!expressionsOf(node).some(hasSubquery)) return node;
  if (node.kind === 'filter') return select(rewriteFilter(node), outputOf(node));
  if (node.kind === 'join') return select(rewriteJoin(node), outputOf(node));
  if (!('input' in node)) return node;
  const source = new SubquerySource(node.input, planOf);
  const rewritten = mapExpressions(node, (expression) => source.supply(expression));
  return select(
    mapInputs(rewritten, () => source.plan),
    outputOf(node),
  );
}

/** A copy, because the analyzer may put one subquery in several places of a plan. */
function planOf({ plan }: Subquery): LogicalPlan {
  return removeSubqueries(renumber(plan).plan);
}

/** Plain conditions go first, so that subqueries are asked about fewer rows. */
function rewriteFilter({ input, condition }: Filter): LogicalPlan {
  const conjuncts = conjunctsOf(condition);
  const isPlain = (conjunct: Expression): boolean =>
    !hasSubquery(conjunct) && isDeterministic(conjunct);
  return conjuncts
    .filter((conjunct) => !isPlain(conjunct))
    .reduce(applyConjunct, filter(input, conjuncts.filter(isPlain)));
}

function applyConjunct(input: LogicalPlan, conjunct: Expression): LogicalPlan {
  const source = new SubquerySource(input, planOf);
  const negated = conjunct.kind === 'not';
  const tested = negated ? conjunct.arguments[0] : conjunct;
  // `x NOT IN (…)` is unknown if a NULL takes part, which an anti join cannot express.
  const isJoin =
    tested.kind === 'subquery' &&
    tested.mode !== 'scalar' &&
    !(negated && mayBeUnknown(tested)) &&
    isDeterministic(tested);
  if (!isJoin) {
    const condition = source.supply(conjunct);
    return select(filter(source.plan, [condition]), outputOf(input));
  }
  const right = planOf(tested);
  const equalities = tested.arguments.map((value, at) =>
    compare('=', source.supply(value), outputOf(right)[at]),
  );
  return lateralJoin(negated ? 'anti' : 'semi', source.plan, right, equalities);
}

function rewriteJoin(node: Join): LogicalPlan {
  if (node.type === 'inner') {
    const input = { ...node, condition: TRUE };
    return rewriteFilter({ kind: 'filter', input, condition: node.condition });
  }
  // Spark runs an IN that depends on neither side by itself, where it keeps its NULL.
  const isIndependent = (subquery: Subquery): boolean =>
    freeColumnsOf(subquery.plan).length === 0 &&
    subquery.arguments.every((value) => isFixed(value, node.left) || isFixed(value, node.right));
  const left = new SubquerySource(node.left, planOf, isIndependent);
  const right = new SubquerySource(node.right, planOf, isIndependent);
  const ignores =
    ({ plan }: SubquerySource) =>
    (subquery: Subquery) =>
      !subquery.arguments.some(hasSubquery) &&
      !columnsReadBy([subquery]).some(({ id }) => outputIdsOf(plan).has(id));
  const condition = right.supply(left.supply(node.condition, ignores(right)), ignores(left));
  const rest = { ...node, left: left.plan, right: right.plan, condition };
  return hasSubquery(condition) ? joinRowByRow(rest) : rest;
}

/** A subquery that reads both sides of a join filters one side for each row of the other. */
function joinRowByRow(node: Join): LogicalPlan {
  const { type, left, right, condition } = node;
  if (type === 'full') return fullJoinAsUnion(node);
  if (type === 'right') return joinRowByRow({ ...node, type: 'left', left: right, right: left });
  const matches = rewriteFilter({ kind: 'filter', input: right, condition });
  return { ...node, right: matches, condition: TRUE, lateral: true };
}

function fullJoinAsUnion(node: Join): LogicalPlan {
  // Both sides are copied, so a chain of such joins doubles the plan at each.
  if (planNodeCountOf(node) > MAX_REPEATED_NODES) throw repeatsTooMuch();
  const { left, right, condition } = node;
  const columns = outputOf(node);
  const nulls = outputOf(left).map(({ type }) => literal(null, type));
  const inputs = [
    select(joinRowByRow({ ...node, type: 'left' }), columns),
    projection(
      joinRowByRow(join('anti', right, left, [condition])),
      pairUp(columns, [...nulls, ...outputOf(right)]),
    ),
  ];
  return { kind: 'union', columns, inputs: inputs.map((input) => renumber(input).plan) };
}
