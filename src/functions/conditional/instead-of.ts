import { and, caseWhen, FALSE, isNull } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import { someNode } from '../../logical/expression-tree.js';

/**
 * A result that needs none of its operands. `typeof(sum(x))` still makes its query an aggregate,
 * so such an operand stays, out of reach.
 */
export function insteadOf(operands: readonly Expression[], result: Expression): Expression {
  const kept = operands.filter((operand) =>
    someNode(operand, ({ kind }) => kind === 'aggregate' || kind === 'generator'),
  );
  if (kept.length === 0) return result;
  const never = and([FALSE, ...kept.map(isNull)]);
  return { ...caseWhen([[never, result]], result), label: sqlText(result) };
}
