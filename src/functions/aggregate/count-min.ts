/** Cormode and Muthukrishnan's count-min sketch, in version 1 of Spark's binary format. */
import type { Exact } from '../../types/exact.js';
import { encodeUtf8 } from '../../types/utf8.js';
import * as murmur3 from '../hash/murmur3.js';
import type { Fold } from './group-state.js';
import { javaRandom, nextBits } from './java-random.js';

const VERSION = 1;
const HEADER_BYTES = 20;
const PRIME = 2n ** 31n - 1n;

/** The state is `depth` rows of `width` counters. Each value adds one to a counter in each row. */
export function countMin(depth: number, width: number, seed: number): Fold<Float64Array> {
  const random = javaRandom(seed);
  const factors = Array.from({ length: depth }, () => BigInt(nextBits(random, 31)));

  function hashesOf(value: Exact | string | Uint8Array): number[] {
    if (typeof value === 'string') return hashesOf(encodeUtf8(value));
    if (typeof value !== 'object') {
      const products = factors.map((factor) => BigInt.asIntN(64, factor * BigInt(value)));
      return products.map((product) => Number((product + (product >> 32n)) & PRIME));
    }
    const first = murmur3.bytes(value, 0);
    const step = murmur3.bytes(value, first);
    return factors.map((_, row) => Math.abs((first + row * step) | 0));
  }

  return {
    empty: () => new Float64Array(depth * width),
    add: (counters, value: Exact | string | Uint8Array) =>
      hashesOf(value).forEach((hash, row) => counters[row * width + (hash % width)]++),
    merge: (counters, later) => later.forEach((count, index) => (counters[index] += count)),
    result(counters) {
      const longs = [...factors, ...counters];
      const view = new DataView(new ArrayBuffer(HEADER_BYTES + 8 * longs.length));
      view.setInt32(0, VERSION);
      view.setBigInt64(4, BigInt(counters.subarray(0, width).reduce((sum, count) => sum + count)));
      view.setInt32(12, depth);
      view.setInt32(16, width);
      longs.forEach((long, index) => view.setBigInt64(HEADER_BYTES + 8 * index, BigInt(long)));
      return new Uint8Array(view.buffer);
    },
  };
}
