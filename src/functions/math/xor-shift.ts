import type { Exact } from '../../types/exact.js';
import * as murmur3 from '../hash/murmur3.js';

/** The seed that Scala gives MurmurHash3 for an array. */
const ARRAY_SEED = 0x3c074a61;

/**
 * Marsaglia's 64-bit xorshift generator, with the shifts (21, 35, 4) and the hashed seed that give
 * the numbers of Spark's first partition. The state is two 32-bit words, to stay clear of BigInt.
 */
export class XorShift {
  #high: number;
  #low: number;
  #spareGaussian: number | undefined;

  constructor(seed: Exact) {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setBigInt64(0, BigInt(seed));
    this.#low = murmur3.bytes(bytes, ARRAY_SEED);
    this.#high = murmur3.bytes(bytes, this.#low);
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
