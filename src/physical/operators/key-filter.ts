import { type Batch, positionsOf, selectRows } from '../../vector/batch.js';
import { flatten } from '../../vector/reshape.js';
import type { NumberArray, Vector } from '../../vector/vector.js';
import type { Position } from '../plan.js';
import type { RunningOperator } from '../running.js';
import { Scratch } from '../scratch.js';

/** A bitmap may always have this many bits, and otherwise so many for each key. */
const CHEAP_BITS = 2 ** 23;
const BITS_PER_KEY = 16;
const MOST_BITS = 2 ** 28;
/** A filter that keeps more than this share of a batch rests, for longer each time. */
const USEFUL_SHARE = 0.7;
const LONGEST_REST = 32;

/** One bit for each integer from the least key on. A long range wraps, so keys may share a bit. */
interface KeyBitmap {
  readonly minimum: number;
  /** The greatest key's distance from the least, as far as 32 bits can tell. */
  readonly range: number;
  readonly bits: Int32Array;
}

/** It may let any row through, so it does nothing for keys that are not plain numbers. */
export function startKeyFilter(key: Position, buildKeys: Vector): RunningOperator {
  const keys = flatten(buildKeys);
  const scratch = new Scratch();
  let bitmap: KeyBitmap | undefined;
  let rest = 0;
  let nextRest = 1;

  function filter(batch: Batch): Batch {
    const vector = batch.columns[key];
    if (keys.form !== 'numbers' || vector.form !== 'numbers' || rest-- > 0) return batch;
    bitmap ??= bitmapOf(keys.values);
    const kept = scratch.ofLength(batch.rowCount);
    const count = selectMembers(bitmap, vector.values, positionsOf(batch), kept);
    if (count <= USEFUL_SHARE * batch.rowCount) {
      nextRest = 1;
      return selectRows(batch, kept.subarray(0, count));
    }
    rest = nextRest;
    nextRest = Math.min(2 * nextRest, LONGEST_REST);
    return batch;
  }
  return { process: (batch) => [filter(batch)], exhausted: keys.length === 0 };
}

function bitmapOf(keys: NumberArray): KeyBitmap {
  let minimum = keys[0];
  let maximum = minimum;
  for (let row = 1; row < keys.length; row++) {
    if (keys[row] < minimum) minimum = keys[row];
    if (keys[row] > maximum) maximum = keys[row];
  }
  const wanted = Math.min(
    maximum - minimum + 1,
    Math.max(CHEAP_BITS, BITS_PER_KEY * keys.length),
    MOST_BITS,
  );
  const bits = new Int32Array(2 ** Math.max(0, Math.ceil(Math.log2(wanted)) - 5));
  for (let row = 0; row < keys.length; row++) {
    const offset = ((keys[row] | 0) - (minimum | 0)) | 0;
    bits[(offset >>> 5) & (bits.length - 1)] |= 1 << offset;
  }
  return { minimum: minimum | 0, range: Math.min(maximum - minimum, 2 ** 32 - 1), bits };
}

function selectMembers(
  { minimum, range, bits }: KeyBitmap,
  values: NumberArray,
  rows: Int32Array,
  kept: Int32Array,
): number {
  const mask = bits.length - 1;
  const limit = range >>> 0;
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const offset = ((values[row] | 0) - minimum) | 0;
    kept[count] = row;
    count += (bits[(offset >>> 5) & mask] >>> offset) & +(offset >>> 0 <= limit);
  }
  return count;
}
