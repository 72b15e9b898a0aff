/** Statistics of two variables, in one pass. A row counts only if neither is NULL. */
import { SparkError } from '../../errors/spark-error.js';
import { DOUBLE } from '../../types/data-type.js';
import type { Behavior } from '../behavior.js';
import { aggregate, type AggregateFunction, type BoundCall } from '../declaration.js';
import { accumulatorOf } from './group-state.js';
import { undefinedStatistic } from './moments.js';

/** `xx`, `xy` and `yy` are the sums of those products of the distances from the means. */
export type CoMoments = Record<'count' | 'xMean' | 'yMean' | 'xx' | 'xy' | 'yy', number>;

function addPair(moments: CoMoments, x: number, y: number): void {
  const xDistance = x - moments.xMean;
  const yDistance = y - moments.yMean;
  moments.count++;
  moments.xMean += xDistance / moments.count;
  moments.yMean += yDistance / moments.count;
  moments.xx += xDistance * (x - moments.xMean);
  moments.xy += xDistance * (y - moments.yMean);
  moments.yy += yDistance * (y - moments.yMean);
}

function mergeCoMoments(left: CoMoments, right: CoMoments): void {
  const [m, n] = [left.count, right.count];
  if (m === 0) Object.assign(left, right);
  if (m === 0 || n === 0) return;
  const xDistance = right.xMean - left.xMean;
  const yDistance = right.yMean - left.yMean;
  const xShift = xDistance / (m + n);
  const yShift = yDistance / (m + n);
  left.count += n;
  left.xMean += xShift * n;
  left.yMean += yShift * n;
  left.xx = left.xx + right.xx + xDistance * xShift * m * n;
  left.xy = left.xy + right.xy + xDistance * yShift * m * n;
  left.yy = left.yy + right.yy + yDistance * yShift * m * n;
}

export const CO_MOMENTS = {
  empty: (): CoMoments => ({ count: 0, xMean: 0, yMean: 0, xx: 0, xy: 0, yy: 0 }),
  add: addPair,
  merge: mergeCoMoments,
};

/** A statistic that is NULL for no rows, and undefined for fewer than `fewestRows`. */
function statistic(
  fewestRows: number,
  compute: (moments: CoMoments, call: BoundCall) => number | null,
): Behavior<AggregateFunction> {
  return {
    parameters: [
      { name: 'expr1', type: DOUBLE },
      { name: 'expr2', type: DOUBLE },
    ],
    returns: DOUBLE,
    bind: (call) =>
      accumulatorOf<CoMoments>({
        ...CO_MOMENTS,
        result(moments) {
          if (moments.count === 0) return null;
          return moments.count < fewestRows ? undefinedStatistic(call) : compute(moments, call);
        },
      }),
  };
}

function correlation({ xx, xy, yy }: CoMoments, { settings }: BoundCall): number | null {
  const spread = Math.sqrt(xx * yy);
  if (spread !== 0) return xy / spread;
  if (!settings.ansi) return null;
  throw new SparkError(
    'DIVIDE_BY_ZERO',
    '`corr` divides by zero when an argument never varies. ' +
      'To get NULL instead, set spark.sql.ansi.enabled to false.',
  );
}

const PAIRS = 'VALUES (1, 8), (3, 2) t(x, y)';

export const covarianceFunctions = [
  aggregate({
    names: ['covar_samp'],
    doc: 'The covariance of a sample of pairs.',
    examples: [[`SELECT covar_samp(x, y) FROM ${PAIRS}`, '-6.0']],
    ...statistic(2, ({ count, xy }) => xy / (count - 1)),
  }),
  aggregate({
    names: ['covar_pop'],
    doc: 'The covariance of a whole population of pairs.',
    examples: [[`SELECT covar_pop(x, y) FROM ${PAIRS}`, '-3.0']],
    ...statistic(1, ({ count, xy }) => xy / count),
  }),
  aggregate({
    names: ['corr'],
    doc: "Pearson's coefficient of correlation.",
    examples: [[`SELECT corr(x, y) FROM ${PAIRS}`, '-1.0']],
    ...statistic(2, correlation),
  }),
];
