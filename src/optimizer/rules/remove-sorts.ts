import type { LogicalPlan } from '../../logical/logical.js';
import { mapInputs } from '../../logical/plan-tree.js';
import { ignoresOrder, isDeterministicNode } from '../properties.js';
import type { Rule } from '../rule.js';

/** Drops each sort whose order nothing can observe, such as one below another sort. */
export const removeSorts: Rule = { name: 'remove sorts', apply: (plan) => visit(plan, true) };

function visit(node: LogicalPlan, isObserved: boolean): LogicalPlan {
  if (node.kind === 'sort' && !isObserved) return visit(node.input, false);
  return mapInputs(node, (input) => visit(input, observesOrder(node, input, isObserved)));
}

function observesOrder(node: LogicalPlan, input: LogicalPlan, isObserved: boolean): boolean {
  switch (node.kind) {
    case 'limit':
    case 'window':
    case 'recursion':
    case 'mapBatches':
      return true;
    case 'sort':
      return !isDeterministicNode(node);
    case 'share':
      return isObserved || input === node.definition;
    case 'join':
      return isObserved && input === node.left;
    case 'aggregate':
      // DISTINCT gives its rows in the order in which they first came.
      if (node.aggregates.length === 0) return isObserved;
      return (
        !node.aggregates.every(({ expression }) => ignoresOrder(expression)) ||
        !isDeterministicNode(node)
      );
    default:
      return isObserved || !isDeterministicNode(node);
  }
}
