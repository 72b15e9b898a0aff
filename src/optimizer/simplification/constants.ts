import { SparkError } from '../../errors/spark-error.js';
import { evaluateConstant } from '../../functions/evaluate.js';
import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { isConstant } from '../../logical/expression-tree.js';
import { propagatesNull } from '../properties.js';

export function isLiteral(node: Expression, value: boolean | null): boolean {
  return node.kind === 'literal' && node.value === value;
}

/** Replaces a node whose arguments are already folded with its value, where that is known. */
export function foldConstant(node: Expression): Expression {
  if (node.arguments.some((operand) => isLiteral(operand, null)) && propagatesNull(node)) {
    return literal(null, node.type);
  }
  const isReady = node.arguments.every(({ kind }) => kind === 'literal' || kind === 'lambda');
  if (!isReady || !isConstant(node)) return node;
  try {
    return literal(evaluateConstant(node), node.type);
  } catch (error) {
    // No row may ever reach it, as in `IF(a > 0, 1 / 0, 0)`. One that does raises the error again.
    if (error instanceof SparkError) return node;
    throw error;
  }
}
