/**
 * A scan makes megabytes of typed arrays and few other objects, so V8 seldom collects its young
 * generation, where they die. Each new array then takes fresh pages from the system, which costs
 * five times as much as memory that has just been freed.
 */
import { runtime } from './index.js';

/** In milliseconds. */
const LEAST_INTERVAL = 2;
/** Collections get at most about one part in this many of the time. */
const PARTS_OF_TIME = 20;

let nextCollection = 0;

/** For the moment at which a large piece of work has ended, and its arrays are garbage. */
export function freeSpentArrays(): void {
  const start = performance.now();
  if (start < nextCollection) return;
  runtime.collectGarbage?.('minor');
  const end = performance.now();
  nextCollection = end + Math.max(LEAST_INTERVAL, PARTS_OF_TIME * (end - start));
}
