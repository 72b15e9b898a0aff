/** The least-squares line of `y` over `x`. A row counts only if neither is NULL. */
import { caseWhen, isNull, literal } from '../../logical/build.js';
import { DOUBLE } from '../../types/data-type.js';
import type { Behavior } from '../behavior.js';
import {
  aggregate,
  type AggregateFunction,
  type Parameter,
  rewrite,
  type RewriteFunction,
} from '../declaration.js';
import { CO_MOMENTS, type CoMoments } from './covariance.js';
import { accumulatorOf } from './group-state.js';
import { type Moments, MOMENTS } from './moments.js';

const NUMBERS: readonly Parameter[] = [
  { name: 'y', type: 'numeric' },
  { name: 'x', type: 'numeric' },
];

interface Fit {
  /** Of the leading variable and the other, in that order, on which the last digits depend. */
  readonly pairs: CoMoments;
  readonly leading: Moments;
}

function statistic(
  leader: 'x' | 'y',
  compute: (fit: Fit) => number | null,
): Behavior<AggregateFunction> {
  return {
    parameters: NUMBERS.map(({ name }) => ({ name, type: DOUBLE })),
    returns: DOUBLE,
    bind: () =>
      accumulatorOf<Fit>({
        empty: () => ({ pairs: CO_MOMENTS.empty(), leading: MOMENTS.empty() }),
        add({ pairs, leading }, y: number, x: number) {
          const [first, second] = leader === 'x' ? [x, y] : [y, x];
          CO_MOMENTS.add(pairs, first, second);
          MOMENTS.add(leading, first);
        },
        merge(fit, later) {
          CO_MOMENTS.merge(fit.pairs, later.pairs);
          MOMENTS.merge(fit.leading, later.leading);
        },
        result: (fit) => (fit.pairs.count === 0 ? null : compute(fit)),
      }),
  };
}

function slope({ pairs, leading }: Fit): number | null {
  return leading.second === 0 ? null : pairs.xy / leading.second;
}

function intercept(fit: Fit): number | null {
  const rise = slope(fit);
  return rise === null ? null : fit.pairs.yMean - rise * fit.pairs.xMean;
}

function determination({ pairs: { xx: ySpread, xy, yy: xSpread } }: Fit): number | null {
  if (xSpread === 0) return null;
  if (ySpread === 0) return 1;
  const correlation = xy / Math.sqrt(ySpread * xSpread);
  return correlation * correlation;
}

function meanOf(index: 0 | 1): Behavior<RewriteFunction> {
  return {
    parameters: NUMBERS,
    rewrite({ arguments: operands }, { call }) {
      const value = operands[index];
      const unpaired = isNull(operands[1 - index]);
      return call('avg', caseWhen([[unpaired, literal(null, value.type)]], value));
    },
  };
}

const POINTS = 'FROM VALUES (3, 1), (7, 3), (NULL, 9) t(y, x)';

export const regressionFunctions = [
  rewrite({
    names: ['regr_count'],
    parameters: NUMBERS,
    doc: 'The number of points.',
    examples: [[`SELECT regr_count(y, x) ${POINTS}`, '2']],
    rewrite: ({ arguments: operands }, { call }) => call('count', ...operands),
  }),
  rewrite({
    names: ['regr_avgx'],
    doc: "The mean of the points' `x`.",
    examples: [[`SELECT regr_avgx(y, x) ${POINTS}`, '2.0']],
    ...meanOf(1),
  }),
  rewrite({
    names: ['regr_avgy'],
    doc: "The mean of the points' `y`.",
    examples: [[`SELECT regr_avgy(y, x) ${POINTS}`, '5.0']],
    ...meanOf(0),
  }),
  aggregate({
    names: ['regr_sxx'],
    doc: 'The sum of the squared distances of `x` from its mean.',
    examples: [[`SELECT regr_sxx(y, x) ${POINTS}`, '2.0']],
    ...statistic('x', ({ leading }) => leading.second),
  }),
  aggregate({
    names: ['regr_syy'],
    doc: 'The sum of the squared distances of `y` from its mean.',
    examples: [[`SELECT regr_syy(y, x) ${POINTS}`, '8.0']],
    ...statistic('y', ({ leading }) => leading.second),
  }),
  aggregate({
    names: ['regr_sxy'],
    doc: 'The sum of the products of the distances of `x` and `y` from their means.',
    examples: [[`SELECT regr_sxy(y, x) ${POINTS}`, '4.0']],
    ...statistic('y', ({ pairs }) => pairs.xy),
  }),
  aggregate({
    names: ['regr_slope'],
    doc: 'The slope of the line that best fits the points, or NULL if `x` never varies.',
    examples: [[`SELECT regr_slope(y, x) ${POINTS}`, '2.0']],
    ...statistic('x', slope),
  }),
  aggregate({
    names: ['regr_intercept'],
    doc: 'The `y` at which the line that best fits the points has an `x` of zero.',
    examples: [[`SELECT regr_intercept(y, x) ${POINTS}`, '1.0']],
    ...statistic('x', intercept),
  }),
  aggregate({
    names: ['regr_r2'],
    doc: 'The share of the variance that the line explains.',
    examples: [[`SELECT regr_r2(y, x) ${POINTS}`, '1.0']],
    ...statistic('y', determination),
  }),
];
