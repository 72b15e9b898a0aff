/** The start of the year, month, day… that holds a date or a timestamp. */
import {
  civilOf,
  dayOfMicros,
  daysOf,
  joinMicros,
  MICROS_PER_DAY,
  splitMicros,
  weekdayOf,
} from '../../types/calendar.js';
import { DATE, STRING, TIMESTAMP } from '../../types/data-type.js';
import { type Exact, subtractExact } from '../../types/exact.js';
import { type Zone, zoneOf } from '../../types/time-zone.js';
import { scalar } from '../declaration.js';
import { memoized } from '../memoize.js';
import { CLOCK_UNITS } from './units.js';

function startOfPeriod(days: number, monthsInPeriod: number): number {
  const { year, month } = civilOf(days);
  return daysOf(year, month - ((month - 1) % monthsInPeriod), 1);
}

type DateTruncation = (days: number) => number;

function periods(months: number, ...units: string[]): [string, DateTruncation][] {
  return units.map((unit) => [unit, (days) => startOfPeriod(days, months)]);
}

const DATE_TRUNCATIONS = new Map<string, DateTruncation>([
  ...periods(12, 'YEAR', 'YYYY', 'YY'),
  ...periods(3, 'QUARTER'),
  ...periods(1, 'MONTH', 'MON', 'MM'),
  ['WEEK', (days) => days - weekdayOf(days)],
]);

const UNIT_LENGTHS = new Map([...CLOCK_UNITS, ['DAY', MICROS_PER_DAY], ['DD', MICROS_PER_DAY]]);

function timestampTruncationTo(unit: string, zone: Zone): (instant: Exact) => Exact | null {
  const truncateDate = DATE_TRUNCATIONS.get(unit);
  if (truncateDate) {
    return (instant) =>
      zone.toInstant(joinMicros(truncateDate(dayOfMicros(zone.toLocal(instant))), 0));
  }
  const length = UNIT_LENGTHS.get(unit);
  if (length === undefined) return () => null;
  return (instant) => {
    const { days, microOfDay } = splitMicros(zone.toLocal(instant));
    // In an hour that the clocks repeat, the result stays in the same pass as the timestamp.
    const excess = microOfDay % length;
    const local = joinMicros(days, microOfDay - excess);
    const withSameOffset = subtractExact(instant, excess);
    return zone.toLocal(withSameOffset) === local ? withSameOffset : zone.toInstant(local);
  };
}

const dateTruncation = scalar({
  names: ['trunc'],
  parameters: [
    { name: 'date', type: DATE },
    { name: 'fmt', type: STRING },
  ],
  returns: DATE,
  nullable: true,
  doc: "The first day of the date's YEAR, QUARTER, MONTH or WEEK. NULL for any other unit.",
  examples: [["trunc('2024-08-15', 'quarter')", '2024-07-01']],
  bind() {
    const truncationTo = memoized(
      (unit) => DATE_TRUNCATIONS.get(unit.toUpperCase()) ?? (() => null),
    );
    return (days: number, unit: string) => truncationTo(unit)(days);
  },
});

const timestampTruncation = scalar({
  names: ['date_trunc'],
  parameters: [
    { name: 'fmt', type: STRING },
    { name: 'ts', type: TIMESTAMP },
  ],
  returns: TIMESTAMP,
  nullable: true,
  doc: 'Like `trunc` for a timestamp, and also to a DAY, HOUR, MINUTE, SECOND, MILLISECOND or MICROSECOND.',
  examples: [["date_trunc('hour', '2024-08-15 13:45:30')", '2024-08-15 13:00:00']],
  bind({ settings }) {
    const zone = zoneOf(settings.timeZone);
    const truncationTo = memoized((unit) => timestampTruncationTo(unit.toUpperCase(), zone));
    return (unit: string, instant: Exact) => truncationTo(unit)(instant);
  },
});

export const truncateFunctions = [dateTruncation, timestampTruncation];
