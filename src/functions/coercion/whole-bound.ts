/** An integer against a decimal literal: Spark reads `n > 0.5` as `n > 0`, also in its name. */
import { FALSE, literal, TRUE } from '../../logical/build.js';
import type { ComparisonOperator, Expression } from '../../logical/expression.js';
import { BIGINT, isIntegral } from '../../types/data-type.js';
import { rescale } from '../../types/decimal.js';
import { type Exact, fitsInt64 } from '../../types/exact.js';

/**
 * The operands with the literal made whole. For a literal beyond every BIGINT, it gives the
 * result itself, which Spark keeps even where the integer is NULL.
 */
export function withWholeBound(
  operator: ComparisonOperator,
  operands: readonly Expression[],
): Expression[] | Expression | undefined {
  const index = operands.findIndex(({ type }) => type.kind === 'decimal');
  if (index < 0 || operator === '=' || operator === '<=>') return undefined;
  const bound = operands[index];
  if (bound.kind !== 'literal' || bound.type.kind !== 'decimal' || bound.value === null) {
    return undefined;
  }
  if (!isIntegral(operands[1 - index].type)) return undefined;

  const isLowerBound = operator.startsWith('>') === (index === 1);
  const isIncluded = operator.endsWith('=');
  const [unscaled, { scale }] = [bound.value as Exact, bound.type];
  const [floor, ceiling] = [
    rescale(unscaled, scale, 0, 'floor'),
    rescale(unscaled, scale, 0, 'ceiling'),
  ];
  if (!fitsInt64(floor) || !fitsInt64(ceiling)) return unscaled < 0 === isLowerBound ? TRUE : FALSE;
  return operands.with(index, literal(isLowerBound === isIncluded ? ceiling : floor, BIGINT));
}
