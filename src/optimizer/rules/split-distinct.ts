import { define, passThrough } from '../../logical/build.js';
import { fingerprint, isConstant } from '../../logical/expression-tree.js';
import type { Aggregate, LogicalPlan } from '../../logical/logical.js';
import { transformPlan } from '../../logical/plan-tree.js';
import { isDeterministicNode } from '../properties.js';
import type { Rule } from '../rule.js';

/**
 * `SELECT k, count(DISTINCT x) … GROUP BY k` becomes a grouping by `k, x` and then one by `k`. The
 * first can spill to disk, which an aggregate's own set of values cannot.
 */
export const splitDistinct: Rule = {
  name: 'split distinct',
  apply: (plan) =>
    transformPlan(plan, (node) =>
      node.kind === 'aggregate' && canSplit(node) ? split(node) : node,
    ),
};

function canSplit(node: Aggregate): boolean {
  const calls = node.aggregates.map(({ expression }) => expression);
  return (
    calls.every(({ distinct, filter }) => distinct && !filter) &&
    new Set(calls.map((call) => call.arguments.map(fingerprint).join())).size === 1 &&
    isDeterministicNode(node)
  );
}

function split({ input, keys, aggregates }: Aggregate): LogicalPlan {
  // A constant stays in the call, where the function may need to see it.
  const operands = aggregates[0].expression.arguments.map((operand) =>
    isConstant(operand) ? operand : define('argument', operand),
  );
  const values = operands.filter((operand) => 'column' in operand);
  if (values.length === 0) return { kind: 'aggregate', input, keys, aggregates };
  return {
    kind: 'aggregate',
    input: { kind: 'aggregate', input, keys: [...keys, ...values], aggregates: [] },
    keys: keys.map(({ column }) => passThrough(column)),
    aggregates: aggregates.map(({ column, expression }) => ({
      column,
      expression: {
        ...expression,
        distinct: false,
        arguments: operands.map((operand) => ('column' in operand ? operand.column : operand)),
      },
    })),
  };
}
