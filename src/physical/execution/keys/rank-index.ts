import { newInt32Array, toShared } from '../../../vector/allocate.js';
import { type Batch, positionsOf } from '../../../vector/batch.js';
import { flatten } from '../../../vector/reshape.js';
import type { NumberVector, WideVector } from '../../../vector/vector.js';
import { readNarrow } from '../../../vector/wide.js';
import { Scratch } from '../scratch.js';

/** Keys that fill more of their range than this are served as well by a direct table. */
const DENSEST = 1 / 4;
/** Sparser keys take less room in a hash table. */
const SPARSEST = 1 / 512;
const FEWEST_KEYS = 1024;

export interface Ranks {
  readonly size: number;
  readonly minimum: number;
  /** Pairs of words: the bits, then the count. */
  readonly table: Int32Array;
}

/**
 * Numbers a fixed set of 32-bit integers by their rank. It keeps a bit for each integer in their
 * range, and beside every 32 bits the count of the keys before them. That is a perfect hash which
 * stays in the processor's cache, and which keys that come in order read in order.
 */
export class RankIndex {
  readonly #ids = new Scratch();

  /** Gives nothing unless the keys, which have no NULL, are one column that suits it. */
  static of(keys: Batch): RankIndex | undefined {
    const [key] = keys.columns;
    if (keys.columns.length !== 1 || keys.rowCount < FEWEST_KEYS) return undefined;
    if (key.form !== 'numbers' || !(key.values instanceof Int32Array)) return undefined;
    const { values } = key;
    const rows = positionsOf(keys);
    let minimum = values[rows[0]];
    let maximum = minimum;
    for (let index = 1; index < rows.length; index++) {
      const value = values[rows[index]];
      if (value < minimum) minimum = value;
      if (value > maximum) maximum = value;
    }
    const span = maximum - minimum + 1;
    const density = rows.length / span;
    const suits = density <= DENSEST && density >= SPARSEST && span < 2 ** 31;
    return suits ? new RankIndex(ranksOf(values, rows, minimum, span)) : undefined;
  }

  constructor(private readonly ranks: Ranks) {}

  get size(): number {
    return this.ranks.size;
  }

  share(): Ranks {
    return { ...this.ranks, table: toShared(this.ranks.table) };
  }

  /** The id of each row, or -1. Valid until the next call. */
  find(keys: Batch): Int32Array {
    const key = flatten(keys.columns[0]) as NumberVector | WideVector;
    const rows = positionsOf(keys);
    const ids = this.#ids.ofLength(rows.length);
    const { table, minimum } = this.ranks;
    if (key.form === 'numbers' && key.values instanceof Int32Array && key.validity === null) {
      const { values } = key;
      for (let index = 0; index < rows.length; index++)
        ids[index] = rankAt(table, (values[rows[index]] - minimum) | 0);
      return ids;
    }
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      const value = key.form === 'wide' ? readNarrow(key.words, key.width, row) : key.values[row];
      const mayBeKey = (value | 0) === value && key.validity?.[row] !== 0;
      ids[index] = mayBeKey ? rankAt(table, (value - minimum) | 0) : -1;
    }
    return ids;
  }
}

function ranksOf(values: Int32Array, rows: Int32Array, minimum: number, span: number): Ranks {
  const table = newInt32Array(2 * Math.ceil(span / 32));
  for (let index = 0; index < rows.length; index++) {
    const offset = values[rows[index]] - minimum;
    table[(offset >> 5) << 1] |= 1 << offset;
  }
  let size = 0;
  for (let at = 0; at < table.length; at += 2) {
    table[at + 1] = size;
    size += countBits(table[at]);
  }
  return { size, minimum, table };
}

function rankAt(table: Int32Array, offset: number): number {
  const at = (offset >>> 5) << 1;
  if (at >= table.length) return -1;
  const upTo = table[at] << ~offset;
  // The key's own bit is now the sign. Without it, the result is all ones.
  return (table[at + 1] + countBits(upTo) - 1) | ~(upTo >> 31);
}

function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
