/** An aggregate as one over the results of others, which are computed for smaller groups. */
import type { AggregateCall, Column } from '../logical/expression.js';
import {
  BIGINT,
  type DataType,
  decimalType,
  DOUBLE,
  isFloating,
  isIntegral,
} from '../types/data-type.js';

/** A sum has ten more digits than its values, and so cannot overflow up to this precision. */
const WIDEST_SAFE_DECIMAL = 28;

export interface Stages {
  readonly inner: readonly AggregateCall[];
  readonly outer: string;
}

export function outerCall(
  call: AggregateCall,
  { outer }: Stages,
  results: readonly Column[],
): AggregateCall {
  return { ...call, name: outer, arguments: results, filter: undefined, label: undefined };
}

export function stagesOf(call: AggregateCall): Stages | undefined {
  if (call.distinct || call.user) return undefined;
  const [{ type }] = call.arguments;
  const as = (name: string, result: DataType) => ({
    ...call,
    name,
    type: result,
    label: undefined,
  });
  const isSafeDecimal = type.kind === 'decimal' && type.precision <= WIDEST_SAFE_DECIMAL;
  switch (call.name) {
    case 'min':
    case 'max':
      return { inner: [call], outer: call.name };
    case 'count':
      return { inner: [call], outer: 'sum' };
    case 'sum':
      return isSafeDecimal || isFloating(type) || isIntegral(type)
        ? { inner: [call], outer: 'sum' }
        : undefined;
    case 'avg': {
      if (
        !isSafeDecimal &&
        !isFloating(type) &&
        !['tinyint', 'smallint', 'int'].includes(type.kind)
      )
        return undefined;
      const total = isSafeDecimal ? decimalType(type.precision + 10, type.scale) : DOUBLE;
      return { inner: [as('sum', total), as('count', BIGINT)], outer: 'avg_of_totals' };
    }
    default:
      return undefined;
  }
}
