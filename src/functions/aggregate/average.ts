import { SparkError } from '../../errors/spark-error.js';
import {
  BIGINT,
  type DataType,
  DAY_TIME_INTERVAL,
  type DecimalType,
  decimalType,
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
import { nearestDouble } from '../../vector/wide.js';
import {
  type Accumulator,
  aggregate,
  type BoundCall,
  type CallSite,
  type Tally,
} from '../declaration.js';
import { grown, NO_SLOTS } from './group-state.js';
import {
  addToDoubleTotal,
  addToExactTotal,
  exactTotal,
  exactTotalType,
  fitsTotalType,
  overflowed,
  type OverflowPolicy,
  reserveTotals,
  SUMMABLE,
  timestampAsSeconds,
  type Totals,
} from './totals.js';

const EXTRA_DIGITS = 4;
const DOUBLE_DIGITS = 15;

function averageType({ types: [type] }: Pick<CallSite, 'types'>): DataType {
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

interface Averages extends Totals {
  counts: Float64Array;
}

function newAverages(): Averages {
  return { slots: NO_SLOTS, highSlots: NO_SLOTS, carries: new Map(), counts: NO_SLOTS };
}

function reserveAverages(averages: Averages, capacity: number): void {
  reserveTotals(averages, capacity);
  averages.counts = grown(averages.counts, capacity);
}

interface Average extends Accumulator<Averages> {
  add(group: number, value: Exact): void;
}

/** Spark totals integers as doubles here, so their average cannot overflow. */
class DoubleAverage implements Average {
  readonly state: Averages = newAverages();

  reserve(capacity: number): void {
    reserveAverages(this.state, capacity);
  }

  add(group: number, value: Exact): void {
    addToDoubleTotal(this.state, group, Number(value));
    this.state.counts[group]++;
  }

  addWords(group: number, low: number, high: number): void {
    this.add(group, nearestDouble(low, high));
  }

  tally(): Tally {
    return { totals: this.state.slots, counts: this.state.counts };
  }

  merge(group: number, source: Averages, sourceGroup: number): void {
    addToDoubleTotal(this.state, group, source.slots[sourceGroup]);
    this.state.counts[group] += source.counts[sourceGroup];
  }

  result(group: number): number | null {
    const count = this.state.counts[group];
    return count > 0 ? this.state.slots[group] / count : null;
  }
}

type Division = (total: Exact, count: number) => Exact | null;

class ExactAverage implements Average {
  readonly state: Averages = newAverages();

  constructor(private readonly divide: Division) {}

  reserve(capacity: number): void {
    reserveAverages(this.state, capacity);
  }

  add(group: number, value: Exact): void {
    addToExactTotal(this.state, group, value);
    this.state.counts[group]++;
  }

  tally(): Tally {
    return { totals: this.state.slots, counts: this.state.counts };
  }

  merge(group: number, source: Averages, sourceGroup: number): void {
    addToExactTotal(this.state, group, exactTotal(source, sourceGroup));
    this.state.counts[group] += source.counts[sourceGroup];
  }

  result(group: number): Exact | null {
    const count = this.state.counts[group];
    return count > 0 ? this.divide(exactTotal(this.state, group), count) : null;
  }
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

function bindAverage(call: BoundCall, policy: OverflowPolicy): Average {
  if (call.type.kind === 'double') return new DoubleAverage();
  const [input] = call.types;
  const totalType = exactTotalType(input);
  const divide: Division =
    input.kind === 'decimal' && call.type.kind === 'decimal'
      ? decimalDivision(input, call.type, policy === 'session' && call.settings.ansi)
      : divideRounded;
  return new ExactAverage((total, count) =>
    fitsTotalType(total, totalType) ? divide(total, count) : overflowed(call, policy),
  );
}

const average = aggregate({
  names: ['avg', 'mean'],
  parameters: [{ name: 'expr', type: SUMMABLE }],
  coerce: timestampAsSeconds,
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
  coerce: timestampAsSeconds,
  returns: averageType,
  doc: 'Like `avg`, but NULL when the total or the mean overflows.',
  examples: [
    ['SELECT try_avg(x) FROM VALUES (INTERVAL 2147483647 MONTH), (INTERVAL 1 MONTH) t(x)', 'NULL'],
  ],
  bind: (call) => bindAverage(call, 'null'),
});

const averageOfTotals = aggregate({
  names: ['avg_of_totals'],
  internal: true,
  parameters: [
    { name: 'total', type: 'numeric' },
    { name: 'count', type: BIGINT },
  ],
  returns: ({ types: [total] }) => averageType({ types: [valueTypeOf(total)] }),
  doc: 'The `avg` of some groups of values, from the `sum` and the `count` of each.',
  examples: [],
  bind(call) {
    const mean = bindAverage({ ...call, types: [valueTypeOf(call.types[0])] }, 'session');
    return {
      state: mean.state,
      reserve: (capacity) => mean.reserve(capacity),
      add(group, total: Exact, count: number) {
        mean.add(group, total);
        mean.state.counts[group] += count - 1;
      },
      merge: (group, source: Averages, sourceGroup) => mean.merge(group, source, sourceGroup),
      result: (group) => mean.result(group),
    };
  },
});

/** The type of the values whose total, ten digits wider, has this one. */
function valueTypeOf(total: DataType): DataType {
  return total.kind === 'decimal' ? decimalType(total.precision - 10, total.scale) : total;
}

export const averageFunctions = [average, tryAverage, averageOfTotals];
