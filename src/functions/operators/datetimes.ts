/** Moves dates, timestamps and times by intervals, and subtracts them from each other. */
import { SparkError } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import {
  addMonths,
  civilOf,
  joinMicros,
  MICROS_PER_DAY,
  MICROSECOND_SCALE,
  splitMicros,
} from '../../types/calendar.js';
import {
  CALENDAR_INTERVAL,
  type DataType,
  DATE,
  DAY_TIME_INTERVAL,
  dayTimeIntervalType,
  INT,
} from '../../types/data-type.js';
import { divideExact, type Exact, multiplyExact, subtractExact } from '../../types/exact.js';
import { UTC } from '../../types/time-zone.js';
import type { CalendarInterval } from '../../types/value.js';
import { castTo } from '../cast/cast.js';
import { isDatetime, tightestType } from '../coercion/widen.js';
import { checkedMicros, daysAndRest, timestampMover, zoneFor } from '../datetime/clock.js';
import { checkedDate } from '../datetime/date-arithmetic.js';
import {
  type Body,
  type BoundCall,
  type CallSite,
  type Implementation,
  scalar,
  type ScalarFunction,
} from '../declaration.js';
import { ADDITION, SUBTRACTION } from './integers.js';
import { infix } from './operands.js';

type Direction = 1 | -1;

/** Reads any kind of interval as months, days and microseconds. */
function partsReader(type: DataType): (interval: never) => CalendarInterval {
  if (type.kind === 'calendarInterval') return (interval: CalendarInterval) => interval;
  if (type.kind === 'yearMonthInterval') return (months) => ({ months, days: 0, microseconds: 0 });
  return daysAndRest;
}

function bindTimestampMove(call: BoundCall, direction: Direction): Body | Implementation {
  const zone = zoneFor(call.type, call.settings);
  const move = timestampMover(zone, direction);
  const partsOf = partsReader(call.types[1]);
  const body = (instant: Exact, interval: never): Exact => move(instant, partsOf(interval));
  if (zone !== UTC || call.types[1].kind !== 'dayTimeInterval') return body;
  return { body, narrow: (direction > 0 ? ADDITION : SUBTRACTION).narrow };
}

function bindDateMove(call: BoundCall, direction: Direction): Body {
  if (call.types[1].kind === 'yearMonthInterval') {
    return (date: number, months: number) => checkedDate(addMonths(date, months * direction));
  }
  const zone = zoneFor(call.type, call.settings);
  const move = timestampMover(zone, direction);
  return (date: number, interval: CalendarInterval) => {
    if (interval.microseconds === 0) {
      return checkedDate(addMonths(date, interval.months * direction) + interval.days * direction);
    }
    if (call.settings.ansi) {
      const message = 'A date cannot move by part of a day. Cast it to TIMESTAMP first.';
      throw new SparkError('INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION', message);
    }
    return splitMicros(zone.toLocal(move(zone.toInstant(joinMicros(date, 0)), interval))).days;
  };
}

function bindTimeMove(direction: Direction): Body {
  return (time: number, interval: Exact) => {
    const moved = time + Number(interval) * direction;
    if (moved >= 0 && moved < MICROS_PER_DAY) return moved;
    throw new SparkError('DATETIME_OVERFLOW', 'A TIME must stay between 00:00 and 24:00.');
  };
}

function mover(name: string, symbol: string, direction: Direction): ScalarFunction {
  return scalar({
    names: [name],
    parameters: [
      { name: 'start', type: ['anyTimestamp', DATE, 'time'] },
      { name: 'interval', type: ['dayTimeInterval', 'yearMonthInterval', CALENDAR_INTERVAL] },
    ],
    doc: 'Moves a date, a timestamp or a time by an interval.',
    examples: [],
    internal: true,
    display: ([start, interval]) => `${start} ${symbol} ${interval}`,
    returns: ({ types: [start, interval] }) =>
      start.kind === 'time' && interval.kind === 'dayTimeInterval' && interval.end === 'second'
        ? { kind: 'time', precision: MICROSECOND_SCALE }
        : start,
    bind: (call) => {
      if (call.type.kind === 'time') return bindTimeMove(direction);
      return (call.type.kind === 'date' ? bindDateMove : bindTimestampMove)(call, direction);
    },
  });
}

