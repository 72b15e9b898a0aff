/** Exact integers as 32-bit words. */
import type { DataType } from '../types/data-type.js';
import { type Exact, MAX_SAFE, toExact } from '../types/exact.js';
import { newFloat64Array, newInt32Array } from './allocate.js';
import {
  type FlatVector,
  type NumberArray,
  numberVector,
  type Validity,
  wideVector,
  type WideVector,
} from './vector.js';

const WORD = 2 ** 32;

export function widthOf(type: DataType): 2 | 4 {
  return type.kind === 'decimal' ? 4 : 2;
}

/** The double that is nearest to the 64-bit integer with these halves. */
export function nearestDouble(low: number, high: number): number {
  return high * WORD + (low >>> 0);
}

/** The integer at `row` if it is safe, else NaN. */
export function readNarrow(words: Int32Array, width: number, row: number): number {
  const at = row * width;
  const high = words[at + 1];
  if (width === 4 && (words[at + 2] !== high >> 31 || words[at + 3] !== high >> 31)) return NaN;
  const value = high * WORD + (words[at] >>> 0);
  return Math.abs(value) <= MAX_SAFE ? value : NaN;
}

export function readWide(words: Int32Array, width: number, row: number): Exact {
  const narrow = readNarrow(words, width, row);
  if (!Number.isNaN(narrow)) return narrow;
  const at = row * width;
  let value = BigInt(words[at + width - 1]);
  for (let word = width - 2; word >= 0; word--) {
    value = (value << 32n) | BigInt(words[at + word] >>> 0);
  }
  return toExact(value);
}

export function writeNarrow(words: Int32Array, width: number, row: number, value: number): void {
  const at = row * width;
  words[at] = value | 0;
  words[at + 1] = Math.floor(value / WORD);
  if (width === 4) words[at + 2] = words[at + 3] = value < 0 ? -1 : 0;
}

export function writeWide(words: Int32Array, width: number, row: number, value: Exact): void {
  if (typeof value === 'number') return writeNarrow(words, width, row, value);
  for (let word = 0, rest = value; word < width; word++, rest >>= 32n) {
    words[row * width + word] = Number(BigInt.asIntN(32, rest));
  }
}

export function widen(type: DataType, values: NumberArray, validity: Validity): WideVector {
  const { length } = values;
  const width = widthOf(type);
  const words = newInt32Array(length * width);
  if (values instanceof Int32Array && width === 2) {
    for (let row = 0; row < length; row++)
      words[2 * row + 1] = (words[2 * row] = values[row]) >> 31;
  } else {
    for (let row = 0; row < length; row++) writeNarrow(words, width, row, values[row]);
  }
  return wideVector(type, width, words, validity);
}

/** Copies 64-bit or 128-bit integers into the narrowest form that holds them all. */
export function exactVectorOfWords(
  type: DataType,
  words: Int32Array,
  width: 2 | 4,
  validity: Validity,
): FlatVector {
  const length = words.length / width;
  // The first value often rules a form out, before an array is made for it.
  const first = length === 0 || validity?.[0] === 0 ? 0 : readNarrow(words, width, 0);
  const values =
    ((first | 0) === first && asInt32(words, width, validity)) ||
    (!Number.isNaN(first) && asFloat64(words, width, validity));
  if (values) return numberVector(type, values, validity);

  const ownWidth = widthOf(type);
  if (ownWidth === width && validity === null) return wideVector(type, width, words.slice(), null);
  const own = new Int32Array(length * ownWidth);
  for (let row = 0; row < length; row++) {
    if (validity?.[row] === 0) continue;
    const sign = words[(row + 1) * width - 1] >> 31;
    for (let word = 0; word < ownWidth; word++) {
      own[row * ownWidth + word] = word < width ? words[row * width + word] : sign;
    }
  }
  return wideVector(type, ownWidth, own, validity);
}

function asInt32(words: Int32Array, width: number, validity: Validity): Int32Array | undefined {
  if (width === 2 && validity === null && words.length >= 8) return lowHalves(words);
  const values = new Int32Array(words.length / width);
  for (let row = 0, at = 0; row < values.length; row++, at += width) {
    if (validity !== null && validity[row] === 0) continue;
    const sign = words[at] >> 31;
    if (words[at + 1] !== sign) return undefined;
    if (width === 4 && (words[at + 2] !== sign || words[at + 3] !== sign)) return undefined;
    values[row] = words[at];
  }
  return values;
}

/** The commonest case, four values at a time. The last four may overlap those before them. */
function lowHalves(words: Int32Array): Int32Array | undefined {
  const values = newInt32Array(words.length / 2);
  for (let next = 0; next < values.length; next += 4) {
    const row = Math.min(next, values.length - 4);
    const a = words[2 * row];
    const b = words[2 * row + 2];
    const c = words[2 * row + 4];
    const d = words[2 * row + 6];
    const differs =
      (words[2 * row + 1] ^ (a >> 31)) |
      (words[2 * row + 3] ^ (b >> 31)) |
      (words[2 * row + 5] ^ (c >> 31)) |
      (words[2 * row + 7] ^ (d >> 31));
    if (differs !== 0) return undefined;
    values[row] = a;
    values[row + 1] = b;
    values[row + 2] = c;
    values[row + 3] = d;
  }
  return values;
}

function asFloat64(words: Int32Array, width: number, validity: Validity): Float64Array | undefined {
  const usual = width === 2 && validity === null && safeIntegers(words);
  if (usual) return usual;
  const values = new Float64Array(words.length / width);
  for (let row = 0; row < values.length; row++) {
    if (validity !== null && validity[row] === 0) continue;
    values[row] = readNarrow(words, width, row);
    if (Number.isNaN(values[row])) return undefined;
  }
  return values;
}

/** The commonest case, as of timestamps, with no branch. It declines the least 2^32 that are safe. */
function safeIntegers(words: Int32Array): Float64Array | undefined {
  const values = newFloat64Array(words.length / 2);
  let magnitudes = 0;
  for (let row = 0; row < values.length; row++) {
    const high = words[2 * row + 1];
    magnitudes |= (high ^ (high >> 31)) - (high >> 31);
    values[row] = nearestDouble(words[2 * row], high);
  }
  return magnitudes >>> 21 === 0 ? values : undefined;
}
