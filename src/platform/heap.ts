import { SparkError } from '../errors/spark-error.js';
import { runtime } from './index.js';

/** V8 ends the process when its heap is full, so a query gives up a little before. */
const FULLEST_HEAP = 0.9;

/** Fails unless JavaScript's heap has room for this many more bytes. */
export function checkHeap(moreBytes: number, advice: string): void {
  if (runtime.heapShare(moreBytes) <= FULLEST_HEAP) return;
  const message = `JavaScript's heap is nearly full. ${advice}, or start Node with a larger --max-old-space-size.`;
  throw new SparkError('UNABLE_TO_ACQUIRE_MEMORY', message);
}
