/**
 * What the hash tables share: how their slots grow, and how they are read ahead.
 *
 * JavaScript has no prefetch. A table that is too large for the processor's cache is read ahead
 * instead, a few rows at a time, which makes its searches several times faster.
 */

/** The rows that are read ahead together. */
export const LOOK_AHEAD = 128;

/** A table of up to this many slots stays in the cache. */
export const CACHED_SLOTS = 2 ** 15;

const sink = new Int32Array(1);

/** Keeps the compiler from dropping the reads that made `value`. */
export function keepRead(value: number): void {
  sink[0] = value;
}

/** How many times larger a full table becomes. A small one is rebuilt less often, at little cost in room. */
export function growthOf(slots: Int32Array): number {
  return slots.length <= 2 * CACHED_SLOTS ? 4 : 2;
}
