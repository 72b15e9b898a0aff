/**
 * The bodies of the operators over decimals. Each operand keeps its own scale. The result is
 * computed exactly, then rounded half up to the scale of its type.
 */
import { SparkError } from '../../errors/spark-error.js';
import type { DecimalType } from '../../types/data-type.js';
import {
  divideRounded,
  fitsPrecision,
  narrowLimitOf,
  powerOfTen,
  rescale,
} from '../../types/decimal.js';
import { divideExact, type Exact, MAX_SAFE, multiplyExact } from '../../types/exact.js';
import type { BoundCall, Implementation } from '../declaration.js';
import { type ArithmeticFailure, modeOf, onDivisionByZero, onOverflow } from './failure.js';
import { ADDITION, type IntegerOperation, MULTIPLICATION } from './integers.js';

type Narrow = (a: number, b: number) => number;

function scalesOf({ types, type }: BoundCall): [left: number, right: number, result: number] {
  const [left, right, result] = [...types, type] as DecimalType[];
  return [left.scale, right.scale, result.scale];
}

/** Brings an exact result of the given scale into the call's type. */
function decimalFitter(call: BoundCall, scale: number): (value: Exact) => Exact | null {
  const type = call.type as DecimalType;
  const overflow = onOverflow(modeOf(call), type);
  return (value) => {
    const rounded = rescale(value, scale, type.scale);
    return fitsPrecision(rounded, type.precision) ? rounded : overflow();
  };
}

/** Rounds half up. Gives NaN for a zero divisor, and for a dividend that may have lost digits. */
export function narrowQuotient(dividend: number, divisor: number): number {
  if (Math.abs(dividend) > MAX_SAFE || divisor === 0) return NaN;
  const quotient = Math.trunc(dividend / divisor);
  const reachesHalf = 2 * Math.abs(dividend - quotient * divisor) >= Math.abs(divisor);
  return quotient + (reachesHalf ? Math.sign(dividend * divisor) : 0);
}

/** Applies `operate` to the two operands at the larger of their scales. */
export function atCommonScale<Result>(
  [left, right]: readonly DecimalType[],
  operate: (a: Exact, b: Exact) => Result,
): (a: Exact, b: Exact) => Result {
  if (left.scale === right.scale) return operate;
  const factor = powerOfTen(Math.abs(left.scale - right.scale));
  return left.scale < right.scale
    ? (a, b) => operate(multiplyExact(a, factor), b)
    : (a, b) => operate(a, multiplyExact(b, factor));
}

/**
 * A scaled operand is even, so a double holds it exactly up to 2^54. Beyond that, the other
 * operand cannot bring the sum back among the safe integers, and the loop declines it.
 */
function narrowSum(operation: IntegerOperation, left: number, right: number): Narrow {
  if (left === right) return operation.narrow;
  const factor = Number(powerOfTen(Math.abs(left - right)));
  if (operation === ADDITION) {
    return left < right ? (a, b) => a * factor + b : (a, b) => a + b * factor;
  }
  return left < right ? (a, b) => a * factor - b : (a, b) => a - b * factor;
}

/** For addition and subtraction. */
export function bindDecimalSum(operation: IntegerOperation, call: BoundCall): Implementation {
  const [left, right, result] = scalesOf(call);
  const fit = decimalFitter(call, Math.max(left, right));
  const body = atCommonScale(call.types as DecimalType[], (a, b) => fit(operation.exact(a, b)));
  if (result < Math.max(left, right)) return { body };
  const narrowLimit = narrowLimitOf(call.type as DecimalType);
  return { body, narrow: narrowSum(operation, left, right), narrowLimit };
}

export function bindDecimalProduct(call: BoundCall): Implementation {
  const [left, right, result] = scalesOf(call);
  const fit = decimalFitter(call, left + right);
  const dropped = Number(powerOfTen(left + right - result));
  const rounding: Narrow = (a, b) => narrowQuotient(a * b, dropped);
  return {
    body: (a: Exact, b: Exact) => fit(multiplyExact(a, b)),
    narrow: dropped === 1 ? MULTIPLICATION.narrow : rounding,
    narrowLimit: narrowLimitOf(call.type as DecimalType),
  };
}

export function bindDecimalQuotient(call: BoundCall): Implementation {
  const [left, right, result] = scalesOf(call);
  const fit = decimalFitter(call, result);
  const byZero = onDivisionByZero(modeOf(call));
  const shift = result - left + right;
  const [up, down] = [powerOfTen(Math.max(shift, 0)), powerOfTen(Math.max(-shift, 0))];
  const body = (a: Exact, b: Exact): Exact | null =>
    b === 0 ? byZero() : fit(divideRounded(multiplyExact(a, up), multiplyExact(b, down)));
  if (typeof up !== 'number' || down !== 1) return { body };
  const narrow: Narrow = (a, b) => narrowQuotient(a * up, b);
  return { body, narrow, narrowLimit: narrowLimitOf(call.type as DecimalType) };
}

/** Spark divides decimals to this many significant digits, and fails if a whole part needs more. */
const QUOTIENT_DIGITS = 39;

/** For two values of one scale. */
export function wholeQuotient(a: Exact, b: Exact): Exact {
  const quotient = divideExact(a, b);
  if (fitsPrecision(quotient, QUOTIENT_DIGITS)) return quotient;
  if (String(quotient).replace(/^-|0+$/g, '').length <= QUOTIENT_DIGITS) return quotient;
  const message = `The quotient has more than ${QUOTIENT_DIGITS} digits. Use DOUBLE.`;
  throw new SparkError('ARITHMETIC_OVERFLOW', message);
}

export function bindDecimalRemainder(
  remainder: (a: Exact, b: Exact) => Exact,
  call: BoundCall,
  byZero: ArithmeticFailure,
): Implementation {
  const [left, right] = scalesOf(call);
  const fit = decimalFitter(call, Math.max(left, right));
  const types = call.types as DecimalType[];
  const body = atCommonScale(types, (a, b) => {
    if (b === 0) return byZero();
    if (typeof a === 'bigint') wholeQuotient(a, b);
    return fit(remainder(a, b));
  });
  return { body };
}
