/** The order in which Spark's open hash tables give their keys, which decides ties in `mode`. */
import * as murmur3 from '../hash/murmur3.js';

const FIRST_CAPACITY = 64;
const LOAD_FACTOR = 0.7;

/** Adds the entries in turn to a table that probes in growing steps, and lists its slots. */
export function inTableOrder<Entry extends { readonly hashCode: number }>(
  entries: readonly Entry[],
): Entry[] {
  let slots = new Array<Entry | undefined>(FIRST_CAPACITY);
  const place = (entry: Entry): void => {
    const mask = slots.length - 1;
    let at = murmur3.int(entry.hashCode, 0) & mask;
    for (let step = 1; slots[at]; step++) at = (at + step) & mask;
    slots[at] = entry;
  };
  const listed = (): Entry[] => slots.filter((entry) => entry !== undefined);
  entries.forEach((entry, index) => {
    place(entry);
    if (index + 1 <= LOAD_FACTOR * slots.length) return;
    const placed = listed();
    slots = new Array<Entry | undefined>(2 * slots.length);
    placed.forEach(place);
  });
  return listed();
}
