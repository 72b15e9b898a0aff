import type { DataType } from '../../../types/data-type.js';
import { newInt32Array } from '../../../vector/allocate.js';
import { type Batch, positionsOf } from '../../../vector/batch.js';
import { flatten } from '../../../vector/reshape.js';
import { SMALL_DICTIONARY } from '../../../vector/vector.js';
import { Scratch } from '../scratch.js';
import { DictionaryKeys } from './dictionary-keys.js';
import {
  createKeyCoder,
  type KeyCoder,
  lookUpSmallIntegers,
  type SharedNumbers,
  shareNumbers,
} from './key-coder.js';
import { type SharedTuples, TupleIndex } from './tuple-index.js';

/** A finished index, which any number of threads can search. */
export interface SharedKeys {
  readonly numbers: readonly SharedNumbers[];
  readonly tuples: SharedTuples;
}

/**
 * Gives each distinct row of key columns a dense id, in order of first appearance, with NULL equal
 * to NULL. Grouping, DISTINCT and joins all rest on it. With no columns, every row has id zero.
 */
export class KeyIndex {
  readonly #coders: readonly KeyCoder[];
  readonly #tuples: TupleIndex;
  /** Whether the last batch had new keys, as the next one then probably has too. */
  #isGrowing = true;
  readonly #codes = new Scratch();
  readonly #words = new Scratch();
  readonly #ids = new Scratch();
  readonly #dictionaryKeys = new DictionaryKeys((keys) =>
    this.#insertByValue(keys, newInt32Array(keys.rowCount)),
  );

  constructor(types: readonly DataType[], shared?: SharedKeys) {
    this.#coders = types.map((type, at) => createKeyCoder(type, shared?.numbers[at]));
    this.#tuples = new TupleIndex(types.length, shared?.tuples);
  }

  /** No insert may follow. */
  share(): SharedKeys {
    return { numbers: this.#coders.map(shareNumbers), tuples: this.#tuples.share() };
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
    const width = this.#coders.length;
    const rows = positionsOf(keys);
    const words = this.#words.ofLength(rows.length * width);
    const codes = width === 1 ? words : this.#codes.ofLength(rows.length);
    for (let column = 0; column < width; column++) {
      this.#coders[column].encode(flatten(keys.columns[column]), rows, codes, insert);
      if (width === 1) break;
      for (let index = 0; index < rows.length; index++)
        words[index * width + column] = codes[index];
    }
    return words;
  }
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
