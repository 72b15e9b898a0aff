// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { callColumn, type OperandArgument } from '../call.js';

/** A row for each element of an array (`col`) or entry of a map (`key`, `value`). */
export function explode(collection: OperandArgument): Column {
  return callColumn('explode', [collection]);
}

/**
 * Like `explode`, but an empty or NULL collection gives one row of NULLs.
 * @example In SQL, SELECT explode_outer(array()) gives NULL
 */
export function explode_outer(collection: OperandArgument): Column {
  return callColumn('explode_outer', [collection]);
}

/** A row for each struct of an array, with a column for each field. */
export function inline(input: OperandArgument): Column {
  return callColumn('inline', [input]);
}

/**
 * Like `inline`, but an empty or NULL array gives one row of NULLs.
 * @example In SQL, SELECT inline_outer(CAST(NULL AS ARRAY<STRUCT<a: INT>>)) gives NULL
 */
export function inline_outer(input: OperandArgument): Column {
  return callColumn('inline_outer', [input]);
}

/** Like `explode`, with the position from 0 in a first column, `pos`. */
export function posexplode(collection: OperandArgument): Column {
  return callColumn('posexplode', [collection]);
}

/** Like `posexplode`, but an empty or NULL collection gives one row of NULLs. */
export function posexplode_outer(collection: OperandArgument): Column {
  return callColumn('posexplode_outer', [collection]);
}

/** Lays the values out in `n` rows, in columns `col0`, `col1`…, and fills the rest with NULL. */
export function stack(n: OperandArgument, ...expr: OperandArgument[]): Column {
  return callColumn('stack', [n, ...expr]);
}
