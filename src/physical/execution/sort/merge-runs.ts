import type { DataType } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';
import { valueAt } from '../../../vector/access.js';
import type { Batch } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { sliceBatch, takeRows } from '../../../vector/reshape.js';
import { SpilledRows } from '../memory/spilled-rows.js';
import type { OrderKey } from '../../plan.js';
import { orderComparator } from './order-comparator.js';
import { sortRows } from './sort-rows.js';

/** A piece of each run is in memory, so more runs than these allow are merged in several passes. */
const MOST_RUNS = 64;
const MOST_BYTES = 2 ** 25;

type Key = readonly Value[];

/** The rows of a run that are in memory, and the rest. */
interface Head {
  batch: Batch | undefined;
  readonly rest: Iterator<Batch, undefined>;
}

/** Merges sorted runs. Rows that tie keep the order of their runs. */
export function* mergeRuns(
  runs: readonly SpilledRows[],
  keys: readonly OrderKey[],
  types: readonly DataType[],
): Generator<Batch, void> {
  const largestPiece = runs.reduce((most, run) => Math.max(most, run.largestPiece), 1);
  const fanIn = Math.max(2, Math.min(MOST_RUNS, Math.floor(MOST_BYTES / largestPiece)));
  if (runs.length <= fanIn) return yield* merge(runs, keys, types);
  const longer: SpilledRows[] = [];
  for (let start = 0; start < runs.length; start += fanIn) {
    const run = new SpilledRows(runs[0].file);
    yield* run.addAll(merge(runs.slice(start, start + fanIn), keys, types));
    longer.push(run);
  }
  yield* mergeRuns(longer, keys, types);
}

/**
 * Each round finds the head that ends first. No row on disk comes before that end, so the rows
 * up to it are cut from every head, and sorted together.
 */
function* merge(
  runs: readonly SpilledRows[],
  keys: readonly OrderKey[],
  types: readonly DataType[],
): Generator<Batch, void> {
  const compare = keyComparator(keys, types);
  const keyAt = ({ columns }: Batch, row: number): Key =>
    keys.map(({ position }) => valueAt(columns[position], row));
  const heads = runs.map((run): Head => ({ batch: undefined, rest: run[Symbol.iterator]() }));
  for (;;) {
    let bound: { key: Key; run: number } | undefined;
    for (const [run, head] of heads.entries()) {
      head.batch ??= head.rest.next().value;
      const key = head.batch && keyAt(head.batch, head.batch.rowCount - 1);
      if (key && (!bound || compare(key, bound.key) < 0)) bound = { key, run };
    }
    if (!bound) return;

    const { key, run: boundingRun } = bound;
    const pieces = heads.flatMap((head, run) => {
      const { batch } = head;
      if (!batch) return [];
      const count = countLeading(
        batch.rowCount,
        (row) => (compare(keyAt(batch, row), key) || run - boundingRun) <= 0,
      );
      head.batch = count < batch.rowCount ? sliceBatch(batch, count, batch.rowCount) : undefined;
      return [sliceBatch(batch, 0, count)];
    });
    const all = concatenateBatches(types, pieces);
    yield takeRows(all, (yield* sortRows(all, keys)).rows);
  }
}

function countLeading(length: number, holds: (row: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function keyComparator(keys: readonly OrderKey[], types: readonly DataType[]) {
  const comparators = keys.map((key) => orderComparator(key, types[key.position]));
  return (a: Key, b: Key): number => {
    for (const [at, compare] of comparators.entries()) {
      const order = compare(a[at], b[at]);
      if (order !== 0) return order;
    }
    return 0;
  };
}
