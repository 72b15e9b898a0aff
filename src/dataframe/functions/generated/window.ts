// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { asValue, callColumn, type OperandArgument, spread, type ValueArgument } from '../call.js';

/** The share of the rows that sort before this one or tie with it. */
export function cume_dist(): Column {
  return callColumn('cume_dist', []);
}

/** Like `rank`, but ties leave no gaps. */
export function dense_rank(...ignored: OperandArgument[]): Column {
  return callColumn('dense_rank', [...spread(ignored)]);
}

/** The value `offset` rows before this one, or `default` if there is no such row. */
export function lag(
  input: OperandArgument,
  offset?: OperandArgument,
  defaultValue?: ValueArgument,
): Column {
  return callColumn('lag', [input, offset, asValue(defaultValue)]);
}

/** The value `offset` rows after this one, or `default` if there is no such row. */
export function lead(
  input: OperandArgument,
  offset?: OperandArgument,
  defaultValue?: ValueArgument,
): Column {
  return callColumn('lead', [input, offset, asValue(defaultValue)]);
}

/** The row's bucket, from 1, when the partition is cut evenly. Spare rows go to the first ones. */
export function ntile(buckets?: OperandArgument): Column {
  return callColumn('ntile', [buckets]);
}

/** The share of the other rows that sort before this one. */
export function percent_rank(...ignored: OperandArgument[]): Column {
  return callColumn('percent_rank', [...spread(ignored)]);
}

/** One more than the number of rows that sort before this one, so that ties leave gaps. */
export function rank(...ignored: OperandArgument[]): Column {
  return callColumn('rank', [...spread(ignored)]);
}

/** The number of the row in its partition, from 1. */
export function row_number(): Column {
  return callColumn('row_number', []);
}
