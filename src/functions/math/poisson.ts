/** The draws of a sample with replacement. With a seed, they are Spark's for a single partition. */
import { arrayType, BIGINT, DOUBLE, INT } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { scalar } from '../declaration.js';

const WORDS = 624;
/** From this mean on Spark uses another method, and so its draws differ from these. */
const LARGEST_STEP = 40;

/** Panneton, L'Ecuyer and Matsumoto's generator WELL19937c. */
class Well {
  readonly #state = new Int32Array(WORDS);
  #at = 0;

  constructor(high: number, low: number) {
    const state = this.#state;
    state.set([high, low]);
    for (let at = 2; at < WORDS; at++) {
      state[at] = Math.imul(1812433253, state[at - 2] ^ (state[at - 2] >> 30)) + at;
    }
  }

  /** Uniform, from 0 up to but not including 1. */
  nextDouble(): number {
    return ((this.#nextWord() >>> 6) * 2 ** 26 + (this.#nextWord() >>> 6)) / 2 ** 52;
  }

  #nextWord(): number {
    const state = this.#state;
    const place = (offset: number) => (this.#at + offset) % WORDS;
    const [own, near, middle, far] = [0, 70, 179, 449].map((offset) => state[place(offset)]);
    const oldest = (state[place(WORDS - 1)] & 0x80000000) | (state[place(WORDS - 2)] & 0x7fffffff);
    const first = own ^ (own << 25) ^ near ^ (near >>> 27);
    const second = (middle >>> 9) ^ far ^ (far >>> 1);
    const both = first ^ second;
    let word = oldest ^ first ^ (first << 9) ^ second ^ (second << 21) ^ both ^ (both >>> 21);
    state[this.#at] = both;
    this.#at = place(WORDS - 1);
    state[this.#at] = word;
    word ^= (word << 7) & 0xe46e1700;
    return word ^ ((word << 15) & 0x9b868000);
  }
}

/** The first partition's generator starts from the first two words of Java's `Random`. */
function generatorOf(seed: Exact): Well {
  const multiplier = 0x5deece66dn;
  const advance = (state: bigint) => BigInt.asUintN(48, state * multiplier + 11n);
  const first = advance(BigInt(seed) ^ multiplier);
  const [high, low] = [first, advance(first)].map((state) => Number(state >> 16n) | 0);
  return new Well(low < 0 ? high - 1 : high, low);
}

/** Counts the uniform numbers whose product stays above e^-mean. A large mean goes in steps. */
function draw(mean: number, generator: Well): number {
  let count = 0;
  for (let rest = mean; rest > 0; rest -= LARGEST_STEP) {
    const floor = Math.exp(-Math.min(rest, LARGEST_STEP));
    for (let product = generator.nextDouble(); product >= floor; count++) {
      product *= generator.nextDouble();
    }
  }
  return count;
}

export const poissonCopies = scalar({
  names: ['poisson_copies'],
  internal: true,
  parameters: [
    { name: 'mean', type: DOUBLE, constant: true },
    { name: 'seed', type: BIGINT, constant: true },
  ],
  doc: 'An array of zeros whose length is drawn from a Poisson distribution.',
  examples: [],
  returns: arrayType(INT, false),
  nondeterministic: true,
  bind: (call) => {
    const generator = generatorOf(call.constant(1) as Exact);
    return (mean: number) => new Array<number>(draw(mean, generator)).fill(0);
  },
});
