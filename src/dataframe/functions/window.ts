import type { Column } from '../column.js';
import { callColumn } from './call.js';

/** The row's position in its window, from 1. */
export function row_number(): Column {
  return callColumn('row_number', []);
}

/** The rank of the row in its window. Ties leave gaps. */
export function rank(): Column {
  return callColumn('rank', []);
}

/** The rank of the row in its window. Ties leave no gaps. */
export function dense_rank(): Column {
  return callColumn('dense_rank', []);
}
