/**
 * Where each key column lies in the words of a tuple. Most take one word, for their code. Large integers
 * would need a hash table of their own to be numbered, so they go in as they are, with a bit for NULL.
 */
import type { DataType } from '../../../types/data-type.js';
import { representationOf } from '../../../types/value.js';
import { type Batch, positionsOf } from '../../../vector/batch.js';
import type { NumberVector, Vector, WideVector } from '../../../vector/vector.js';
import { widthOf } from '../../../vector/wide.js';
import { SMALL } from './key-coder.js';

export interface KeyLayout {
  /** With the last word, which has the bits for NULL if any column is plain. */
  readonly width: number;
  readonly columns: readonly KeyPlace[];
}

export interface KeyPlace {
  readonly first: number;
  /** How many words its values take as they are, or zero where it has a code. */
  readonly plainWords: number;
}

const SAMPLED_ROWS = 16;
const BITS_OF_A_WORD = 32;

/** Any layout suits any rows. The first keys that an index gets choose the one that should be faster. */
export function keyLayoutOf(types: readonly DataType[], keys?: Batch): KeyLayout {
  const sample = keys && positionsOf(keys).subarray(0, SAMPLED_ROWS);
  let width = 0;
  const columns = types.map((type, at): KeyPlace => {
    const isPlain = sample && at < BITS_OF_A_WORD && hasLargeNumbers(keys.columns[at], sample);
    const place = { first: width, plainWords: isPlain ? integerWordsOf(type) : 0 };
    width += place.plainWords || 1;
    return place;
  });
  return { width: width + +columns.some(({ plainWords }) => plainWords > 0), columns };
}

function hasLargeNumbers(vector: Vector, rows: Int32Array): boolean {
  if (vector.form !== 'numbers') return vector.form === 'wide';
  return rows.some((row) => Math.abs(vector.values[row]) > SMALL);
}

function integerWordsOf(type: DataType): number {
  const representation = representationOf(type);
  if (representation === 'int32') return 1;
  return representation === 'exact' && widthOf(type) === 2 ? 2 : 0;
}

/** Writes the words of a plain column into tuples whose bits for NULL start out clear. */
export function writePlainKey(
  vector: NumberVector | WideVector,
  rows: Int32Array,
  { width, columns }: KeyLayout,
  column: number,
  tuples: Int32Array,
): void {
  const { first, plainWords } = columns[column];
  if (vector.form === 'wide') {
    const { words } = vector;
    for (let index = 0, at = first; index < rows.length; index++, at += width) {
      tuples[at] = words[2 * rows[index]];
      tuples[at + 1] = words[2 * rows[index] + 1];
    }
  } else {
    const { values } = vector;
    for (let index = 0, at = first; index < rows.length; index++, at += width) {
      tuples[at] = values[rows[index]] | 0;
      if (plainWords === 2) tuples[at + 1] = Math.floor(values[rows[index]] / 2 ** 32);
    }
  }
  const { validity } = vector;
  if (validity === null) return;
  for (let index = 0, at = 0; index < rows.length; index++, at += width) {
    if (validity[rows[index]] !== 0) continue;
    tuples[at + first] = tuples[at + first + plainWords - 1] = 0;
    tuples[at + width - 1] |= 1 << column;
  }
}
