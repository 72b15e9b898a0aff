import { and, caseWhen, FALSE, isNull } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { sqlText } from '../../plan/sql-text.js';
import { someNode } from '../../plan/expression-tree.js';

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
