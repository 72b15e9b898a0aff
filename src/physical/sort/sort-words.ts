/** Normalized sort keys: each value as unsigned words that compare as the value does. */
import { comparatorFor } from '../../types/compare.js';
import { representationOf } from '../../types/value.js';
import { sequence } from '../../vector/batch.js';
import { takeInt32 } from '../../vector/reshape.js';
import {
  type BytesVector,
  type DictionaryVector,
  type FlatVector,
  type NumberArray,
  type ObjectVector,
  SMALL_DICTIONARY,
  type WideVector,
} from '../../vector/vector.js';

export interface SortWords {
  /** The word of a row at a depth counted from zero. */
  word(row: number, depth: number): number;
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
    case 'objects':
      return objectWords(vector);
  }
}

export function oneWord(words: NumberArray, minimum = 0): SortWords {
  return { word: (row) => words[row] - minimum, continues: () => false };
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
    word(row, depth) {
      if (Number.isNaN(values[row])) return -1;
      double[0] = values[row] + 0;
      if (bits[1] < 0) return ~bits[1 - depth];
      return depth === 0 ? bits[1] ^ SIGN : bits[0];
    },
    continues: (_, depth) => depth === 0,
  };
}

function wideWords({ words, width }: WideVector): SortWords {
  return {
    word: (row, depth) => words[(row + 1) * width - 1 - depth] ^ (depth === 0 ? SIGN : 0),
    continues: (_, depth) => depth < width - 1,
  };
}

/** A word is three bytes, and then how many are left from the first of them: 0 to 3, or more. */
function bytesWords({ bytes, offsets }: BytesVector): SortWords {
  return {
    word(row, depth) {
      const at = offsets[row] + 3 * depth;
      const left = Math.min(offsets[row + 1] - at, 4);
      let word = left;
      for (let byte = 0; byte < left && byte < 3; byte++)
        word |= bytes[at + byte] << (24 - 8 * byte);
      return word;
    },
    continues: (word) => (word & 0xff) === 4,
  };
}

function dictionaryWords({ codes, dictionary }: DictionaryVector): SortWords {
  const entries = bytesWords(dictionary);
  if (dictionary.length > Math.min(SMALL_DICTIONARY, codes.length)) {
    return { ...entries, word: (row, depth) => entries.word(codes[row], depth) };
  }
  const compare = (a: number, b: number): number => {
    for (let depth = 0; ; depth++) {
      const word = entries.word(a, depth);
      const order = (word >>> 0) - (entries.word(b, depth) >>> 0);
      if (order !== 0 || !entries.continues(word, depth)) return order;
    }
  };
  return oneWord(takeInt32(ranksOf(dictionary.length, compare), codes));
}

function objectWords({ type, values }: ObjectVector): SortWords {
  const compare = comparatorFor(type);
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
