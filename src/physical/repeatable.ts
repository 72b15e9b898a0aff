import type { Expression } from '../logical/expression.js';
import { isDeterministic, someNode } from '../logical/expression-tree.js';

/** Whether work may be shared or done again, which a random number or a user's function would notice. */
export function isRepeatable(expression: Expression): boolean {
  return isDeterministic(expression) && !someNode(expression, ({ kind }) => kind === 'userCall');
}
