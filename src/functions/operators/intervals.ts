/** Arithmetic whose result is an interval. SQL's intervals fail on overflow in both ANSI modes. */
import { SparkError } from '../../errors/spark-error.js';
import { MICROS_PER_DAY } from '../../types/calendar.js';
import {
  BIGINT,
  CALENDAR_INTERVAL,
  type DataType,
  DAY_TIME_INTERVAL,
  DOUBLE,
  INT,
  isFloating,
  typeSql,
  YEAR_MONTH_INTERVAL,
} from '../../types/data-type.js';
import { divideRounded, powerOfTen } from '../../types/decimal.js';
import { type Exact, multiplyExact, toExact } from '../../types/exact.js';
import type { CalendarInterval } from '../../types/value.js';
import {
  type Body,
  type BoundCall,
  type CallSite,
  type Implementation,
  type ParameterType,
  scalar,
} from '../declaration.js';
import { onOverflow } from './failure.js';
import { integerFitter, type IntegerOperation } from './integers.js';
import { infix } from './operands.js';

export const NUMBER_OR_INTERVAL: ParameterType = [
  'numeric',
  'dayTimeInterval',
  'yearMonthInterval',
  CALENDAR_INTERVAL,
];

function intervalOverflow(type: DataType): never {
  throw new SparkError(
    'INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION',
    `The result does not fit in ${typeSql(type)}. Use try_add or its kin to get NULL instead.`,
  );
}

function intervalDividedByZero(): never {
  const message = 'An interval cannot be divided by zero. Use try_divide to get NULL instead.';
  throw new SparkError('INTERVAL_DIVIDED_BY_ZERO', message);
}

function intervalFitter(type: DataType): (value: Exact) => Exact | null {
  return integerFitter(type, () => intervalOverflow(type));
}

/** Makes a calendar interval, whose parts wrap around with ANSI off, as integers do. */
export function calendarIntervalMaker({
  settings,
}: CallSite): (months: Exact, days: Exact, microseconds: Exact) => CalendarInterval {
  const overflow = settings.ansi ? onOverflow('ansi', CALENDAR_INTERVAL) : undefined;
  const [fitInt, fitLong] = [INT, BIGINT].map((type) => integerFitter(type, overflow));
  return (months, days, microseconds) => ({
    months: fitInt(months) as number,
    days: fitInt(days) as number,
    microseconds: fitLong(microseconds) as Exact,
  });
}

export function bindIntervalSum(
  { exact, narrow }: IntegerOperation,
  call: BoundCall,
): Body | Implementation {
  if (call.type.kind === 'calendarInterval') {
    const make = calendarIntervalMaker(call);
    return (a: CalendarInterval, b: CalendarInterval) =>
      make(exact(a.months, b.months), exact(a.days, b.days), exact(a.microseconds, b.microseconds));
  }
  const fit = intervalFitter(call.type);
  const body = (a: Exact, b: Exact): Exact | null => fit(exact(a, b));
  return call.type.kind === 'dayTimeInterval' ? { body, narrow } : body;
}

/** Rounds half away from zero. */
function nearestExact(value: number, type: DataType): Exact {
  if (!Number.isFinite(value)) intervalOverflow(type);
  return toExact(BigInt(Math.sign(value) * Math.round(Math.abs(value))));
}

/** A fraction of a day moves to the microseconds; a fraction of a month is dropped. */
function bindCalendarScaling(call: BoundCall, scale: (part: number, by: number) => number): Body {
  const make = calendarIntervalMaker(call);
  return ({ months, days, microseconds }: CalendarInterval, by: number) => {
    const scaledDays = scale(days, by);
    return make(
      nearestExact(Math.trunc(scale(months, by)), call.type),
      nearestExact(Math.trunc(scaledDays), call.type),
      nearestExact(scale(Number(microseconds), by) + (scaledDays % 1) * MICROS_PER_DAY, call.type),
    );
  };
}

/** The unscaled value of 1 in an integer or decimal type. */
function unitOf(type: DataType): Exact {
  return type.kind === 'decimal' ? powerOfTen(type.scale) : 1;
}

const ANSI_SCALING = {
  parameters: [
    { name: 'interval', type: ['yearMonthInterval', 'dayTimeInterval'] },
    { name: 'number', type: 'numeric' },
  ],
  examples: [],
  internal: true,
  returns: ({ types }: CallSite) =>
    types[0].kind === 'yearMonthInterval' ? YEAR_MONTH_INTERVAL : DAY_TIME_INTERVAL,
} as const;

const multiplyAnsiInterval = scalar({
  ...ANSI_SCALING,
  names: ['multiply_ansi_interval'],
  doc: 'An interval times a number, to the nearest month or microsecond.',
  display: infix('*'),
  bind: ({ type, types }) => {
    const fit = intervalFitter(type);
    if (isFloating(types[1])) {
      return (interval: Exact, by: number) => fit(nearestExact(Number(interval) * by, type));
    }
    const unit = unitOf(types[1]);
    return (interval: Exact, by: Exact) => fit(divideRounded(multiplyExact(interval, by), unit));
  },
});

const divideAnsiInterval = scalar({
  ...ANSI_SCALING,
  names: ['divide_ansi_interval'],
  doc: 'An interval divided by a number, to the nearest month or microsecond.',
  display: infix('/'),
  bind: ({ type, types }) => {
    const fit = intervalFitter(type);
    const unit = unitOf(types[1]);
    const divide = isFloating(types[1])
      ? (interval: Exact, by: Exact) => nearestExact(Number(interval) / Number(by), type)
      : (interval: Exact, by: Exact) => divideRounded(multiplyExact(interval, unit), by);
    return (interval: Exact, by: Exact) =>
      by === 0 ? intervalDividedByZero() : fit(divide(interval, by));
  },
});

const CALENDAR_SCALING = {
  parameters: [
    { name: 'interval', type: CALENDAR_INTERVAL },
    { name: 'number', type: DOUBLE },
  ],
  examples: [],
  internal: true,
  returns: CALENDAR_INTERVAL,
  nullable: true,
};

const multiplyInterval = scalar({
  ...CALENDAR_SCALING,
  names: ['multiply_interval'],
  doc: 'A calendar interval times a number.',
  bind: (call) => bindCalendarScaling(call, (part, by) => part * by),
});

const divideInterval = scalar({
  ...CALENDAR_SCALING,
  names: ['divide_interval'],
  doc: 'A calendar interval divided by a number.',
  bind: (call) => {
    const divide = bindCalendarScaling(call, (part, by) => part / by);
    const byZero = call.settings.ansi ? intervalDividedByZero : () => null;
    return (interval: never, by: never) => (by === 0 ? byZero() : divide(interval, by));
  },
});

export const intervalOperators = [
  multiplyAnsiInterval,
  divideAnsiInterval,
  multiplyInterval,
  divideInterval,
];
