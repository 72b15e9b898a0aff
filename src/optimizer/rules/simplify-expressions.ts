import type { Expression } from '../../logical/expression.js';
import { transformExpression } from '../../logical/expression-tree.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { mapExpressions, outputOf, transformPlan } from '../../logical/plan-tree.js';
import { distinctOutputOf } from '../columns.js';
import { select } from '../compose.js';
import type { Rule } from '../rule.js';
import { foldConstant } from '../simplification/constants.js';
import { simplifyLogic } from '../simplification/logic.js';
import { unwrapCast } from '../simplification/unwrap-casts.js';

/** Rewrites expressions to cheaper equivalents, and settles filters that become constant. */
export const simplifyExpressions: Rule = {
  name: 'simplify expressions',
  apply: (plan) => transformPlan(plan, (node) => settleFilter(mapExpressions(node, simplify))),
};

function simplify(expression: Expression): Expression {
  return transformExpression(expression, (node) =>
    node.arguments.length === 0 && node.kind !== 'call'
      ? node
      : unwrapCast(simplifyLogic(foldConstant(node))),
  );
}

function settleFilter(node: LogicalPlan): LogicalPlan {
  if (node.kind !== 'filter' || node.condition.kind !== 'literal') return node;
  if (node.condition.value === true) return node.input;
  return select({ kind: 'values', columns: distinctOutputOf(node), rows: [] }, outputOf(node));
}
