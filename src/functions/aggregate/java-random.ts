/** The linear congruential generator that `java.util.Random` is specified to be, as plain data. */
export interface JavaRandom {
  state: bigint;
}

const MULTIPLIER = 0x5deece66dn;

export function javaRandom(seed: number): JavaRandom {
  return { state: BigInt(seed) ^ MULTIPLIER };
}

export function nextBits(random: JavaRandom, count: number): number {
  random.state = BigInt.asUintN(48, random.state * MULTIPLIER + 11n);
  return Number(random.state >> BigInt(48 - count));
}

export function nextDouble(random: JavaRandom): number {
  return (nextBits(random, 26) * 2 ** 27 + nextBits(random, 27)) / 2 ** 53;
}
