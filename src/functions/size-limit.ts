/**
 * Spark lets one value grow to 2 GB. Here that would stall or end the process that hosts the query,
 * so functions that can make a large value from a small one refuse before they allocate it.
 */
import { SparkError } from '../errors/spark-error.js';
import { checkHeap } from '../platform/heap.js';

export const MAX_VALUE_SIZE = { characters: 100_000_000, bytes: 100_000_000, elements: 50_000_000 };

/** A growing array holds its old slots and half as many again beside them. */
const HEAP_BYTES = { characters: 2, bytes: 0, elements: 20 };
const BYTES_BETWEEN_HEAP_CHECKS = 2 ** 23;

let uncheckedBytes = 0;

export function checkValueSize(size: number, unit: keyof typeof MAX_VALUE_SIZE): void {
  if (size > MAX_VALUE_SIZE[unit]) {
    throw new SparkError(
      unit === 'elements' ? 'COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION' : 'INVALID_ARGUMENT',
      `The result would have ${size} ${unit}, and one value can have at most ${MAX_VALUE_SIZE[unit]}.`,
    );
  }
  if (size > 0) claimHeap(size * HEAP_BYTES[unit]);
}

/** Values that are each within the limit can fill the heap together, before their batch is done. */
export function claimHeap(bytes: number): void {
  uncheckedBytes += bytes;
  if (uncheckedBytes < BYTES_BETWEEN_HEAP_CHECKS) return;
  uncheckedBytes = 0;
  checkHeap(bytes, 'Large values need a smaller kindling.batchSize. Set that');
}
