/** Counts how deep the resolution has gone, across views and functions too, and stops it in time. */
import { MAX_NESTING, nestsTooDeeply } from '../errors/limits.js';

/** Resolution is synchronous, so one count serves every session. */
let depth = 0;

export function deeper<Result>(levels: number, resolve: () => Result): Result {
  const outside = depth;
  if (outside + levels > MAX_NESTING) throw nestsTooDeeply();
  depth += levels;
  try {
    return resolve();
  } finally {
    depth = outside;
  }
}
