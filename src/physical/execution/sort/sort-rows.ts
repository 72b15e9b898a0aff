import { type Batch, sequence } from '../../../vector/batch.js';
import { flatten } from '../../../vector/reshape.js';
import type { Validity } from '../../../vector/vector.js';
import type { OrderKey } from '../../plan.js';
import { PAUSE, type Pausable } from '../running.js';
import { RadixSorter } from './radix-sort.js';
import { oneWord, type SortWords, sortWordsOf } from './sort-words.js';

export interface SortedRows {
  /** The positions of the rows, in order. Ties keep the order of the input. */
  readonly rows: Int32Array;
  /** For each sorted row, how many leading keys it shares with the one before; -1 for the first. */
  readonly sharedKeys: Int32Array;
}

/** One step of the comparison. A key that has NULLs takes two: presence, then value. */
interface Level {
  readonly key: number;
  readonly words: SortWords;
  /** All ones to reverse the order, else zero. */
  readonly inversion: number;
  /** Rows that are NULL here tie, whatever their slots hold. */
  readonly validity: Validity;
}

/** A longer stretch is first split by its highest digit, so that the rest happens in the cache. */
const MOST_ROWS_IN_CACHE = 2 ** 16;
const ROWS_BETWEEN_PAUSES = 2 ** 17;

/**
 * Sorts by the first word of the first key, then each run of ties by the next word, and so on.
 * Later keys are read only for the rows that need them, and no comparator is ever called.
 */
export function* sortRows(batch: Batch, keys: readonly OrderKey[]): Pausable<SortedRows> {
  const sort = new Sort(
    keys.flatMap((key, index) => levelsOf(batch, key, index)),
    batch.rowCount,
    keys.length,
  );
  while (sort.advance()) yield PAUSE;
  return sort;
}

class Sort implements SortedRows {
  readonly rows: Int32Array;
  readonly sharedKeys: Int32Array;
  readonly #sorter: RadixSorter;
  /** Stretches still to sort: start, end, level, depth, and 1 if their words have been read. */
  readonly #pending: number[] = [];
  #top = 0;

  constructor(
    private readonly levels: readonly Level[],
    rowCount: number,
    keyCount: number,
  ) {
    this.rows = sequence(rowCount);
    this.sharedKeys = new Int32Array(rowCount).fill(keyCount).fill(-1, 0, 1);
    this.#sorter = new RadixSorter(this.rows);
    if (levels.length > 0) this.#defer(0, rowCount, 0, 0, 0);
  }

  /** Does some of the work, and tells whether any is left. */
  advance(): boolean {
    const pending = this.#pending;
    for (let done = 0; this.#top > 0 && done < ROWS_BETWEEN_PAUSES;) {
      const top = (this.#top -= 5);
      const [start, end] = [pending[top], pending[top + 1]];
      this.#sortStretch(start, end, pending[top + 2], pending[top + 3], pending[top + 4] === 1);
      done += end - start;
    }
    return this.#top > 0;
  }

  #sortStretch(start: number, end: number, index: number, depth: number, isRead: boolean): void {
    const { rows, words } = this.#sorter;
    const level = this.levels[index];
    if (level.validity !== null && level.validity[rows[start]] === 0) {
      if (index + 1 < this.levels.length) this.#defer(start, end, index + 1, 0, 0);
      return;
    }
    if (!isRead) level.words.read(rows, start, end, depth, level.inversion, words);
    if (end - start <= MOST_ROWS_IN_CACHE) {
      this.#sorter.sort(start, end);
    } else {
      if (!isRead) return this.#defer(start, end, index, depth, 1);
      const ends = this.#sorter.split(start, end);
      if (ends) return this.#deferDigits(start, ends, index, depth);
    }
    this.#deferTies(start, end, index, depth);
  }

  #deferDigits(start: number, ends: Int32Array, index: number, depth: number): void {
    let first = start;
    for (const end of ends) {
      if (first > start && first < end) this.sharedKeys[first] = this.levels[index].key;
      this.#defer(first, end, index, depth, 1);
      first = end;
    }
  }

  #deferTies(start: number, end: number, index: number, depth: number): void {
    const { words } = this.#sorter;
    const level = this.levels[index];
    for (let first = start, at = start + 1; at <= end; at++) {
      if (at < end && words[at] === words[first]) continue;
      if (at < end) this.sharedKeys[at] = level.key;
      if (at - first > 1) {
        if (level.words.continues(words[first] ^ level.inversion, depth))
          this.#defer(first, at, index, depth + 1, 0);
        else if (index + 1 < this.levels.length) this.#defer(first, at, index + 1, 0, 0);
      }
      first = at;
    }
  }

  #defer(start: number, end: number, index: number, depth: number, isRead: 0 | 1): void {
    if (end - start < 2) return;
    const pending = this.#pending;
    pending[this.#top++] = start;
    pending[this.#top++] = end;
    pending[this.#top++] = index;
    pending[this.#top++] = depth;
    pending[this.#top++] = isRead;
  }
}

function levelsOf(
  batch: Batch,
  { position, ascending, nullsFirst }: OrderKey,
  key: number,
): Level[] {
  const vector = flatten(batch.columns[position]);
  const { validity } = vector;
  const value = { key, words: sortWordsOf(vector), inversion: ascending ? 0 : -1, validity };
  if (validity === null) return [value];
  return [{ key, words: oneWord(validity), inversion: nullsFirst ? 0 : -1, validity: null }, value];
}
