// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { callColumn, type OperandArgument } from '../call.js';

/**
 * A number or an interval without its sign.
 * @example In SQL, abs(-2.5) gives 2.5
 */
export function abs(value: OperandArgument): Column {
  return callColumn('abs', [value]);
}

/**
 * False if any condition is false, else NULL if any is NULL, else true.
 * @example In SQL, false AND NULL gives false
 */
export function and(first: OperandArgument, ...others: OperandArgument[]): Column {
  return callColumn('and', [first, ...others]);
}

/**
 * Whether a value lies within two bounds, both included.
 * @example In SQL, 3 BETWEEN 1 AND 3 gives true
 */
export function between(
  value: OperandArgument,
  lower: OperandArgument,
  upper: OperandArgument,
): Column {
  return callColumn('between', [value, lower, upper]);
}

/**
 * How many of the 64 bits of an integer are set.
 * @example In SQL, bit_count(11) gives 3
 */
export function bit_count(value: OperandArgument): Column {
  return callColumn('bit_count', [value]);
}

/**
 * One bit of an integer. The lowest is at position 0.
 * @example In SQL, bit_get(4, 2) gives 1
 */
export function bit_get(value: OperandArgument, position: OperandArgument): Column {
  return callColumn('bit_get', [value, position]);
}

/** One bit of an integer. The lowest is at position 0. */
export function getbit(value: OperandArgument, position: OperandArgument): Column {
  return callColumn('getbit', [value, position]);
}

/**
 * Divides two integers, decimals or intervals, and drops the fraction.
 * @example In SQL, -7 div 2 gives -3
 */
export function div(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('div', [left, right]);
}

/**
 * The same as `<=>`.
 * @example In SQL, equal_null(1, NULL) gives false
 */
export function equal_null(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('equal_null', [left, right]);
}

/**
 * Whether a value equals any in a list. It is NULL if only a NULL could match.
 * @example In SQL, 2 IN (1, 2.0) gives true
 */
function in_(value: OperandArgument, ...candidates: OperandArgument[]): Column {
  return callColumn('in', [value, ...candidates]);
}
export { in_ as in };

/**
 * Whether a value is not NULL.
 * @example In SQL, isnotnull('') gives true
 */
export function isnotnull(value: OperandArgument): Column {
  return callColumn('isnotnull', [value]);
}

/**
 * Whether a value is NULL.
 * @example In SQL, isnull(1 / 0) gives true
 */
export function isnull(value: OperandArgument): Column {
  return callColumn('isnull', [value]);
}

/**
 * The same as `%`.
 * @example In SQL, mod(7, -3) gives 1
 */
export function mod(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('mod', [left, right]);
}

/**
 * The opposite of a number or an interval.
 * @example In SQL, negative(1.5) gives -1.5
 */
export function negative(value: OperandArgument): Column {
  return callColumn('negative', [value]);
}

/**
 * The opposite of a condition.
 * @example In SQL, NOT 1 > 2 gives true
 */
export function not(condition: OperandArgument): Column {
  return callColumn('not', [condition]);
}

/**
 * True if any condition is true, else NULL if any is NULL, else false.
 * @example In SQL, false OR NULL gives NULL
 */
export function or(first: OperandArgument, ...others: OperandArgument[]): Column {
  return callColumn('or', [first, ...others]);
}

/**
 * The remainder of a division, which is never negative for a positive divisor.
 * @example In SQL, pmod(-7, 3) gives 2
 */
export function pmod(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('pmod', [left, right]);
}

/**
 * The number or interval itself.
 * @example In SQL, positive(-1) gives -1
 */
export function positive(value: OperandArgument): Column {
  return callColumn('positive', [value]);
}

/**
 * Moves the bits left.
 * @example In SQL, shiftleft(1L, 63) gives -9223372036854775808
 */
export function shiftleft(value: OperandArgument, bits: OperandArgument): Column {
  return callColumn('shiftleft', [value, bits]);
}

/**
 * Moves the bits right, and keeps the sign.
 * @example In SQL, shiftright(-16, 2) gives -4
 */
export function shiftright(value: OperandArgument, bits: OperandArgument): Column {
  return callColumn('shiftright', [value, bits]);
}

/**
 * Moves the bits right, and fills with zeros.
 * @example In SQL, shiftrightunsigned(-16, 28) gives 15
 */
export function shiftrightunsigned(value: OperandArgument, bits: OperandArgument): Column {
  return callColumn('shiftrightunsigned', [value, bits]);
}

/**
 * Like `+`, but gives NULL where that would overflow or fail.
 * @example In SQL, try_add(127Y, 1Y) gives NULL
 */
export function try_add(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('try_add', [left, right]);
}

/**
 * Like `/`, but gives NULL where that would overflow or fail.
 * @example In SQL, try_divide(INTERVAL '1' DAY, 0) gives NULL
 */
export function try_divide(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('try_divide', [left, right]);
}

/**
 * Like `%`, but gives NULL where that would overflow or fail.
 * @example In SQL, try_mod(7, 0) gives NULL
 */
export function try_mod(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('try_mod', [left, right]);
}

/**
 * Like `*`, but gives NULL where that would overflow or fail.
 * @example In SQL, try_multiply(65536, 65536) gives NULL
 */
export function try_multiply(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('try_multiply', [left, right]);
}

/**
 * Like `-`, but gives NULL where that would overflow or fail.
 * @example In SQL, try_subtract(-2147483648, 1) gives NULL
 */
export function try_subtract(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('try_subtract', [left, right]);
}
