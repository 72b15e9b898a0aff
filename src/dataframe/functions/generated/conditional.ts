// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { callColumn, type Operand, spread } from '../call.js';

/**
 * The first argument that is not NULL.
 * @example In SQL, coalesce(NULL, 1, 2.5) gives 1.0
 */
export function coalesce(...values: Operand[]): Column {
  return callColumn('coalesce', [...spread(values)]);
}

/**
 * The second argument if the condition is true, and else the third.
 * @example In SQL, if(NULL, 'yes', 'no') gives no
 */
function if_(condition: Operand, ifTrue: Operand, otherwise: Operand): Column {
  return callColumn('if', [condition, ifTrue, otherwise]);
}
export { if_ as if };

/**
 * Whether a number is NaN. It is false for NULL.
 * @example In SQL, isnan(sqrt(-1)) gives true
 */
export function isnan(value: Operand): Column {
  return callColumn('isnan', [value]);
}

/**
 * The value, or the fallback if the value is NaN.
 * @example In SQL, nanvl(sqrt(-1), 0) gives 0.0
 */
export function nanvl(value: Operand, fallback: Operand): Column {
  return callColumn('nanvl', [value, fallback]);
}

/**
 * NULL if the two arguments are equal, and else the first.
 * @example In SQL, nullif('n/a', 'n/a') gives NULL
 */
export function nullif(value: Operand, unwanted: Operand): Column {
  return callColumn('nullif', [value, unwanted]);
}

/**
 * NULL for zero, and else the value.
 * @example In SQL, nullifzero(0.0) gives NULL
 */
export function nullifzero(value: Operand): Column {
  return callColumn('nullifzero', [value]);
}

/**
 * The value, or the fallback if the value is NULL.
 * @example In SQL, nvl(NULL, 'none') gives none
 */
export function nvl(value: Operand, fallback: Operand): Column {
  return callColumn('nvl', [value, fallback]);
}

/** The value, or the fallback if the value is NULL. */
export function ifnull(value: Operand, fallback: Operand): Column {
  return callColumn('ifnull', [value, fallback]);
}

/**
 * The second argument if the first is not NULL, and else the third.
 * @example In SQL, nvl2(0, 'some', 'none') gives some
 */
export function nvl2(value: Operand, ifPresent: Operand, ifNull: Operand): Column {
  return callColumn('nvl2', [value, ifPresent, ifNull]);
}

/**
 * Zero for NULL, and else the value.
 * @example In SQL, zeroifnull(1 / 0) gives 0.0
 */
export function zeroifnull(value: Operand): Column {
  return callColumn('zeroifnull', [value]);
}
