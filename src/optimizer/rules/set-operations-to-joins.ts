import type { LogicalPlan, SetOperation } from '../../logical/logical.js';
import { outputOf, transformPlanDeep } from '../../logical/plan-tree.js';
import type { Settings } from '../../settings/settings.js';
import { distinct, join, numberRows, sameValues, select } from '../compose.js';
import type { Rule } from '../rule.js';

/**
 * INTERSECT is a semi join and EXCEPT an anti join, on all columns. With ALL, the copies of a row
 * are numbered on each side first, so that the third copy matches only a third copy.
 */
export const setOperationsToJoins: Rule = {
  name: 'set operations to joins',
  required: true,
  apply: (plan, settings) =>
    transformPlanDeep(plan, (node) =>
      node.kind === 'setOperation' ? select(asJoin(node, settings), outputOf(node)) : node,
    ),
};

function asJoin({ operator, all, left, right }: SetOperation, settings: Settings): LogicalPlan {
  const type = operator === 'intersect' ? 'semi' : 'anti';
  const match = (first: LogicalPlan, second: LogicalPlan): LogicalPlan =>
    join(type, first, second, sameValues(outputOf(first), outputOf(second)));
  const numbered = (side: LogicalPlan): LogicalPlan =>
    numberRows(side, outputOf(side), [], settings).plan;
  return all ? match(numbered(left), numbered(right)) : distinct(match(left, right));
}
