/** Times that are not stored as microseconds. Those within 285 years of 1970 need no BigInt. */
import type { TimeUnit } from 'hyparquet';
import { viewOf } from '../../types/byte-view.js';
import { MICROS_PER_DAY } from '../../types/calendar.js';
import type { DataType } from '../../types/data-type.js';
import {
  addExact,
  type Exact,
  floorDivideExact,
  MAX_SAFE,
  multiplyExact,
  wrapInt64,
} from '../../types/exact.js';
import { checkedMicroseconds } from '../../types/stored-values.js';
import { newFloat64Array } from '../../vector/allocate.js';
import { vectorOf } from '../../vector/build.js';
import { type FlatVector, numberVector } from '../../vector/vector.js';
import { nearestDouble, readWide } from '../../vector/wide.js';
import type { StoredValues } from './encodings.js';

export const JULIAN_DAY_OF_1970 = 2_440_588;
export const INT96_BYTES = 12;

/** From 64-bit counts. Nanoseconds are cut, towards the past. */
export function rescaledTimes(
  type: DataType,
  words: Int32Array,
  unit: Exclude<TimeUnit, 'MICROS'>,
): FlatVector {
  const micros = newFloat64Array(words.length / 2);
  for (let row = 0; row < micros.length; row++) {
    const [low, high] = [words[2 * row], words[2 * row + 1]];
    micros[row] = unit === 'MILLIS' ? 1000 * nearestDouble(low, high) : thousandsIn(low, high);
  }
  return exactTimes(type, micros, (row) => {
    const count = readWide(words, 2, row);
    return unit === 'MILLIS' ? checkedMicroseconds(count, 1000) : floorDivideExact(count, 1000);
  });
}

/** Long division, with the two halves as digits. */
function thousandsIn(low: number, high: number): number {
  const upper = Math.floor(high / 1000);
  return upper * 2 ** 32 + Math.floor(nearestDouble(low, high - 1000 * upper) / 1000);
}

/**
 * Nanoseconds within a Julian day. They go straight to microseconds, since 64 bits of nanoseconds
 * end in 2262. Spark's writer overflows near the top of the range, and its reader wraps back.
 */
export function int96Timestamps(type: DataType, { bytes, count }: StoredValues): FlatVector {
  const view = viewOf(bytes);
  const wordAt = (row: number, word: number) => view.getInt32(row * INT96_BYTES + 4 * word, true);
  const dayAt = (row: number) => wordAt(row, 2) - JULIAN_DAY_OF_1970;
  const timeAt = (row: number) =>
    Math.trunc(nearestDouble(wordAt(row, 0), wordAt(row, 1)) / 1000) + 0;
  const micros = newFloat64Array(count);
  for (let row = 0; row < count; row++) micros[row] = dayAt(row) * MICROS_PER_DAY + timeAt(row);
  return exactTimes(type, micros, (row) =>
    wrapInt64(addExact(multiplyExact(dayAt(row), MICROS_PER_DAY), timeAt(row))),
  );
}

/** Asks `exactAt` for those of the `nearest` that may have been rounded. */
function exactTimes(
  type: DataType,
  nearest: Float64Array,
  exactAt: (row: number) => Exact,
): FlatVector {
  const isExact = (micros: number) => Math.abs(micros) < MAX_SAFE - MICROS_PER_DAY;
  let row = 0;
  while (row < nearest.length && isExact(nearest[row])) row++;
  if (row === nearest.length) return numberVector(type, nearest, null);
  return vectorOf(
    type,
    Array.from(nearest, (micros, at) => (isExact(micros) ? micros : exactAt(at))),
  );
}
