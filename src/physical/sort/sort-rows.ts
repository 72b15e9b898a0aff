import { type Batch, sequence } from '../../vector/batch.js';
import { flatten } from '../../vector/reshape.js';
import type { Validity } from '../../vector/vector.js';
import type { OrderKey } from '../plan.js';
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

/**
 * Sorts by the first word of the first key, then each run of ties by the next word, and so on.
 * Later keys are read only for the rows that need them, and no comparator is ever called.
 */
export function sortRows(batch: Batch, keys: readonly OrderKey[]): SortedRows {
  const levels = keys.flatMap((key, index) => levelsOf(batch, key, index));
  const sorter = new RadixSorter(sequence(batch.rowCount));
  const { rows, words } = sorter;
  const sharedKeys = new Int32Array(rows.length).fill(keys.length).fill(-1, 0, 1);

  // Stretches still to sort, four numbers each. Long equal strings would overflow the call stack.
  const pending = rows.length > 1 && levels.length > 0 ? [0, rows.length, 0, 0] : [];
  for (let top = pending.length; top > 0;) {
    const depth = pending[--top];
    const index = pending[--top];
    const end = pending[--top];
    const start = pending[--top];
    const level = levels[index];
    const areNull = level.validity !== null && level.validity[rows[start]] === 0;
    for (let at = start; at < end; at++) {
      words[at] = areNull ? 0 : level.words.word(rows[at], depth) ^ level.inversion;
    }
    sorter.sort(start, end);

    for (let first = start, at = start + 1; at <= end; at++) {
      if (at < end && words[at] === words[first]) continue;
      if (at < end) sharedKeys[at] = level.key;
      if (at - first > 1) {
        const deeper = !areNull && level.words.continues(words[first] ^ level.inversion, depth);
        if (deeper || index + 1 < levels.length) {
          pending[top++] = first;
          pending[top++] = at;
          pending[top++] = deeper ? index : index + 1;
          pending[top++] = deeper ? depth + 1 : 0;
        }
      }
      first = at;
    }
  }
  return { rows, sharedKeys };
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
