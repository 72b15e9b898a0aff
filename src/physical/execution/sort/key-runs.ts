import { comparatorFor } from '../../../types/compare.js';
import type { DataType } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';
import { readerOf } from '../../../vector/access.js';
import type { Batch } from '../../../vector/batch.js';
import { sliceBatch } from '../../../vector/reshape.js';
import type { Position } from '../../plan.js';

/** Neighbouring rows that have one key. */
export interface KeyRun {
  readonly batch: Batch;
  readonly key: readonly Value[];
  /** False where the run goes on from the batch before. */
  readonly isNew: boolean;
}

/** Cuts sorted batches, which have no selection, wherever their key changes. */
export function createRunSplitter(
  positions: readonly Position[],
  types: readonly DataType[],
): (batch: Batch) => Generator<KeyRun> {
  const comparators = positions.map((position) => comparatorFor(types[position]));
  let last: readonly Value[] | undefined;
  return function* (batch) {
    const readers = positions.map((position) => readerOf(batch.columns[position]));
    const hasKey = (row: number, key: readonly Value[]) =>
      readers.every((read, at) => comparators[at](read(row), key[at]) === 0);
    for (let start = 0, end = 1; start < batch.rowCount; start = end++) {
      const isNew = !last || !hasKey(start, last);
      const key = (last = readers.map((read) => read(start)));
      while (end < batch.rowCount && hasKey(end, key)) end++;
      yield { batch: sliceBatch(batch, start, end), key, isNew };
    }
  };
}
