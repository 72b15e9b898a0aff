import { BIGINT } from '../../../types/data-type.js';
import {
  addExact,
  divideExact,
  type Exact,
  multiplyExact,
  subtractExact,
  toExact,
} from '../../../types/exact.js';
import type { Batch } from '../../../vector/batch.js';
import { vectorOf } from '../../../vector/build.js';
import { numberVector, type Vector } from '../../../vector/vector.js';
import type { RangeSource } from '../../plan.js';

export function* rangeBatches(
  { start, end, step }: RangeSource,
  batchSize: number,
): Generator<Batch> {
  for (let first = start; step > 0 ? first < end : first > end;) {
    const stepsLeft = divideExact(subtractExact(addExact(end, step > 0 ? -1 : 1), first), step);
    const rowCount = stepsLeft < batchSize ? Number(stepsLeft) + 1 : batchSize;
    const next = addExact(first, multiplyExact(step, rowCount));
    yield { columns: [progression(first, next, step, rowCount)], rowCount };
    first = next;
  }
}

/** Enough pieces to share among threads, each of whole batches. */
const MOST_PIECES = 4096;

export function rangeLength({ start, end, step }: RangeSource): number {
  return Math.max(0, Math.ceil(Number(subtractExact(end, start)) / Number(step)));
}

export function divideRange(range: RangeSource, batchSize: number): RangeSource[] {
  const { end, step } = range;
  const rows = Math.ceil(rangeLength(range) / MOST_PIECES / batchSize) * batchSize;
  const isInside = (value: Exact) => (step > 0 ? value < end : value > end);
  const pieces: RangeSource[] = [];
  for (let { start } = range; isInside(start);) {
    const next = addExact(start, multiplyExact(step, toExact(BigInt(rows))));
    pieces.push({ kind: 'range', start, end: isInside(next) ? next : end, step });
    start = next;
  }
  return pieces;
}

function progression(first: Exact, next: Exact, step: Exact, length: number): Vector {
  if (first !== (Number(first) | 0) || next !== (Number(next) | 0)) {
    return vectorOf(
      BIGINT,
      Array.from({ length }, (_, row) => addExact(first, multiplyExact(step, row))),
    );
  }
  const values = new Int32Array(length);
  for (let row = 0; row < length; row++) values[row] = first + row * Number(step);
  return numberVector(BIGINT, values, null);
}
