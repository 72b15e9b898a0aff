/** What the aggregates that take WITHIN GROUP (ORDER BY …) share. */
import { SparkError } from '../../errors/spark-error.js';
import type { CallSite } from '../declaration.js';

export function invalidWithinGroup(reason: string, message: string): SparkError {
  return new SparkError(`INVALID_WITHIN_GROUP_EXPRESSION.${reason}`, message);
}

/** For a function whose values are those of its one sort key. */
export function requireOneKey({ name, orderings, distinct }: CallSite): void {
  if (distinct) {
    const message = `\`${name}\` cannot take both DISTINCT and WITHIN GROUP.`;
    throw invalidWithinGroup('DISTINCT_UNSUPPORTED', message);
  }
  if (orderings.length !== 1) {
    throw invalidWithinGroup('WRONG_NUM_ORDERINGS', `\`${name}\` takes exactly one sort key.`);
  }
}

export function oneKeyText(key: string, descending: boolean): string {
  return `WITHIN GROUP (ORDER BY ${key}${descending ? ' DESC' : ''})`;
}
