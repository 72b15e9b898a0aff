/** A CHAR(n) column holds its values padded with spaces, so what it is compared with is padded too. */
import { evaluateConstant } from '../../functions/evaluate.js';
import { callFunction } from '../../functions/resolve.js';
import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { isConstant } from '../../logical/expression-tree.js';
import { sqlText } from '../../logical/sql-text.js';
import { INT } from '../../types/data-type.js';
import type { Context } from '../context.js';

const COMPARISONS = new Set(['=', '==', '<=>', '<', '<=', '>', '>=']);

/** The operands of a call, brought to one length if it compares a CHAR column with its like. */
export function padCompared(
  name: string,
  operands: readonly Expression[],
  { environment }: Context,
): readonly Expression[] {
  const applies =
    name === 'in'
      ? isChar(operands[0]) && operands.slice(1).every(isConstant)
      : COMPARISONS.has(name) && operands.some(isChar);
  if (!applies) return operands;
  const lengths = operands.map(lengthOf);
  if (lengths.includes(undefined)) return operands;
  const longest = lengths.reduce<number>((most, length) => Math.max(most, length ?? 0), 0);
  return operands.map((operand, index) =>
    (lengths[index] ?? longest) < longest
      ? {
          ...callFunction('rpad', [operand, literal(longest, INT)], environment),
          label: sqlText(operand),
        }
      : operand,
  );
}

function isChar(operand: Expression | undefined): boolean {
  return operand?.kind === 'column' && operand.charLength !== undefined;
}

/** NULL for a constant NULL, and `undefined` where the length is not known before the query runs. */
function lengthOf(operand: Expression): number | null | undefined {
  if (operand.kind === 'column') return operand.charLength;
  if (!isConstant(operand)) return undefined;
  const value = evaluateConstant(operand);
  if (value === null) return null;
  return typeof value === 'string' ? [...value].length : undefined;
}
