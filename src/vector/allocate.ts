/**
 * The arrays that queries make by the thousand.
 *
 * V8 starts a full collection after about 8 MB of new `ArrayBuffer`s, however briefly they lived.
 * That takes a core for as long as a small query runs, and drops the optimized code of closures.
 * It does not count shared memory, which also crosses threads with no copy. So arrays of middle size
 * are made there, and V8 is told of them in lumps: by an `ArrayBuffer` that is never touched, and
 * so takes no memory, and that lives as long as the array which completed the lump.
 */
import { runtime } from '../platform/index.js';

const FEWEST_SHARED_BYTES = runtime.startThread ? 2 ** 11 : Infinity;
const MOST_SHARED_BYTES = 2 ** 25;
const LUMP_BYTES = 2 ** 26;

const lumps = new WeakMap<ArrayBufferLike, ArrayBuffer>();
let untoldBytes = 0;
let untoldAdoptedBytes = 0;
/** Since the last lump. */
let leastInUse = 0;

export function newInt32Array(length: number): Int32Array {
  const buffer = sharedBuffer(4 * length);
  return buffer ? new Int32Array(buffer) : new Int32Array(length);
}

export function newFloat64Array(length: number): Float64Array {
  const buffer = sharedBuffer(8 * length);
  return buffer ? new Float64Array(buffer) : new Float64Array(length);
}

/** Fill it with `copyRange`: in shared memory, `set` moves a byte at a time unless both ends are aligned. */
export function newBytes(length: number): Uint8Array {
  const buffer = sharedBuffer(length);
  return buffer ? new Uint8Array(buffer) : new Uint8Array(length);
}

/** For one that this thread has made. */
export function countSharedArray(buffer: SharedArrayBuffer, bytes: number): void {
  if ((untoldBytes += bytes) < LUMP_BYTES) return;
  // While memory in use does not grow, arrays are dying young and need no full collection.
  const inUse = runtime.memoryInUse();
  leastInUse = Math.min(leastInUse, inUse);
  if (inUse - leastInUse >= LUMP_BYTES / 2) {
    lumps.set(buffer, new ArrayBuffer(untoldBytes));
    leastInUse = inUse;
  }
  untoldBytes = 0;
}

/** One from another thread is no part of this one's memory in use, yet is freed only once both let go. */
export function countAdoptedArray(buffer: SharedArrayBuffer, bytes: number): void {
  if ((untoldAdoptedBytes += bytes) < LUMP_BYTES) return;
  lumps.set(buffer, new ArrayBuffer(untoldAdoptedBytes));
  untoldAdoptedBytes = 0;
}

function sharedBuffer(bytes: number): SharedArrayBuffer | undefined {
  if (bytes < FEWEST_SHARED_BYTES || bytes > MOST_SHARED_BYTES) return undefined;
  const buffer = new SharedArrayBuffer(bytes);
  countSharedArray(buffer, bytes);
  return buffer;
}

/** The array itself if other threads can read it, and else a copy that they can. */
export function toShared<Numbers extends Int32Array | Uint8Array>(array: Numbers): Numbers {
  if (array.buffer instanceof SharedArrayBuffer) return array;
  const buffer = new SharedArrayBuffer(array.byteLength);
  countSharedArray(buffer, array.byteLength);
  const copy = array instanceof Int32Array ? new Int32Array(buffer) : new Uint8Array(buffer);
  copy.set(array);
  return copy as Numbers;
}
