import { define } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { isBatchCall, mapChildren } from '../../logical/expression-tree.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { mapExpressions, outputOf, transformPlan } from '../../logical/plan-tree.js';
import { extend, select } from '../compose.js';
import type { Rule } from '../rule.js';

/**
 * Gives each call of a user's batch function a projection of its own, where it runs over whole
 * columns. As with Spark's pandas functions, it then sees every row, even in a branch of a CASE.
 */
export const isolateBatchCalls: Rule = {
  name: 'isolate batch calls',
  required: true,
  apply: (plan) => transformPlan(plan, isolate),
};

function isolate(node: LogicalPlan): LogicalPlan {
  if (!('input' in node)) return node;
  let { input } = node;
  const visit = (expression: Expression): Expression => {
    if (expression.kind === 'lambda') return expression;
    const visited = mapChildren(expression, visit);
    if (!isBatchCall(visited)) return visited;
    const definition = define(visited.name, visited);
    input = extend(input, [definition]);
    return definition.column;
  };
  const changed = mapExpressions(node, visit) as typeof node;
  return changed === node ? node : select({ ...changed, input }, outputOf(node));
}
