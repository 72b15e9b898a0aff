/**
 * Statistics of one variable, from its central moments. They are updated in one pass by the
 * formulas of Welford and Pébay, with the operations in Spark's order so that the last digits agree.
 */
import { setting } from '../../settings/settings.js';
import { DOUBLE } from '../../types/data-type.js';
import type { Behavior } from '../behavior.js';
import { aggregate, type AggregateFunction, type CallSite } from '../declaration.js';
import { accumulatorOf } from './group-state.js';

/** `second` to `fourth` are the sums of those powers of the distances from the mean. */
export type Moments = Record<'count' | 'mean' | 'second' | 'third' | 'fourth', number>;

function addValue(moments: Moments, value: number): void {
  const distance = value - moments.mean;
  const shift = distance / ++moments.count;
  const distanceSquared = distance * distance;
  const shiftSquared = shift * shift;
  moments.mean += shift;
  moments.second += distance * (distance - shift);
  moments.third =
    moments.third - 3 * shift * moments.second + distance * (distanceSquared - shiftSquared);
  moments.fourth =
    moments.fourth -
    4 * shift * moments.third -
    6 * shiftSquared * moments.second +
    distance * (distance * distanceSquared - shift * shiftSquared);
}

function mergeMoments(left: Moments, right: Moments): void {
  const [m, n] = [left.count, right.count];
  if (m === 0) Object.assign(left, right);
  if (m === 0 || n === 0) return;
  const distance = right.mean - left.mean;
  const shift = distance / (m + n);
  // Each moment needs the lower ones as they were, so the highest goes first.
  left.fourth +=
    right.fourth +
    shift ** 3 * distance * m * n * (m * m - m * n + n * n) +
    6 * shift ** 2 * (m * m * right.second + n * n * left.second) +
    4 * shift * (m * right.third - n * left.third);
  left.third +=
    right.third +
    shift ** 2 * distance * m * n * (m - n) +
    3 * shift * (m * right.second - n * left.second);
  left.second = left.second + right.second + distance * shift * m * n;
  left.mean += shift * n;
  left.count += n;
}

export const MOMENTS = {
  empty: (): Moments => ({ count: 0, mean: 0, second: 0, third: 0, fourth: 0 }),
  add: addValue,
  merge: mergeMoments,
};

/** What a statistic gives for rows that are too few or too alike, so that it would divide by zero. */
export function undefinedStatistic({ settings }: CallSite): number | null {
  return setting(settings, 'spark.sql.legacy.statisticalAggregate') ? NaN : null;
}

/** A statistic that is NULL for no rows. `compute` gives nothing where it is undefined. */
function statistic(
  fewestRows: number,
  compute: (moments: Moments) => number | undefined,
): Behavior<AggregateFunction> {
  return {
    parameters: [{ name: 'expr', type: DOUBLE }],
    returns: DOUBLE,
    bind: (call) =>
      accumulatorOf<Moments>({
        ...MOMENTS,
        result(moments) {
          if (moments.count === 0) return null;
          const value = moments.count < fewestRows ? undefined : compute(moments);
          return value ?? undefinedStatistic(call);
        },
      }),
  };
}

export const momentFunctions = [
  aggregate({
    names: ['var_samp', 'variance'],
    doc: 'The variance of a sample.',
    examples: [['SELECT var_samp(x) FROM VALUES (2), (4), (9) t(x)', '13.0']],
    ...statistic(2, ({ count, second }) => second / (count - 1)),
  }),
  aggregate({
    names: ['var_pop'],
    doc: 'The variance of a whole population.',
    examples: [['SELECT var_pop(x) FROM VALUES (2), (6) t(x)', '4.0']],
    ...statistic(1, ({ count, second }) => second / count),
  }),
  aggregate({
    names: ['stddev_samp', 'stddev', 'std'],
    doc: 'The standard deviation of a sample.',
    examples: [['SELECT stddev(x) FROM VALUES (2), (4), (9) t(x)', '3.605551275463989']],
    ...statistic(2, ({ count, second }) => Math.sqrt(second / (count - 1))),
  }),
  aggregate({
    names: ['stddev_pop'],
    doc: 'The standard deviation of a whole population.',
    examples: [['SELECT stddev_pop(x) FROM VALUES (2), (6) t(x)', '2.0']],
    ...statistic(1, ({ count, second }) => Math.sqrt(second / count)),
  }),
  aggregate({
    names: ['skewness'],
    doc: 'The skewness of a population, or NULL if its values are all equal.',
    examples: [['SELECT round(skewness(x), 4) FROM VALUES (2), (4), (9) t(x)', '0.4703']],
    ...statistic(1, ({ count, second, third }) =>
      second === 0 ? undefined : (Math.sqrt(count) * third) / Math.sqrt(second * second * second),
    ),
  }),
  aggregate({
    names: ['kurtosis'],
    doc: 'The excess kurtosis of a population, or NULL if its values are all equal.',
    examples: [['SELECT kurtosis(x) FROM VALUES (2), (6) t(x)', '-2.0']],
    ...statistic(1, ({ count, second, fourth }) =>
      second === 0 ? undefined : (count * fourth) / (second * second) - 3,
    ),
  }),
];
