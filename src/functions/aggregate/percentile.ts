/** Exact percentiles, from the number of times that each value occurs. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { checkGrowth } from '../../platform/heap.js';
import { setting } from '../../settings/settings.js';
import { compareDoubles } from '../../types/compare.js';
import {
  arrayType,
  BIGINT,
  type DataType,
  DAY_TIME_INTERVAL,
  DOUBLE,
  YEAR_MONTH_INTERVAL,
} from '../../types/data-type.js';
import { decimalToDouble } from '../../types/decimal.js';
import { type Exact, MAX_INT64, toExact } from '../../types/exact.js';
import type { Value } from '../../types/value.js';
import type { Behavior } from '../behavior.js';
import { requireType } from '../coercion/implicit.js';
import {
  type Accumulator,
  aggregate,
  type AggregateFunction,
  type CallSite,
  type Parameter,
} from '../declaration.js';
import { accumulatorOf } from './group-state.js';
import { SUMMABLE } from './totals.js';
import { oneKeyText, requireOneKey } from './within-group.js';

type Counts = Map<number, number>;
type Fractions = number | readonly number[];

/** Finds a percentile of `size` sorted values, which `at` reads by position from zero. */
type Method = (fraction: number, size: number, at: (position: number) => number) => number;

const interpolated: Method = (fraction, size, at) => {
  const position = (size - 1) * fraction;
  const [below, above] = [Math.floor(position), Math.ceil(position)];
  const [low, high] = [at(below), at(above)];
  return low === high || below === above
    ? low
    : (above - position) * low + (position - below) * high;
};

const nearestRank: Method = (fraction, size, at) => at(Math.max(Math.ceil(size * fraction) - 1, 0));

const roundedDown: Method = (fraction, size, at) => at(Math.floor((size - 1) * fraction));

interface Request {
  readonly input: DataType;
  readonly fractions: Fractions;
  readonly method: Method;
  readonly descending?: boolean;
}

function resultType(input: DataType, fractions: Fractions): DataType {
  if (typeof fractions !== 'number') return arrayType(resultType(input, 0), false);
  if (input.kind === 'yearMonthInterval') return YEAR_MONTH_INTERVAL;
  return input.kind === 'dayTimeInterval' ? DAY_TIME_INTERVAL : DOUBLE;
}

export function fractionsOf(call: CallSite, index: number): Fractions {
  const fractions = call.constant(index);
  if (fractions === null) {
    const message = `The percentage of \`${call.name}\` cannot be NULL.`;
    throw new SparkError('DATATYPE_MISMATCH.UNEXPECTED_NULL', message);
  }
  if ([fractions].flat().every((each) => typeof each === 'number' && each >= 0 && each <= 1)) {
    return fractions as Fractions;
  }
  const message = `The percentage of \`${call.name}\` must be from 0 to 1.`;
  throw new SparkError('DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE', message);
}

function tally(counts: Counts, value: number, times: number): void {
  if (!(times > 0)) return;
  const before = counts.get(value);
  counts.set(value, (before ?? 0) + times);
  if (before === undefined) checkGrowth(counts.size, 'table');
}

function percentilesOf(counts: Counts, request: Request): Value {
  const { input, fractions, method, descending } = request;
  if (counts.size === 0 || (typeof fractions !== 'number' && fractions.length === 0)) return null;
  const sorted = [...counts].sort(([a], [b]) => compareDoubles(a, b));
  if (descending) sorted.reverse();
  let size = 0;
  const ends = sorted.map(([, times]) => (size += times));
  const at = (position: number): number => sorted[ends.findIndex((end) => end > position)][0];
  const isInterval = resultType(input, 0).kind !== 'double';
  const percentile = (fraction: number): Value => {
    const found = method(fraction, size, at);
    return isInterval ? truncated(found) : found;
  };
  return typeof fractions === 'number' ? percentile(fractions) : fractions.map(percentile);
}

