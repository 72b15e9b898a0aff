// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { callColumn, type OperandArgument, spread } from '../call.js';

/**
 * The first argument that is not NULL.
 * @example In SQL, coalesce(NULL, 1, 2.5) gives 1.0
 */
export function coalesce(...values: OperandArgument[]): Column {
  return callColumn('coalesce', [...spread(values)]);
}

/**
 * The second argument if the condition is true, and else the third.
 * @example In SQL, if(NULL, 'yes', 'no') gives no
 */
function if_(
  condition: OperandArgument,
  ifTrue: OperandArgument,
  otherwise: OperandArgument,
): Column {
  return callColumn('if', [condition, ifTrue, otherwise]);
}
export { if_ as if };

/**
 * Whether a number is NaN. It is false for NULL.
 * @example In SQL, isnan(sqrt(-1)) gives true
 */
export function isnan(value: OperandArgument): Column {
  return callColumn('isnan', [value]);
}

/**
 * The value, or the fallback if the value is NaN.
 * @example In SQL, nanvl(sqrt(-1), 0) gives 0.0
 */
export function nanvl(value: OperandArgument, fallback: OperandArgument): Column {
  return callColumn('nanvl', [value, fallback]);
}

/**
 * NULL if the two arguments are equal, and else the first.
 * @example In SQL, nullif('n/a', 'n/a') gives NULL
 */
export function nullif(value: OperandArgument, unwanted: OperandArgument): Column {
  return callColumn('nullif', [value, unwanted]);
}

/**
 * NULL for zero, and else the value.
 * @example In SQL, nullifzero(0.0) gives NULL
 */
export function nullifzero(value: OperandArgument): Column {
  return callColumn('nullifzero', [value]);
}

/**
 * The value, or the fallback if the value is NULL.
 * @example In SQL, nvl(NULL, 'none') gives none
 */
export function nvl(value: OperandArgument, fallback: OperandArgument): Column {
  return callColumn('nvl', [value, fallback]);
}

/** The value, or the fallback if the value is NULL. */
export function ifnull(value: OperandArgument, fallback: OperandArgument): Column {
  return callColumn('ifnull', [value, fallback]);
}

/**
 * The second argument if the first is not NULL, and else the third.
 * @example In SQL, nvl2(0, 'some', 'none') gives some
 */
export function nvl2(
  value: OperandArgument,
  ifPresent: OperandArgument,
  ifNull: OperandArgument,
): Column {
  return callColumn('nvl2', [value, ifPresent, ifNull]);
}

/**
 * Zero for NULL, and else the value.
 * @example In SQL, zeroifnull(1 / 0) gives 0.0
 */
export function zeroifnull(value: OperandArgument): Column {
  return callColumn('zeroifnull', [value]);
}
