import type { Column, ColumnOrName } from '../column.js';
import { callColumn } from './call.js';

/** The number of values that are not NULL, or for `'*'` the number of rows. */
export function count(column: ColumnOrName): Column {
  return callColumn('count', [column]);
}

/** The number of different values, or combinations of values, that hold no NULL. */
export function countDistinct(column: ColumnOrName, ...more: ColumnOrName[]): Column {
  return callColumn('count', [column, ...more], { distinct: true });
}

/** The sum of the values that are not NULL. */
export function sum(column: ColumnOrName): Column {
  return callColumn('sum', [column]);
}

/** The mean of the values that are not NULL. */
export function avg(column: ColumnOrName): Column {
  return callColumn('avg', [column]);
}

/** The least value. */
export function min(column: ColumnOrName): Column {
  return callColumn('min', [column]);
}

/** The greatest value. */
export function max(column: ColumnOrName): Column {
  return callColumn('max', [column]);
}
