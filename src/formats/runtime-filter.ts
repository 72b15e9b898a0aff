/** Late materialization: reading the columns that filters test first, and then only the rows that pass. */
import type { Batch } from '../vector/batch.js';
import { take, takeInt32 } from '../vector/reshape.js';
import type { Vector } from '../vector/vector.js';

/**
 * A test that rows will have to pass after the scan. It is a hint: a source may skip the rows that
 * fail it, and the query tests the others again.
 */
export interface RuntimeFilter {
  /** The columns that it reads, all of which the scan gives. */
  readonly ordinals: readonly number[];
  /** Whether to use it on the next rows. One that has been of little use rests for a while. */
  isWorthTrying(): boolean;
  /** The ascending positions of the rows that may pass, or `undefined` to keep all. */
  select(batch: Batch): Int32Array | undefined;
}

/** Gives a column's values in the rows at some ascending positions, or in all. */
export type ColumnSource = (ordinal: number, rows: Int32Array | undefined) => Promise<Vector>;

/** `candidates` are the only rows that can pass, where the source knows that. */
export async function readThrough(
  runtimeFilters: readonly RuntimeFilter[],
  ordinals: readonly number[],
  total: number,
  source: ColumnSource,
  candidates?: Int32Array,
): Promise<Batch> {
  const known = new Map<number, Vector>();
  let rows = candidates;

  async function read(wanted: readonly number[]): Promise<Batch> {
    const missing = [...new Set(wanted)].filter((ordinal) => !known.has(ordinal));
    await Promise.all(missing.map(async (at) => known.set(at, await source(at, rows))));
    const columns = wanted.map((ordinal) => known.get(ordinal) as Vector);
    return { columns, rowCount: rows?.length ?? total };
  }

  for (const filter of runtimeFilters) {
    if (rows?.length === 0) break;
    const kept = filter.isWorthTrying() && filter.select(await read(filter.ordinals));
    if (!kept) continue;
    for (const [ordinal, vector] of known) known.set(ordinal, take(vector, kept));
    rows = rows ? takeInt32(rows, kept) : kept;
  }
  return read(ordinals);
}
