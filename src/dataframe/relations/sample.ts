/** Random samples. With a seed, the rows are those that Spark picks from a single partition. */
import { randomSeed } from '../../functions/math/random.js';
import type { LiteralTerm } from '../../syntax/expression.js';
import { checkFraction, checkOptions, wrongArgument } from '../arguments.js';
import { doubleTerm, operatorTerm } from '../terms.js';
import { literalOf } from '../values/literal.js';
import type { Build } from './rows.js';

export type Seed = number | bigint;

export interface SampleOptions {
  /** Lets a row be picked more than once, and the fraction be above 1. */
  readonly withReplacement?: boolean;
  readonly seed?: Seed;
}

/**
 * Without a seed one is drawn now, so that every action on the sample sees the same rows.
 * @internal
 */
export function seedTerm(seed: Seed = randomSeed()): LiteralTerm {
  if (typeof seed === 'bigint' || Number.isSafeInteger(seed)) return literalOf(seed);
  throw wrongArgument('A seed', 'a whole number', seed);
}

/** @internal */
export function sampled(fraction: number, options: SampleOptions): Build {
  checkOptions(options);
  const { withReplacement, seed } = options;
  const share = doubleTerm(fraction);
  const start = seedTerm(seed);
  if (!withReplacement) {
    checkFraction('The fraction', fraction);
    const condition = operatorTerm('<', [operatorTerm('rand', [start]), share]);
    return (input) => ({ kind: 'filter', input, condition });
  }
  if (!Number.isFinite(fraction) || fraction < 0) {
    throw wrongArgument('The fraction', 'a number of at least 0', fraction);
  }
  return (input) => ({ kind: 'resample', input, mean: share, seed: start });
}

/**
 * All parts share a seed, and each keeps the rows that draw a number in its own range.
 * @internal
 */
export function splitParts(weights: readonly number[], options: { readonly seed?: Seed }): Build[] {
  checkOptions(options);
  const isWeight = (weight: number) => Number.isFinite(weight) && weight >= 0;
  const isList: boolean = Array.isArray(weights);
  if (!isList || !weights.every(isWeight) || !weights.some((weight) => weight > 0)) {
    throw wrongArgument('The weights', 'numbers of at least 0, not all of them 0', weights);
  }
  const start = seedTerm(options.seed);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  let reached = 0;
  return weights.map((weight) => {
    const lower = reached;
    const upper = (reached += weight / total);
    return (input) => ({ kind: 'split', input, lower, upper, seed: start });
  });
}
