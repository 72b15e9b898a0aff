import type { Exact } from '../../types/exact.js';

/** The seed that Scala gives MurmurHash3 for an array. */
const ARRAY_SEED = 0x3c074a61;

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** The 32-bit MurmurHash3 of eight bytes. */
function murmur3(bytes: DataView, seed: number): number {
  let hash = seed;
  for (const offset of [0, 4]) {
    const block = Math.imul(bytes.getInt32(offset, true), 0xcc9e2d51);
    hash ^= Math.imul(rotateLeft(block, 15), 0x1b873593);
    hash = (Math.imul(rotateLeft(hash, 13), 5) + 0xe6546b64) | 0;
  }
  hash ^= bytes.byteLength;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/**
 * Marsaglia's 64-bit xorshift generator, with the shifts (21, 35, 4) and the hashed seed that give
 * the numbers of Spark's first partition. The state is two 32-bit words, to stay clear of BigInt.
 */
export class XorShift {
  #high: number;
  #low: number;
  #spareGaussian: number | undefined;

  constructor(seed: Exact) {
    const bytes = new DataView(new ArrayBuffer(8));
    bytes.setBigInt64(0, BigInt(seed));
    this.#low = murmur3(bytes, ARRAY_SEED);
    this.#high = murmur3(bytes, this.#low);
  }

  /** The next 32 random bits. */
  nextInt(): number {
    const high = this.#high ^ ((this.#high << 21) | (this.#low >>> 11));
    const low = this.#low ^ (this.#low << 21) ^ (high >>> 3);
    this.#high = high ^ ((high << 4) | (low >>> 28));
    this.#low = low ^ (low << 4);
    return this.#low;
  }

  /** Uniform, from 0 up to but not including 1. */
  nextDouble(): number {
    const upper = this.nextInt() & (2 ** 26 - 1);
    return (upper * 2 ** 27 + (this.nextInt() & (2 ** 27 - 1))) / 2 ** 53;
  }

  /** Standard normal, by the polar method, which makes two numbers at a time. */
  nextGaussian(): number {
    const spare = this.#spareGaussian;
    this.#spareGaussian = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = 2 * this.nextDouble() - 1;
      const y = 2 * this.nextDouble() - 1;
      const square = x * x + y * y;
      if (square === 0 || square >= 1) continue;
      const stretch = Math.sqrt((-2 * Math.log(square)) / square);
      this.#spareGaussian = y * stretch;
      return x * stretch;
    }
  }
}
