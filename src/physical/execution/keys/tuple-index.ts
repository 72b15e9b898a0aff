import { newInt32Array, toShared } from '../../../vector/allocate.js';
import { mixHash } from '../../../vector/bytes-index.js';
import { CACHED_SLOTS, growthOf, keepRead, LOOK_AHEAD } from '../../../vector/slots.js';

/** The most slots in a direct table: always, and for each row or tuple that it has to hold. */
const MOST_DIRECT_SLOTS = 2 ** 26;
const DIRECT_SLOTS_PER_TUPLE = 16;
/** A table of this size is cheap even if it stays sparse, once the input is more than a few rows. */
const CHEAP_DIRECT_SLOTS = 2 ** 21;
const CHEAP_SLOTS_PER_ROW = 256;

/** The values of one word that a direct table has room for, and its weight in a slot number. */
interface Axis {
  readonly minimum: number;
  readonly span: number;
  readonly stride: number;
}

/** A finished index, which any number of threads can search. */
export interface SharedTuples {
  readonly size: number;
  readonly tuples: Int32Array;
  readonly slots: Int32Array;
  readonly axes: Axis[] | undefined;
}

/**
 * Gives each distinct tuple of 32-bit words a dense id, in order of first appearance. While the
 * words stay in ranges that are small enough, a tuple's slot is computed directly from them;
 * otherwise it is found by hashing, with open addressing. Single words that come in ascending
 * order, as the keys of many tables do, need no table at all. Tuples are passed side by side.
 */
export class TupleIndex {
  size = 0;
  #tuples: Int32Array = new Int32Array(0);
  /** Each slot holds an id plus one, or zero. */
  #slots: Int32Array = new Int32Array(1);
  #axes: Axis[] | undefined;

  /** While this holds, the slots are empty. */
  #isAscending: boolean;

