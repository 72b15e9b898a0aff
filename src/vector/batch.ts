import type { Vector } from './vector.js';

/** The rows that sources put in a batch: enough to hide per-batch work, few enough for the cache. */
export const BATCH_SIZE = 8192;

/** A batch of large values ends early, once it has about this many bytes. */
export const BATCH_BYTES = 2 ** 22;

/** Tables rest in memory, and are filtered, in pieces of this many batches. */
export const BATCHES_PER_MORSEL = 4;
export const MORSEL_SIZE = BATCHES_PER_MORSEL * BATCH_SIZE;

/** Some rows of a relation. Only batches inside a pipeline have a selection. */
export interface Batch {
  readonly columns: readonly Vector[];
  readonly rowCount: number;
  /** The positions of the batch's rows in its vectors, where a filter has dropped some. */
  readonly selection?: Int32Array;
}

/** The numbers from 0 up to `length`. */
export function sequence(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let index = 0; index < length; index++) numbers[index] = index;
  return numbers;
}

/** Grows to the size of a file's row group, but not to that of any table. */
let everyRow = sequence(BATCH_SIZE);
const MOST_SHARED_POSITIONS = 2 ** 20;

/** The positions of a batch's rows in its vectors. The array is shared: never write to it. */
export function positionsOf({ selection, rowCount }: Batch): Int32Array {
  if (selection) return selection;
  if (rowCount > MOST_SHARED_POSITIONS) return sequence(rowCount);
  if (rowCount > everyRow.length) everyRow = sequence(2 ** Math.ceil(Math.log2(rowCount)));
  return everyRow.subarray(0, rowCount);
}

/** The rows at these positions of the batch's vectors. */
export function selectRows({ columns }: Batch, selection: Int32Array): Batch {
  return { columns, rowCount: selection.length, selection };
}

/** The batch with only the columns at these positions. */
export function selectColumns(batch: Batch, positions: readonly number[]): Batch {
  const columns = [];
  for (const position of positions) columns.push(batch.columns[position]);
  return withColumns(batch, columns);
}

/** The same rows of other vectors. */
export function withColumns({ rowCount, selection }: Batch, columns: readonly Vector[]): Batch {
  return selection ? { columns, rowCount, selection } : { columns, rowCount };
}

export function countRows(batches: readonly Batch[]): number {
  return batches.reduce((total, batch) => total + batch.rowCount, 0);
}

/**
 * How many rows to take singly before a loop that takes four at a time: one to four, if there are
 * any. V8 leaves out code that it has not seen run, and keeps falling back when that is reached.
 */
export function rowsBeforeFours(count: number): number {
  return ((count - 1) % 4) + 1;
}
