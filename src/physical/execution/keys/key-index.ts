import type { DataType } from '../../../types/data-type.js';
import { newInt32Array } from '../../../vector/allocate.js';
import { type Batch, positionsOf } from '../../../vector/batch.js';
import type { BytesIndex } from '../../../vector/bytes-index.js';
import { flatten, takeOrNull } from '../../../vector/reshape.js';
import {
  type NumberVector,
  SMALL_DICTIONARY,
  type Vector,
  type WideVector,
} from '../../../vector/vector.js';
import { Scratch } from '../scratch.js';
import { DictionaryKeys } from './dictionary-keys.js';
import {
  createKeyCoder,
  type KeyCoder,
  lookUpSmallIntegers,
  NULL_ID,
  type SharedNumbers,
  shareNumbers,
} from './key-coder.js';
import { type KeyLayout, keyLayoutOf, writePlainKey } from './key-layout.js';
import { type SharedTuples, TupleIndex } from './tuple-index.js';

/** A finished index, which any number of threads can search. */
export interface SharedKeys {
  readonly numbers: readonly SharedNumbers[];
  readonly tuples: SharedTuples;
  readonly layout: KeyLayout;
}

/**
 * Gives each distinct row of key columns a dense id, in order of first appearance, with NULL equal
 * to NULL. Grouping, DISTINCT and joins all rest on it. With no columns, every row has id zero.
 */
export class KeyIndex {
  readonly #coders: readonly KeyCoder[];
  #layout: KeyLayout;
  #tuples: TupleIndex;
  /** Whether the last batch had new keys, as the next one then probably has too. */
  #isGrowing = true;
  readonly #codes = new Scratch();
  readonly #words = new Scratch();
  readonly #ids = new Scratch();
  readonly #dictionaryKeys = new DictionaryKeys((keys) =>
    this.#insertByValue(keys, newInt32Array(keys.rowCount)),
  );

  constructor(
    private readonly types: readonly DataType[],
    shared?: SharedKeys,
  ) {
    this.#coders = types.map((type, at) => createKeyCoder(type, shared?.numbers[at]));
    this.#layout = shared?.layout ?? keyLayoutOf(types);
    this.#tuples = new TupleIndex(this.#layout.width, shared?.tuples);
  }

  /** No insert may follow. */
  share(): SharedKeys {
    const numbers = this.#coders.map(shareNumbers);
    return { numbers, tuples: this.#tuples.share(), layout: this.#layout };
  }

  /** About the bytes that an index of `count` keys takes, with the keys themselves kept beside it. */
  static bytesFor(keyBytes: number, count: number): number {
    return 4 * keyBytes + 24 * count;
  }

  get size(): number {
    return this.#tuples.size;
  }

  /** Whether its keys are found by hashing, and not by their place in a range of small integers. */
  get isHashed(): boolean {
    return this.#tuples.isHashed || this.#coders.some(({ index }) => index.size > SMALL_DICTIONARY);
  }

  /** The id of each row, adding the keys that are new. Valid until the next call. */
  insert(keys: Batch): Int32Array {
    const ids = this.#ids.ofLength(keys.rowCount);
    if (!this.#isGrowing && this.#lookUpDirectly(keys, ids)) return ids;
    const before = this.size;
    if (before === 0) {
      this.#layout = keyLayoutOf(this.types, keys);
      this.#tuples = new TupleIndex(this.#layout.width);
    }
    const isKnown = keys.columns.length > 0 && this.#dictionaryKeys.identify(keys, ids);
    if (!isKnown) this.#insertByValue(keys, ids);
    this.#isGrowing = this.size > before;
    return ids;
  }

  /** The id of each row, or -1. Valid until the next call. No insert may follow. */
  find(keys: Batch): Int32Array {
    const ids = this.#ids.ofLength(keys.rowCount);
    if (this.#lookUpDirectly(keys, ids) === undefined)
      this.#tuples.find(this.#encode(keys, false), ids);
    return ids;
  }

  /** A column of text, with a row for each id. It shares the index's memory. */
  textColumn(column: number): Vector {
    const type = this.types[column];
    const entries = (this.#coders[column].index as BytesIndex).view(type);
    const codes = this.#tuples.wordsAt(this.#layout.columns[column].first);
    for (let id = 0; id < codes.length; id++) if (codes[id] === NULL_ID) codes[id] = -1;
    return takeOrNull(entries, codes);
  }

  /** One pass for the commonest key, one column of small integers. Tells whether all were there. */
  #lookUpDirectly(keys: Batch, ids: Int32Array): boolean | undefined {
    const table = this.#tuples.directSlots();
    const [key] = keys.columns;
    if (!table || key.form !== 'numbers' || !(key.values instanceof Int32Array)) return undefined;
    return lookUpSmallIntegers(key.values, key.validity, positionsOf(keys), table, ids);
  }

  #insertByValue(keys: Batch, ids: Int32Array): Int32Array {
    if (keys.rowCount > 0) this.#tuples.insert(this.#encode(keys, true), ids);
    return ids;
  }

  #encode(keys: Batch, insert: boolean): Int32Array {
    const { width, columns } = this.#layout;
    const rows = positionsOf(keys);
    const words = this.#words.ofLength(rows.length * width);
    const codes = width === 1 ? words : this.#codes.ofLength(rows.length);
    if (width > columns.length)
      for (let at = width - 1; at < words.length; at += width) words[at] = 0;
    for (const [column, { first, plainWords }] of columns.entries()) {
      const vector = flatten(keys.columns[column]);
      if (plainWords > 0) {
        writePlainKey(vector as NumberVector | WideVector, rows, this.#layout, column, words);
        continue;
      }
      this.#coders[column].encode(vector, rows, codes, insert);
      if (width > 1) spread(codes, words, first, width);
    }
    return words;
  }
}

function spread(codes: Int32Array, tuples: Int32Array, first: number, width: number): void {
  for (let index = 0; index < codes.length; index++) tuples[index * width + first] = codes[index];
}

/** The positions of the rows with which an insert took an index from size `before` to `after`. */
export function firstAppearances(
  keys: Batch,
  ids: Int32Array,
  before: number,
  after: number,
): Int32Array {
  const rows = positionsOf(keys);
  const first = newInt32Array(after - before);
  for (let index = 0, found = 0; found < first.length; index++) {
    first[found] = rows[index];
    found += +(ids[index] === before + found);
  }
  return first;
}
