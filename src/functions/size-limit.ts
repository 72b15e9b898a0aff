/**
 * Spark lets one value grow to 2 GB. Here that would stall or end the process that hosts the query,
 * so functions that can make a large value from a small one refuse before they allocate it.
 */
import { SparkError } from '../errors/spark-error.js';

/** The most characters, bytes or elements in one value. */
export const VALUE_SIZE_LIMIT = 100_000_000;

export function checkValueSize(size: number, unit: 'characters' | 'bytes' | 'elements'): void {
  if (size <= VALUE_SIZE_LIMIT) return;
  throw new SparkError(
    unit === 'elements' ? 'COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION' : 'INVALID_ARGUMENT',
    `The result would have ${size} ${unit}, and one value can have at most ${VALUE_SIZE_LIMIT}.`,
  );
}
