import type { ColumnProfile, ValueRange } from '../../logical/estimate.js';

export function guessedProfile(rowCount: number): ColumnProfile {
  return { distinct: Math.max(1, rowCount), isGuess: true };
}

/**
 * One pair of rows in this many has equal keys. That is the larger number of distinct values,
 * unless it is a guess and the column could be a foreign key to the other.
 */
export function joinDomain(first: ColumnProfile, second: ColumnProfile): number {
  const [smaller, larger] = first.distinct <= second.distinct ? [first, second] : [second, first];
  const width = ({ low, high }: ValueRange): number => high - low;
  const spansSameValues =
    !larger.range || (!!smaller.range && width(smaller.range) >= 0.9 * width(larger.range));
  return larger.isGuess && spansSameValues ? smaller.distinct : larger.distinct;
}

/**
 * The same for several keys at once. Their values go together, as in a composite primary key, so
 * there are no more combinations than the smaller table has rows.
 */
export function compositeDomain(domains: readonly number[], smallerTableRows: number): number {
  const independent = domains.reduce((product, domain) => product * domain, 1);
  return Math.max(...domains, Math.min(independent, smallerTableRows), 1);
}
