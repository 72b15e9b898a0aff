import { copyRange, rangeEquals, viewOf } from '../types/byte-view.js';
import { checkTotalBytes } from '../types/bytes.js';
import type { DataType } from '../types/data-type.js';
import { newBytes, newInt32Array, toShared } from './allocate.js';
import { CACHED_SLOTS, growthOf, keepRead, LOOK_AHEAD } from './slots.js';
import { type BytesVector, bytesVector, type DictionaryVector } from './vector.js';

const FIRST_CAPACITY = 16;

/** A finished index, which any number of threads can search. */
export interface SharedBytes {
  readonly size: number;
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
  readonly slots: Int32Array;
}

/** Gives each distinct string of bytes a dense id, in order of first appearance. */
export class BytesIndex {
  size = 0;
  #bytes: Uint8Array = new Uint8Array(64);
  #view = viewOf(this.#bytes);
  #offsets: Int32Array = new Int32Array(FIRST_CAPACITY + 1);
  /** Open addressing, at most half full. A slot is two words: a hash, and an id plus one. */
  #slots: Int32Array = new Int32Array(FIRST_CAPACITY * 4);
  #dictionary: BytesVector | undefined;
  /** For each entry of the last dictionary seen: its id plus two, or zero until it is looked up. */
  #entryIds: Int32Array = new Int32Array(0);

  constructor(shared?: SharedBytes) {
    if (shared) this.#adopt(shared);
  }

  /** No insert may follow. */
  share(): SharedBytes {
    const bytes = toShared(this.#bytes.subarray(0, this.#offsets[this.size]));
    const shared = {
      size: this.size,
      bytes,
      offsets: toShared(this.#offsets),
      slots: toShared(this.#slots),
    };
    this.#adopt(shared);
    return shared;
  }

  #adopt({ size, bytes, offsets, slots }: SharedBytes): void {
    [this.size, this.#bytes, this.#offsets, this.#slots] = [size, bytes, offsets, slots];
    this.#view = viewOf(bytes);
  }

  /**
   * Writes the id of each of `rows` to `ids`. A string that is not there yet is added if `insert`
   * is set, and is otherwise given -1. All inserts come before the first call without it.
   */
  identify(
    vector: BytesVector | DictionaryVector,
    rows: Int32Array,
    ids: Int32Array,
    insert: boolean,
  ): void {
    if (vector.form === 'bytes') {
      const { offsets } = vector;
      const bytes = viewOf(vector.bytes);
      for (let index = 0; index < rows.length; index++)
        ids[index] = hashBytes(bytes, offsets[rows[index]], offsets[rows[index] + 1]);
      for (let index = 0; index < rows.length; index++) {
        if (index % LOOK_AHEAD === 0) this.#preload(ids, index);
        const row = rows[index];
        ids[index] = this.#idOf(bytes, offsets[row], offsets[row + 1], ids[index], insert);
      }
      return;
    }
    const { codes, dictionary } = vector;
    if (dictionary !== this.#dictionary) {
      this.#dictionary = dictionary;
      this.#entryIds = newInt32Array(dictionary.length);
    }
    const entryIds = this.#entryIds;
    // The entries that are new wait at the front of `ids`, and are looked up together.
    let count = 0;
    for (let index = 0; index < rows.length; index++) {
      const code = codes[rows[index]];
      if (entryIds[code] !== 0) continue;
      entryIds[code] = -1;
      ids[count++] = code;
    }
    if (count > 0) {
      const entries = ids.slice(0, count);
      this.identify(dictionary, entries, ids, insert);
      for (let at = 0; at < count; at++) entryIds[entries[at]] = ids[at] + 2;
    }
    for (let index = 0; index < rows.length; index++) ids[index] = entryIds[codes[rows[index]]] - 2;
  }

  /** Reads what the next searches will, in loops with no branch, whose cache misses overlap. */
  #preload(hashes: Int32Array, start: number): void {
    const slots = this.#slots;
    if (slots.length <= CACHED_SLOTS) return;
    const [offsets, bytes] = [this.#offsets, this.#bytes];
    const mask = slots.length - 2;
    const end = Math.min(hashes.length, start + LOOK_AHEAD);
    let sum = 0;
    for (let index = start; index < end; index++) sum ^= slots[hashes[index] & mask];
    for (let index = start; index < end; index++) sum ^= offsets[slots[(hashes[index] & mask) + 1]];
    for (let index = start; index < end; index++) {
      const last = offsets[slots[(hashes[index] & mask) + 1]];
      sum ^= bytes[last - +(last > 0)];
    }
    keepRead(sum);
  }

  /** The strings so far, in the order of their ids, in the index's own memory. */
  view(type: DataType): BytesVector {
    return bytesVector(type, this.#bytes, this.#offsets.subarray(0, this.size + 1), null);
  }

  /** The same, apart from the index. */
  toVector(type: DataType): BytesVector {
    const offsets = this.#offsets.slice(0, this.size + 1);
    const bytes = this.#bytes.slice(0, offsets[this.size]);
    return bytesVector(type, bytes, offsets, null);
  }

  #idOf(bytes: DataView, start: number, end: number, hash: number, insert: boolean): number {
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const id = slots[slot + 1] - 1;
      if (slots[slot] === hash && this.#holds(id, bytes, start, end)) return id;
    }
    if (!insert) return -1;
    this.#append(bytes, start, end);
    slots[slot] = hash;
    slots[slot + 1] = this.size;
    if (this.size * 4 === slots.length) this.#grow();
    return this.size - 1;
  }

  #holds(id: number, bytes: DataView, start: number, end: number): boolean {
    const at = this.#offsets[id];
    if (this.#offsets[id + 1] - at !== end - start) return false;
    return rangeEquals(bytes, start, end, this.#view, at);
  }

  #append(bytes: DataView, start: number, end: number): void {
    const at = this.#offsets[this.size];
    const total = at + end - start;
    if (total > this.#bytes.length) {
      checkTotalBytes(total);
      const larger = newBytes(Math.min(2 * total, 2 ** 31 - 1));
      larger.set(this.#bytes);
      this.#bytes = larger;
      this.#view = viewOf(larger);
    }
    copyRange(bytes, start, end, this.#view, at);
    this.#offsets[++this.size] = total;
  }

  #grow(): void {
    const growth = growthOf(this.#slots);
    const offsets = newInt32Array(this.size * growth + 1);
    offsets.set(this.#offsets);
    this.#offsets = offsets;

    const old = this.#slots;
    const slots = (this.#slots = newInt32Array(old.length * growth));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

/** Stirs one word into a hash. */
export function mixHash(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

export function hashBytes(bytes: DataView, start: number, end: number): number {
  let hash = end - start;
  let at = start;
  let other = 0;
  if (hash < 8) {
    for (; at < end; at++) other = (Math.imul(other, 257) + bytes.getUint8(at)) | 0;
  } else {
    // Two chains run side by side in the processor. The last words may overlap the others.
    for (; at < end - 8; at += 8) {
      hash = mixHash(hash, bytes.getInt32(at, true));
      other = mixHash(other, bytes.getInt32(at + 4, true));
    }
    hash = mixHash(hash, bytes.getInt32(end - 8, true));
    other = mixHash(other, bytes.getInt32(end - 4, true));
  }
  return mixHash(mixHash(mixHash(hash, 0), other), 0);
}
