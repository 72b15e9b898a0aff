/** Writes intervals as text. */
import { MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND, splitMicros } from './calendar.js';
import { formatFraction, formatTime, twoDigits } from './datetime-text.js';
import { magnitudeOf } from './decimal.js';
import { divideExact, type Exact, remainderExact } from './exact.js';
import {
  FIELD_SEPARATORS,
  FIELD_SIZES,
  fieldsOf,
  type IntervalType,
  qualifierOf,
  truncateInterval,
} from './interval-fields.js';
import type { CalendarInterval } from './value.js';

/** As a literal, which is also what a cast to STRING gives: `INTERVAL '1 02' DAY TO HOUR`. */
export function formatInterval(value: Exact, type: IntervalType): string {
  let rest = magnitudeOf(value);
  let text = signOf(value);
  for (const field of fieldsOf(type)) {
    const amount = divideExact(rest, FIELD_SIZES[field]);
    const isOnClock = type.kind === 'dayTimeInterval' && field !== 'day';
    if (field !== type.start) text += FIELD_SEPARATORS[field];
    text += isOnClock ? twoDigits(amount) : amount;
    rest = remainderExact(rest, FIELD_SIZES[field]);
  }
  if (type.end === 'second') text += formatFraction(Number(rest));
  return `INTERVAL '${text}' ${qualifierOf(type)}`;
}

/** As the shell prints it, with every field of its kind: `1-2`, `1 02:03:04.500000000`. */
export function formatShellInterval(value: Exact, type: IntervalType): string {
  const length = truncateInterval(value, type);
  return type.kind === 'dayTimeInterval'
    ? formatDayTimeInterval(length)
    : formatYearMonthInterval(Number(length));
}

function formatYearMonthInterval(months: number): string {
  const magnitude = Math.abs(months);
  return `${signOf(months)}${Math.floor(magnitude / 12)}-${magnitude % 12}`;
}

function formatDayTimeInterval(micros: Exact): string {
  const { days, microOfDay } = splitMicros(magnitudeOf(micros));
  const [clock, fraction = ''] = formatTime(microOfDay).split('.');
  return `${signOf(micros)}${days} ${clock}.${fraction.padEnd(9, '0')}`;
}

/** Each unit that is not zero, with its own sign: `1 years -2 days 3.5 seconds`. */
export function formatCalendarInterval({ months, days, microseconds }: CalendarInterval): string {
  const withinHour = Number(remainderExact(microseconds, MICROS_PER_HOUR));
  const amounts = {
    years: Math.trunc(months / 12),
    months: months % 12,
    days,
    hours: divideExact(microseconds, MICROS_PER_HOUR),
    minutes: Math.trunc(withinHour / MICROS_PER_MINUTE),
    seconds: (withinHour % MICROS_PER_MINUTE) / MICROS_PER_SECOND,
  };
  const shown = Object.entries(amounts).filter(([, amount]) => amount !== 0);
  return shown.map(([unit, amount]) => `${amount} ${unit}`).join(' ') || '0 seconds';
}

function signOf(value: Exact): string {
  return value < 0 ? '-' : '';
}