export function truncated(length: number): Exact {
  const whole = BigInt(Math.trunc(length));
  return toExact(whole > MAX_INT64 ? MAX_INT64 : whole);
}

/** `read` picks the value, and how many times it counts, from a row's arguments. */
function accumulator(
  request: Request,
  read: (...operands: Exact[]) => readonly [value: Exact, times: Exact],
): Accumulator {
  const { input } = request;
  return accumulatorOf<Counts>({
    empty: () => new Map(),
    add(counts, ...operands: Exact[]) {
      const [value, times] = read(...operands);
      if (times < 0) {
        const message = `A frequency cannot be negative, and one is ${times}.`;
        throw new SparkError('NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION', message);
      }
      const number = input.kind === 'decimal' ? decimalToDouble(value, input.scale) : Number(value);
      tally(counts, number, Number(times));
    },
    merge: (counts, later) => later.forEach((times, value) => tally(counts, value, times)),
    result: (counts) => percentilesOf(counts, request),
  });
}

const VALUE: Parameter = { name: 'col', type: SUMMABLE };
export const PERCENTAGE: Parameter = {
  name: 'percentage',
  type: [DOUBLE, arrayType(DOUBLE)],
  constant: true,
};

function overSortKey(methodOf: (call: CallSite) => Method): Behavior<AggregateFunction> {
  return {
    parameters: [PERCENTAGE],
    withinGroup: 'required',
    coerce(call) {
      requireOneKey(call);
      return call.arguments.with(1, requireType(call, 1, SUMMABLE));
    },
    returns: (call) => resultType(call.types[1], fractionsOf(call, 0)),
    display: ([percentage, key], { name, orderings }) =>
      `${name}(${percentage}) ${oneKeyText(key, !orderings[0].ascending)}`,
    bind: (call) =>
      accumulator(
        {
          input: call.types[1],
          fractions: fractionsOf(call, 0),
          method: methodOf(call),
          descending: !call.orderings[0].ascending,
        },
        (_, value) => [value, 1],
      ),
  };
}

const ROWS = 'FROM VALUES (1), (3), (NULL), (4), (8) t(x)';

export const percentileFunctions = [
  aggregate({
    names: ['percentile'],
    parameters: [
      VALUE,
      PERCENTAGE,
      { name: 'frequency', type: 'integral', default: literal(1, BIGINT) },
    ],
    returns: (call) => resultType(call.types[0], fractionsOf(call, 1)),
    doc: 'The interpolated percentile, or an array of them. A row counts `frequency` times.',
    examples: [[`SELECT percentile(x, array(0.25, 1)) ${ROWS}`, '[2.5,8.0]']],
    bind: (call) =>
      accumulator(
        { input: call.types[0], fractions: fractionsOf(call, 1), method: interpolated },
        (value, _, times) => [value, times],
      ),
  }),
  aggregate({
    names: ['median'],
    parameters: [VALUE],
    returns: ({ types }) => resultType(types[0], 0.5),
    doc: 'The middle value, or the mean of the two in the middle.',
    examples: [[`SELECT median(x) ${ROWS}`, '3.5']],
    bind: ({ types: [input] }) =>
      accumulator({ input, fractions: 0.5, method: interpolated }, (value) => [value, 1]),
  }),
  aggregate({
    names: ['percentile_cont'],
    doc: 'The interpolated percentile of the sort key.',
    examples: [[`SELECT percentile_cont(0.25) WITHIN GROUP (ORDER BY x DESC) ${ROWS}`, '5.0']],
    ...overSortKey(() => interpolated),
  }),
  aggregate({
    names: ['percentile_disc'],
    doc: 'The first sort key by which that share of the rows has been reached.',
    examples: [[`SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY x) ${ROWS}`, '3.0']],
    ...overSortKey(({ settings }) =>
      setting(settings, 'spark.sql.legacy.percentileDiscCalculation') ? roundedDown : nearestRank,
    ),
  }),
];
