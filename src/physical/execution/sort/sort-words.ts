/** Normalized sort keys: each value as unsigned words that compare as the value does. */
import { comparatorFor, compareBytes } from '../../../types/compare.js';
import { representationOf } from '../../../types/value.js';
import { valuesOf } from '../../../vector/access.js';
import { sequence } from '../../../vector/batch.js';
import { takeInt32 } from '../../../vector/reshape.js';
import {
  type BytesVector,
  type DictionaryVector,
  type FlatVector,
  type NumberArray,
  SMALL_DICTIONARY,
  type WideVector,
} from '../../../vector/vector.js';

export interface SortWords {
  /** Writes the words of a stretch of `rows` at a depth counted from zero, each XOR `inversion`. */
  read(
    rows: Int32Array,
    start: number,
    end: number,
    depth: number,
    inversion: number,
    words: Uint32Array,
  ): void;
  /** Whether values that have this word at this depth have another after it. */
  continues(word: number, depth: number): boolean;
}

const SIGN = 0x80000000;
const WORD_RANGE = 2 ** 32;

/** The words of the values that are not NULL. */
export function sortWordsOf(vector: FlatVector): SortWords {
  switch (vector.form) {
    case 'numbers':
      return (
        (representationOf(vector.type) === 'double' ? undefined : integerWords(vector.values)) ??
        doubleWords(vector.values)
      );
    case 'wide':
      return wideWords(vector);
    case 'bytes':
      return bytesWords(vector);
    case 'dictionary':
      return dictionaryWords(vector);
    case 'list':
    case 'struct':
    case 'objects':
      return objectWords(vector);
  }
}

export function oneWord(values: NumberArray, minimum = 0): SortWords {
  return {
    read(rows, start, end, _, inversion, words) {
      for (let at = start; at < end; at++) words[at] = (values[rows[at]] - minimum) ^ inversion;
    },
    continues: () => false,
  };
}

function integerWords(values: NumberArray): SortWords | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (let row = 0; row < values.length; row++) {
    if (values[row] < low) low = values[row];
    if (values[row] > high) high = values[row];
  }
  return high - low < WORD_RANGE ? oneWord(values, low) : undefined;
}

/** A double's bits order its magnitude, so those of a negative one are inverted. */
function doubleWords(values: NumberArray): SortWords {
  const double = new Float64Array(1);
  const bits = new Int32Array(double.buffer);
  return {
    read(rows, start, end, depth, inversion, words) {
      const sign = depth === 0 ? SIGN : 0;
      for (let at = start; at < end; at++) {
        const value = values[rows[at]];
        double[0] = value + 0;
        const word = bits[1 - depth] ^ ((bits[1] >> 31) | sign);
        words[at] = (Number.isNaN(value) ? -1 : word) ^ inversion;
      }
    },
    continues: (_, depth) => depth === 0,
  };
}

function wideWords({ words: parts, width }: WideVector): SortWords {
  return {
    read(rows, start, end, depth, inversion, words) {
      const flip = inversion ^ (depth === 0 ? SIGN : 0);
      for (let at = start; at < end; at++)
        words[at] = parts[(rows[at] + 1) * width - 1 - depth] ^ flip;
    },
    continues: (_, depth) => depth < width - 1,
  };
}

/** A word is three bytes, and then how many are left from the first of them: 0 to 3, or more. */
function wordOfText({ bytes, offsets }: BytesVector, entry: number, depth: number): number {
  const at = offsets[entry] + 3 * depth;
  const left = offsets[entry + 1] - at;
  if (left > 3) return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | 4;
  let word = left;
  for (let byte = 0; byte < left; byte++) word |= bytes[at + byte] << (24 - 8 * byte);
  return word;
}

function bytesWords(entries: BytesVector, codes?: Int32Array): SortWords {
  return {
    read(rows, start, end, depth, inversion, words) {
      for (let at = start; at < end; at++)
        words[at] = wordOfText(entries, codes ? codes[rows[at]] : rows[at], depth) ^ inversion;
    },
    continues: (word) => (word & 0xff) === 4,
  };
}

/** Few entries are ranked once, and each row's word is then its entry's rank. */
function dictionaryWords({ codes, dictionary }: DictionaryVector): SortWords {
  if (dictionary.length > Math.min(SMALL_DICTIONARY, codes.length / 4))
    return bytesWords(dictionary, codes);
  const { bytes, offsets } = dictionary;
  const entry = (code: number) => bytes.subarray(offsets[code], offsets[code + 1]);
  const ranks = ranksOf(dictionary.length, (a, b) => compareBytes(entry(a), entry(b)));
  return oneWord(takeInt32(ranks, codes));
}

function objectWords(vector: FlatVector): SortWords {
  const compare = comparatorFor(vector.type);
  const values = valuesOf(vector);
  return oneWord(ranksOf(values.length, (a, b) => compare(values[a], values[b])));
}

/** For each of `count` items, how many distinct items sort before it. */
function ranksOf(count: number, compare: (a: number, b: number) => number): Int32Array {
  const order = sequence(count).sort(compare);
  const ranks = new Int32Array(count);
  for (let at = 1; at < count; at++) {
    ranks[order[at]] = ranks[order[at - 1]] + Math.sign(compare(order[at], order[at - 1]));
  }
  return ranks;
}
