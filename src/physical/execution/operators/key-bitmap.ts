import { newInt32Array } from '../../../vector/allocate.js';
import { rowsBeforeFours } from '../../../vector/batch.js';
import type { NumberArray } from '../../../vector/vector.js';

/** A bitmap may always have this many bits, and otherwise so many for each key. */
const CHEAP_BITS = 2 ** 23;
const BITS_PER_KEY = 16;
const MOST_BITS = 2 ** 28;

/** One bit for each integer from the least key on. A long range wraps, so keys may share a bit. */
export interface KeyBitmap {
  readonly minimum: number;
  /** The greatest key's distance from the least, as far as 32 bits can tell. */
  readonly range: number;
  readonly bits: Int32Array;
}

export function bitmapOf(keys: NumberArray): KeyBitmap {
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
  const bits = newInt32Array(2 ** Math.max(0, Math.ceil(Math.log2(wanted)) - 5));
  for (let row = 0; row < keys.length; row++) {
    const offset = ((keys[row] | 0) - (minimum | 0)) | 0;
    bits[(offset >>> 5) & (bits.length - 1)] |= 1 << offset;
  }
  return { minimum: minimum | 0, range: Math.min(maximum - minimum, 2 ** 32 - 1), bits };
}

/** Four rows at a time: where to store one depends on the last one's test, and loads wait for that. */
export function selectMembers(
  { minimum, range, bits }: KeyBitmap,
  values: NumberArray,
  rows: Int32Array,
  kept: Int32Array,
): number {
  let count = 0;
  let index = 0;
  for (const head = rowsBeforeFours(rows.length); index < head; index++) {
    kept[count] = rows[index];
    count += bitAt(bits, range, (values[rows[index]] | 0) - minimum);
  }
  for (; index < rows.length; index += 4) {
    const a = rows[index];
    const b = rows[index + 1];
    const c = rows[index + 2];
    const d = rows[index + 3];
    const hasA = bitAt(bits, range, (values[a] | 0) - minimum);
    const hasB = bitAt(bits, range, (values[b] | 0) - minimum);
    const hasC = bitAt(bits, range, (values[c] | 0) - minimum);
    const hasD = bitAt(bits, range, (values[d] | 0) - minimum);
    kept[count] = a;
    kept[(count += hasA)] = b;
    kept[(count += hasB)] = c;
    kept[(count += hasC)] = d;
    count += hasD;
  }
  return count;
}

function bitAt(bits: Int32Array, range: number, offset: number): number {
  return (bits[(offset >>> 5) & (bits.length - 1)] >>> offset) & +(offset >>> 0 <= range >>> 0);
}