  constructor(
    readonly width: number,
    shared?: SharedTuples,
  ) {
    this.#isAscending = width === 1 && !shared;
    if (shared)
      ({ size: this.size, tuples: this.#tuples, slots: this.#slots, axes: this.#axes } = shared);
  }

  /** No insert may follow. */
  share(): SharedTuples {
    if (this.#isAscending) this.#leaveAscending();
    // A direct table is never compared with its tuples.
    this.#tuples = toShared(this.#axes ? new Int32Array(0) : this.#tuples);
    this.#slots = toShared(this.#slots);
    return { size: this.size, tuples: this.#tuples, slots: this.#slots, axes: this.#axes };
  }

  get isHashed(): boolean {
    return !this.#isAscending && !this.#axes;
  }

  /** Writes the id of each tuple to `ids`, adding those that are new. */
  insert(words: Int32Array, ids: Int32Array): void {
    const most = this.size + ids.length;
    if (most * this.width > this.#tuples.length) {
      const larger = newInt32Array(Math.max(most, 2 * this.size) * this.width);
      larger.set(this.#tuples);
      this.#tuples = larger;
    }
    if (this.#isAscending && this.#insertAscending(words, ids)) return;
    this.#isAscending = false;
    const fits = this.#axes ? this.#locate(this.#axes, words, ids) : 2 * most <= this.#slots.length;
    if (!fits) this.#rebuild(words, ids, Math.max(most, (growthOf(this.#slots) - 1) * this.size));
    if (this.#axes) this.#insertDirect(words, ids);
    else this.#insertHashed(words, ids);
  }

  /** Writes the id of each tuple to `ids`, or -1 for one that is absent. */
  find(words: Int32Array, ids: Int32Array): void {
    if (this.#isAscending) this.#leaveAscending();
    const slots = this.#slots;
    if (!this.#axes) return this.#findHashed(words, ids);
    this.#locate(this.#axes, words, ids);
    for (let index = 0; index < ids.length; index++) {
      if (ids[index] >= 0) ids[index] = slots[ids[index]] - 1;
    }
  }

  /** One word of each tuple, in the order of their ids. */
  wordsAt(word: number): Int32Array {
    const words = newInt32Array(this.size);
    for (let id = 0; id < words.length; id++) words[id] = this.#tuples[id * this.width + word];
    return words;
  }

  /** For tuples of one word in a direct table: its slots, each an id plus one, from `minimum` on. */
  directSlots(): { readonly minimum: number; readonly slots: Int32Array } | undefined {
    return this.#axes?.length === 1
      ? { minimum: this.#axes[0].minimum, slots: this.#slots }
      : undefined;
  }

  /** Adds nothing, and says so, unless every word is at least the one before. */
  #insertAscending(words: Int32Array, ids: Int32Array): boolean {
    const tuples = this.#tuples;
    let id = Math.max(0, this.size - 1);
    let last = this.size === 0 ? words[0] : tuples[id];
    for (let index = 0; index < ids.length; index++) {
      const word = words[index];
      if (word < last) return false;
      id += +(word !== last);
      tuples[id] = last = word;
      ids[index] = id;
    }
    if (ids.length > 0) this.size = id + 1;
    return true;
  }

  #leaveAscending(): void {
    this.#isAscending = false;
    if (this.size > 0) this.#rebuild(this.#tuples.subarray(0, 1), new Int32Array(1), this.size);
  }

  /** Writes each tuple's direct slot, or -1 where it has none, and tells whether all have one. */
  #locate(axes: readonly Axis[], words: Int32Array, slots: Int32Array): boolean {
    const { width } = this;
    if (width === 0) slots.fill(0);
    let allInside = true;
    for (let word = 0; word < width; word++) {
      const { minimum, span, stride } = axes[word];
      for (let index = 0, at = word; index < slots.length; index++, at += width) {
        const offset = (words[at] - minimum) | 0;
        const sum = word === 0 ? 0 : slots[index];
        if (offset >>> 0 < span && sum >= 0) {
          slots[index] = sum + Math.imul(offset, stride);
        } else {
          slots[index] = -1;
          allInside = false;
        }
      }
    }
    return allInside;
  }

  #insertDirect(words: Int32Array, ids: Int32Array): void {
    const slots = this.#slots;
    for (let index = 0; index < ids.length; index++) {
      const slot = ids[index];
      if (slots[slot] === 0) slots[slot] = this.#append(words, index * this.width);
      ids[index] = slots[slot] - 1;
    }
  }

  #insertHashed(words: Int32Array, ids: Int32Array): void {
    const { width } = this;
    const [slots, tuples] = [this.#slots, this.#tuples];
    let { size } = this;
    this.#hash(words, ids);
    for (let index = 0, at = 0; index < ids.length; index++, at += width) {
      if (index % LOOK_AHEAD === 0) this.#preload(ids, index);
      const slot = probe(slots, tuples, words, at, width, ids[index]);
      if (slots[slot] === 0) {
        for (let word = 0; word < width; word++) tuples[size * width + word] = words[at + word];
        slots[slot] = ++size;
      }
      ids[index] = slots[slot] - 1;
    }
    this.size = size;
  }

  #findHashed(words: Int32Array, ids: Int32Array): void {
    const { width } = this;
    const [slots, tuples] = [this.#slots, this.#tuples];
    this.#hash(words, ids);
    for (let index = 0, at = 0; index < ids.length; index++, at += width) {
      if (index % LOOK_AHEAD === 0) this.#preload(ids, index);
      ids[index] = slots[probe(slots, tuples, words, at, width, ids[index])] - 1;
    }
  }

  /** Writes the slot at which the search for each tuple starts. */
  #hash(words: Int32Array, homes: Int32Array): void {
    const { width } = this;
    const mask = this.#slots.length - 1;
    for (let index = 0; index < homes.length; index++)
      homes[index] = hashWords(words, index * width, width) & mask;
  }

  /** Reads what the next searches will, in loops with no branch, whose cache misses overlap. */
  #preload(homes: Int32Array, start: number): void {
    const slots = this.#slots;
    if (slots.length <= CACHED_SLOTS) return;
    const { width } = this;
    const tuples = this.#tuples;
    const end = Math.min(homes.length, start + LOOK_AHEAD);
    let sum = 0;
    for (let index = start; index < end; index++) sum ^= slots[homes[index]];
    for (let index = start; index < end; index++) {
      const entry = slots[homes[index]];
      sum ^= tuples[(entry - +(entry > 0)) * width];
    }
    keepRead(sum);
  }

  /** Stores a new tuple, and gives its id plus one. */
  #append(words: Int32Array, at: number): number {
    const { width } = this;
    for (let word = 0; word < width; word++)
      this.#tuples[this.size * width + word] = words[at + word];
    return ++this.size;
  }

  /** Makes a table for the tuples so far and for `words`, which it locates. A hashed one has `room`. */
  #rebuild(words: Int32Array, located: Int32Array, room: number): void {
    const { width, size } = this;
    const stored = this.#tuples.subarray(0, size * width);
    const axes = (this.#axes = this.#chooseAxes(stored, words, size + located.length));
    if (axes) {
      const slots = (this.#slots = newInt32Array(
        axes.reduce((count, { span }) => count * span, 1),
      ));
      const places = newInt32Array(size);
      this.#locate(axes, stored, places);
      for (let id = 0; id < size; id++) slots[places[id]] = id + 1;
      this.#locate(axes, words, located);
      return;
    }
    const capacity = 2 ** Math.ceil(Math.log2(2 * room));
    const slots = (this.#slots = newInt32Array(capacity));
    for (let id = 0; id < size; id++) {
      let slot = hashWords(stored, id * width, width) & (capacity - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (capacity - 1);
      slots[slot] = id + 1;
    }
  }

  #chooseAxes(stored: Int32Array, words: Int32Array, count: number): Axis[] | undefined {
    const cheap = Math.min(CHEAP_DIRECT_SLOTS, CHEAP_SLOTS_PER_ROW * count);
    const limit = Math.min(MOST_DIRECT_SLOTS, Math.max(cheap, DIRECT_SLOTS_PER_TUPLE * count));
    const axes: Axis[] = [];
    let stride = 1;
    for (let word = 0; word < this.width; word++) {
      const [oldLow, oldHigh] = boundsOf(stored, word, this.width);
      const [newLow, newHigh] = boundsOf(words, word, this.width);
      const [low, high] = [Math.min(oldLow, newLow), Math.max(oldHigh, newHigh)];
      // A range that is growing gets as much room again, so that rebuilding stays rare.
      const room = this.size === 0 ? 0 : high - low;
      const old = this.#axes?.[word] ?? { minimum: oldLow, span: oldHigh - oldLow + 1 };
      const minimum = newLow < old.minimum ? low - room : Math.min(low, old.minimum);
      const oldEnd = this.size === 0 ? -Infinity : old.minimum + old.span;
      const span = (newHigh >= oldEnd ? high + 1 + room : oldEnd) - minimum;
      if (stride * span > limit) return undefined;
      axes.push({ minimum: minimum | 0, span: span | 0, stride });
      stride *= span;
    }
    return axes;
  }
}

/** The hashed slot that holds the tuple at `at` of `words`, or the empty one where it belongs. */
function probe(
  slots: Int32Array,
  tuples: Int32Array,
  words: Int32Array,
  at: number,
  width: number,
  home: number,
): number {
  const mask = slots.length - 1;
  for (let slot = home; ; slot = (slot + 1) & mask) {
    if (slots[slot] === 0) return slot;
    const stored = (slots[slot] - 1) * width;
    let difference = 0;
    for (let word = 0; word < width; word++) difference |= tuples[stored + word] ^ words[at + word];
    if (difference === 0) return slot;
  }
}

function boundsOf(words: Int32Array, first: number, width: number): [low: number, high: number] {
  if (words.length === 0) return [Infinity, -Infinity];
  let low = words[first];
  let high = low;
  for (let at = first; at < words.length; at += width) {
    if (words[at] < low) low = words[at];
    if (words[at] > high) high = words[at];
  }
  return [low, high];
}

function hashWords(words: Int32Array, at: number, width: number): number {
  let hash = 0;
  for (let word = 0; word < width; word++) hash = mixHash(hash, words[at + word]);
  return mixHash(hash, 0);
}
