import type { Exact } from '../../types/exact.js';

const SIZE = 624;
const SHIFT = 397;

function scrambled(word: number, multiplier: number): number {
  return Math.imul(word ^ (word >>> 30), multiplier);
}

/** Matsumoto and Nishimura's MT19937, seeded with the two halves of a 64-bit integer. */
export class MersenneTwister {
  readonly #state = new Int32Array(SIZE);
  #position = 0;

  constructor(seed: Exact) {
    const state = this.#state;
    const key = [BigInt(seed) >> 32n, BigInt(seed)].map((half) => Number(BigInt.asIntN(32, half)));
    state[0] = 19650218;
    for (let at = 1; at < SIZE; at++) state[at] = scrambled(state[at - 1], 1812433253) + at;
    for (let round = 0; round < 2 * SIZE - 1; round++) {
      const at = 1 + (round % (SIZE - 1));
      state[at] =
        round < SIZE
          ? (state[at] ^ scrambled(state[at - 1], 1664525)) + key[round % 2] + (round % 2)
          : (state[at] ^ scrambled(state[at - 1], 1566083941)) - at;
      if (at === SIZE - 1) state[0] = state[at];
    }
    state[0] = 1 << 31;
  }

  /** The next 32 random bits. */
  nextInt(): number {
    const state = this.#state;
    const at = this.#position;
    this.#position = (at + 1) % SIZE;
    const joined = (state[at] & (1 << 31)) | (state[this.#position] & 0x7fffffff);
    state[at] = state[(at + SHIFT) % SIZE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    let word = state[at] ^ (state[at] >>> 11);
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return word ^ (word >>> 18);
  }

  /** Uniform from 0 up to but not including `bound`, drawn as Java's generators draw it. */
  nextBelow(bound: number): number {
    for (;;) {
      const bits = this.nextInt() >>> 1;
      if ((bound & (bound - 1)) === 0) return Math.floor(bits / (2 ** 31 / bound));
      if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
    }
  }
}
