/** Divides rows into ranges of a sort key, which can be sorted apart. */
import { type Batch, sequence } from '../../../vector/batch.js';
import { flatten } from '../../../vector/reshape.js';
import type { OrderKey } from '../../plan.js';
import { PART_COUNT } from '../memory/partitions.js';
import { type SortWords, sortWordsOf } from './sort-words.js';

const SAMPLE_SIZE = 32 * PART_COUNT;
/** Text can start alike in every row. This many words of that are looked past. */
const DEEPEST_WORD = 32;

/** The partition of each row. They have about as many rows each, unless many rows start alike. */
export function rangesOfKey(
  batch: Batch,
  { position, ascending, nullsFirst }: OrderKey,
): Uint8Array {
  const vector = flatten(batch.columns[position]);
  const { validity, length } = vector;
  const rows = validity ? sequence(length).filter((row) => validity[row] !== 0) : sequence(length);
  const parts = new Uint8Array(length).fill(nullsFirst ? 0 : PART_COUNT - 1);
  if (rows.length === 0) return parts;
  const words = firstVaryingWords(sortWordsOf(vector), rows, ascending ? 0 : -1);
  const sample = Uint32Array.from(
    { length: SAMPLE_SIZE },
    (_, at) => words[Math.floor((at * rows.length) / SAMPLE_SIZE)],
  ).sort();
  const starts = sample.filter((_, at) => at % (SAMPLE_SIZE / PART_COUNT) === 0);
  for (let at = 0; at < rows.length; at++) {
    let part = 0;
    for (let step = PART_COUNT >> 1; step > 0; step >>= 1)
      part += step & -+(words[at] >= starts[part + step]);
    parts[rows[at]] = part;
  }
  return parts;
}

function firstVaryingWords(source: SortWords, rows: Int32Array, inversion: number): Uint32Array {
  const words = new Uint32Array(rows.length);
  for (let depth = 0; ; depth++) {
    source.read(rows, 0, rows.length, depth, inversion, words);
    const hasMore = depth < DEEPEST_WORD && source.continues(words[0] ^ inversion, depth);
    if (!hasMore || words.some((word) => word !== words[0])) return words;
  }
}
