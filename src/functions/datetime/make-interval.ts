/** Intervals from their fields. */
import { SparkError } from '../../errors/spark-error.js';
import { anyNullable, literal } from '../../logical/build.js';
import { joinMicros, MICROS_PER_MINUTE } from '../../types/calendar.js';
import {
  CALENDAR_INTERVAL,
  DAY_TIME_INTERVAL,
  decimalType,
  INT,
  YEAR_MONTH_INTERVAL,
} from '../../types/data-type.js';
import { addExact, type Exact, fitsInt64, multiplyExact } from '../../types/exact.js';
import type { CalendarInterval } from '../../types/value.js';
import { type Parameter, scalar } from '../declaration.js';

const SECONDS_TYPE = decimalType(18, 6);
const SECONDS: Parameter = { name: 'secs', type: SECONDS_TYPE, default: literal(0, SECONDS_TYPE) };
const ALL_FIELDS = [...counts('years', 'months', 'weeks', 'days', 'hours', 'mins'), SECONDS];
const TOO_LONG = 'The fields add up to more than an interval can hold.';

function counts(...names: string[]): Parameter[] {
  return names.map((name) => ({ name, type: INT, default: literal(0, INT) }));
}

/** Gives `undefined` if the product or the sum leaves the range of an INT. */
function total(larger: number, size: number, smaller: number): number | undefined {
  const product = larger * size;
  const sum = product + smaller;
  return product === (product | 0) && sum === (sum | 0) ? sum : undefined;
}

function clockMicros(hours: number, minutes: number, micros: Exact): Exact {
  return addExact(multiplyExact(hours * 60 + minutes, MICROS_PER_MINUTE), micros);
}

function calendarIntervalOf(mustFit: boolean) {
  return (
    years: number,
    extraMonths: number,
    weeks: number,
    extraDays: number,
    hours: number,
    minutes: number,
    micros: Exact,
  ): CalendarInterval | null => {
    const months = total(years, 12, extraMonths);
    const days = total(weeks, 7, extraDays);
    const microseconds = clockMicros(hours, minutes, micros);
    if (months !== undefined && days !== undefined && fitsInt64(microseconds)) {
      return { months, days, microseconds };
    }
    if (!mustFit) return null;
    const message = `${TOO_LONG} Use try_make_interval to get NULL instead.`;
    throw new SparkError('ARITHMETIC_OVERFLOW', message);
  };
}

function tooLong(): never {
  throw new SparkError('INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION', TOO_LONG);
}

export const makeIntervalFunctions = [
  scalar({
    names: ['make_interval'],
    parameters: ALL_FIELDS,
    returns: CALENDAR_INTERVAL,
    nullable: (call) => !call.settings.ansi || anyNullable(call.arguments),
    doc: 'An interval of months, days and time. If it is too long, NULL with ANSI off and else an error.',
    examples: [['make_interval(1, 2, 1, 1, 0, 30)', '1 years 2 months 8 days 30 minutes']],
    bind: ({ settings }) => calendarIntervalOf(settings.ansi),
  }),
  scalar({
    names: ['try_make_interval'],
    parameters: ALL_FIELDS.with(0, { name: 'years', type: INT }),
    returns: CALENDAR_INTERVAL,
    nullable: true,
    doc: 'Like `make_interval`, but NULL if it is too long, even with ANSI on.',
    examples: [['try_make_interval(2147483647)', 'NULL']],
    bind: () => calendarIntervalOf(false),
  }),
  scalar({
    names: ['make_ym_interval'],
    parameters: counts('years', 'months'),
    returns: YEAR_MONTH_INTERVAL,
    doc: 'A year-month interval.',
    examples: [['CAST(make_ym_interval(1, 14) AS STRING)', "INTERVAL '2-2' YEAR TO MONTH"]],
    bind: () => (years: number, months: number) => total(years, 12, months) ?? tooLong(),
  }),
  scalar({
    names: ['make_dt_interval'],
    parameters: [...counts('days', 'hours', 'mins'), SECONDS],
    returns: DAY_TIME_INTERVAL,
    doc: 'A day-time interval.',
    examples: [
      ['CAST(make_dt_interval(1, 25, 0, 1.5) AS STRING)', "INTERVAL '2 01:00:01.5' DAY TO SECOND"],
    ],
    bind: () => (days: number, hours: number, minutes: number, micros: Exact) => {
      const length = joinMicros(days, clockMicros(hours, minutes, micros));
      return fitsInt64(length) && fitsInt64(joinMicros(days, 0)) ? length : tooLong();
    },
  }),
];
