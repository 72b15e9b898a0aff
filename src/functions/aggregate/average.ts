import { SparkError } from '../../errors/spark-error.js';
import {
  type DataType,
  DAY_TIME_INTERVAL,
  type DecimalType,
  DOUBLE,
  typeSql,
  YEAR_MONTH_INTERVAL,
} from '../../types/data-type.js';
import {
  boundedDecimalType,
  divideRounded,
  fitsPrecision,
  parseDecimal,
  powerOfTen,
  rescale,
} from '../../types/decimal.js';
import { type Exact, multiplyExact } from '../../types/exact.js';
import { type Accumulator, aggregate, type BoundCall, type CallSite } from '../declaration.js';
import { grown, NO_SLOTS } from './group-state.js';
import {
  addToDoubleTotal,
  addToExactTotal,
  exactTotal,
  exactTotalType,
  fitsTotalType,
  newTotals,
  overflowed,
  type OverflowPolicy,
  reserveTotals,
  SUMMABLE,
  type Totals,
} from './totals.js';

const EXTRA_DIGITS = 4;
const DOUBLE_DIGITS = 15;

function averageType({ types: [type] }: CallSite): DataType {
  switch (type.kind) {
    case 'decimal':
      return boundedDecimalType(type.precision + EXTRA_DIGITS, type.scale + EXTRA_DIGITS);
    case 'yearMonthInterval':
      return YEAR_MONTH_INTERVAL;
    case 'dayTimeInterval':
      return DAY_TIME_INTERVAL;
    default:
      return DOUBLE;
  }
}

interface Averages {
  readonly totals: Totals;
  counts: Float64Array;
}

function reserveAverages(state: Averages, capacity: number): void {
  reserveTotals(state.totals, capacity);
  state.counts = grown(state.counts, capacity);
}

/** Spark totals integers as doubles here, so their average cannot overflow. */
function doubleAverage(): Accumulator<Averages> {
  const totals = newTotals();
  const state = { totals, counts: NO_SLOTS };
  return {
    state,
    reserve: (capacity) => reserveAverages(state, capacity),
    add(group, value: Exact) {
      addToDoubleTotal(totals, group, Number(value));
      state.counts[group]++;
    },
    merge(group, source, sourceGroup) {
      addToDoubleTotal(totals, group, source.totals.slots[sourceGroup]);
      state.counts[group] += source.counts[sourceGroup];
    },
    result: (group) => (state.counts[group] > 0 ? totals.slots[group] / state.counts[group] : null),
  };
}

type Division = (total: Exact, count: number) => Exact | null;

function exactAverage(divide: Division): Accumulator<Averages> {
  const totals = newTotals();
  const state = { totals, counts: NO_SLOTS };
  return {
    state,
    reserve: (capacity) => reserveAverages(state, capacity),
    add(group, value: Exact) {
      addToExactTotal(totals, group, value);
      state.counts[group]++;
    },
    merge(group, source, sourceGroup) {
      addToExactTotal(totals, group, exactTotal(source.totals, sourceGroup));
      state.counts[group] += source.counts[sourceGroup];
    },
    result: (group) =>
      state.counts[group] > 0 ? divide(exactTotal(totals, group), state.counts[group]) : null,
  };
}

/** Spark averages short decimals as doubles, and that decides which way a tie rounds. */
function shortDecimalDivision(input: DecimalType, result: DecimalType): Division {
  const unit = Number(powerOfTen(input.scale));
  return (total, count) => {
    const quotient = parseDecimal(String(Number(total) / count / unit));
    return quotient ? rescale(quotient.unscaled, quotient.scale, result.scale) : null;
  };
}

function decimalDivision(input: DecimalType, result: DecimalType, fails: boolean): Division {
  if (result.precision <= DOUBLE_DIGITS) return shortDecimalDivision(input, result);
  const shift = powerOfTen(result.scale - input.scale);
  return (total, count) => {
    const quotient = divideRounded(multiplyExact(total, shift), count);
    if (fitsPrecision(quotient, result.precision)) return quotient;
    if (!fails) return null;
    throw new SparkError(
      'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION',
      `The average does not fit in ${typeSql(result)}. To get NULL instead, use \`try_avg\`.`,
    );
  };
}

function bindAverage(call: BoundCall, policy: OverflowPolicy): Accumulator {
  if (call.type.kind === 'double') return doubleAverage();
  const [input] = call.types;
  const totalType = exactTotalType(input);
  const divide: Division =
    input.kind === 'decimal' && call.type.kind === 'decimal'
      ? decimalDivision(input, call.type, policy === 'session' && call.settings.ansi)
      : divideRounded;
  return exactAverage((total, count) =>
    fitsTotalType(total, totalType) ? divide(total, count) : overflowed(call, policy),
  );
}

const average = aggregate({
  names: ['avg', 'mean'],
  parameters: [{ name: 'expr', type: SUMMABLE }],
  returns: averageType,
  doc: 'The mean of the values. That of decimals has four more digits after the point.',
  examples: [
    ['SELECT avg(x) FROM VALUES (1), (2), (NULL) t(x)', '1.5'],
    ['SELECT avg(x) FROM VALUES (1.0), (2.0), (2.0) t(x)', '1.66667'],
  ],
  bind: (call) => bindAverage(call, 'session'),
});

const tryAverage = aggregate({
  names: ['try_avg'],
  parameters: average.parameters,
  returns: averageType,
  doc: 'Like `avg`, but NULL when the total or the mean overflows.',
  examples: [
    ['SELECT try_avg(x) FROM VALUES (INTERVAL 2147483647 MONTH), (INTERVAL 1 MONTH) t(x)', 'NULL'],
  ],
  bind: (call) => bindAverage(call, 'null'),
});

export const averageFunctions = [average, tryAverage];