const intervalDays = scalar({
  // Spark's name for it shows in the column name of `date + INTERVAL '1' DAY`.
  names: ['extractansiintervaldays'],
  parameters: [{ name: 'interval', type: 'dayTimeInterval' }],
  doc: 'The whole days of an interval.',
  examples: [],
  internal: true,
  returns: INT,
  bind: () => (interval: Exact) => divideExact(interval, MICROS_PER_DAY),
});

function differenceType(standard: DataType): (call: CallSite) => DataType {
  return ({ settings }) =>
    setting(settings, 'spark.sql.legacy.interval.enabled') ? CALENDAR_INTERVAL : standard;
}

/** The whole months from one date to another, and the days that remain. */
function periodBetween(end: number, start: number): CalendarInterval {
  const [to, from] = [civilOf(end), civilOf(start)];
  const spanned = (to.year - from.year) * 12 + to.month - from.month;
  const isIncomplete = spanned * (to.day - from.day) < 0;
  const months = isIncomplete ? spanned - Math.sign(spanned) : spanned;
  return { months, days: end - addMonths(start, months), microseconds: 0 };
}

const subtractDates = scalar({
  names: ['subtract_dates'],
  parameters: [
    { name: 'end', type: DATE },
    { name: 'start', type: DATE },
  ],
  doc: 'The interval between two dates.',
  examples: [],
  internal: true,
  display: infix('-'),
  returns: differenceType(dayTimeIntervalType('day')),
  bind: ({ type }) =>
    type.kind === 'calendarInterval'
      ? periodBetween
      : {
          body: (end: number, start: number) =>
            checkedMicros(multiplyExact(end - start, MICROS_PER_DAY)),
          narrow: (end: number, start: number) => (end - start) * MICROS_PER_DAY,
        },
});

const subtractTimestamps = scalar({
  names: ['subtract_timestamps'],
  parameters: [
    { name: 'end', type: 'anyTimestamp', strict: true },
    { name: 'start', type: 'anyTimestamp', strict: true },
  ],
  doc: 'The interval between two timestamps, as the clocks of the session show them.',
  examples: [],
  internal: true,
  coerce: ({ arguments: operands, types, settings }) => {
    const type = types.every(isDatetime) && tightestType(types[0], types[1], settings);
    return type ? operands.map((operand) => castTo(operand, type, settings)) : operands;
  },
  display: infix('-'),
  returns: differenceType(DAY_TIME_INTERVAL),
  bind: (call) => {
    if (call.type.kind === 'calendarInterval') {
      return (end: Exact, start: Exact) => ({
        months: 0,
        days: 0,
        microseconds: checkedMicros(subtractExact(end, start)),
      });
    }
    const zone = zoneFor(call.types[0], call.settings);
    const body = (end: Exact, start: Exact): Exact =>
      checkedMicros(subtractExact(zone.toLocal(end), zone.toLocal(start)));
    return zone === UTC ? { body, narrow: SUBTRACTION.narrow } : body;
  },
});

const subtractTimes = scalar({
  names: ['subtract_times'],
  parameters: [
    { name: 'end', type: 'time' },
    { name: 'start', type: 'time' },
  ],
  doc: 'The interval between two times of day.',
  examples: [],
  internal: true,
  display: ([end, start]) => `${end} - ${start}`,
  returns: dayTimeIntervalType('hour', 'second'),
  bind: () => SUBTRACTION.narrow,
});

export const datetimeOperators = [
  mover('add_interval', '+', 1),
  mover('subtract_interval', '-', -1),
  intervalDays,
  subtractDates,
  subtractTimestamps,
  subtractTimes,
];
