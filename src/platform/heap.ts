/** V8 ends the process when its heap is full, and so does the system when memory is. A query gives up before. */
import { SparkError } from '../errors/spark-error.js';
import { runtime } from './index.js';

/** Past this share of its heap, V8 gives up after a few collections that free little. */
const FULLEST = 0.8;
/** Garbage is collected only this far past a share, so that some work gets done between two times. */
const MARGIN = 0.05;
const BYTES_BETWEEN_CHECKS = 2 ** 20;
const ITEMS_BETWEEN_CHECKS = 2 ** 10;
/** For each item: an array grows by half, and a hash table doubles. */
const GROWTH_BYTES = { array: 12, table: 56 };

let uncheckedBytes = 0;

/** Whether live data and some more bytes would fill more than this share of JavaScript's heap. */
export function heapExceeds(share: number, moreBytes = 0): boolean {
  return exceeds(share, () => runtime.heapShare(moreBytes));
}

function exceeds(share: number, measure: () => number): boolean {
  if (measure() <= share + MARGIN) return false;
  runtime.collectGarbage?.();
  return measure() > share;
}

/** Fails unless JavaScript's heap has room for this many more bytes. */
export function checkHeap(
  moreBytes = 0,
  advice = 'Hold fewer rows or smaller values at once',
): void {
  if (!heapExceeds(FULLEST, moreBytes)) return;
  const message = `JavaScript's heap is nearly full. ${advice}, or start Node with a larger --max-old-space-size.`;
  throw new SparkError('UNABLE_TO_ACQUIRE_MEMORY', message);
}

/** As `checkHeap`, and cheap enough to precede every allocation: small ones are checked together. */
export function claimHeap(bytes: number): void {
  uncheckedBytes += bytes;
  if (uncheckedBytes < BYTES_BETWEEN_CHECKS) return;
  uncheckedBytes = 0;
  checkHeap(bytes);
}

/** For a loop that keeps something of unknown size for each item, and has come to this index. */
export function checkHeapAt(index: number): void {
  if (index % ITEMS_BETWEEN_CHECKS === ITEMS_BETWEEN_CHECKS - 1) checkHeap();
}

/** For an array, a `Map` or a `Set` that has just come to this size. Each grows by being copied. */
export function checkGrowth(size: number, kind: keyof typeof GROWTH_BYTES): void {
  if (size % ITEMS_BETWEEN_CHECKS === 0) checkHeap(size * GROWTH_BYTES[kind]);
}

/** `items.map(convert)`, for an array that may be so long that its results fill the heap. */
export function mapWithinHeap<Item, Result>(
  items: readonly Item[],
  convert: (item: Item, index: number) => Result,
): Result[] {
  if (items.length < ITEMS_BETWEEN_CHECKS) return items.map(convert);
  claimHeap(8 * items.length);
  return items.map((item, index) => (checkHeapAt(index), convert(item, index)));
}

/** `texts.join(separator)`, which copies them all, though they may be one text many times. */
export function joinWithinHeap(texts: readonly string[], separator: string): string {
  let length = 0;
  for (let at = 0; at < texts.length; at++) length += texts[at].length + separator.length;
  claimHeap(2 * length);
  return texts.join(separator);
}

/** Fails unless the machine has room for this many more bytes, in the heap or in typed arrays. */
export function checkMachineMemory(moreBytes = 0): void {
  if (runtime.residentMemory() + moreBytes <= FULLEST * runtime.memory) return;
  if (!exceeds(FULLEST, () => (runtime.memoryInUse() + moreBytes) / runtime.memory)) return;
  const message =
    "The machine's memory is nearly full. Hold fewer rows at once, drop some caches, or set a smaller kindling.memoryLimit.";
  throw new SparkError('UNABLE_TO_ACQUIRE_MEMORY', message);
}
