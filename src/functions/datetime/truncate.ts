/** The start of the year, month, day… that holds a date or a timestamp. */
import {
  civilOf,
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
import { CLOCK_UNITS } from './units.js';

function startOfPeriod(days: number, monthsInPeriod: number): number {
  const { year, month } = civilOf(days);
  return daysOf(year, month - ((month - 1) % monthsInPeriod), 1);
}

function truncateDate(days: number, unit: string): number | null {
  switch (unit.toUpperCase()) {
    case 'YEAR':
    case 'YYYY':
    case 'YY':
      return startOfPeriod(days, 12);
    case 'QUARTER':
      return startOfPeriod(days, 3);
    case 'MONTH':
    case 'MON':
    case 'MM':
      return startOfPeriod(days, 1);
    case 'WEEK':
      return days - weekdayOf(days);
    default:
      return null;
  }
}

const UNIT_LENGTHS = new Map([...CLOCK_UNITS, ['DAY', MICROS_PER_DAY], ['DD', MICROS_PER_DAY]]);

function truncateTimestamp(instant: Exact, unit: string, zone: Zone): Exact | null {
  const { days, microOfDay } = splitMicros(zone.toLocal(instant));
  const length = UNIT_LENGTHS.get(unit.toUpperCase());
  if (length === undefined) {
    const start = truncateDate(days, unit);
    return start === null ? null : zone.toInstant(joinMicros(start, 0));
  }
  // In an hour that the clocks repeat, the result stays in the same pass as the timestamp.
  const excess = microOfDay % length;
  const local = joinMicros(days, microOfDay - excess);
  const withSameOffset = subtractExact(instant, excess);
  return zone.toLocal(withSameOffset) === local ? withSameOffset : zone.toInstant(local);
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
  bind: () => truncateDate,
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
    return (unit: string, instant: Exact) => truncateTimestamp(instant, unit, zone);
  },
});

export const truncateFunctions = [dateTruncation, timestampTruncation];
