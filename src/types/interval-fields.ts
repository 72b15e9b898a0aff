import {
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
} from './calendar.js';
import type { DayTimeIntervalType, YearMonthIntervalType } from './data-type.js';
import { type Exact, remainderExact, subtractExact } from './exact.js';

export type IntervalType = YearMonthIntervalType | DayTimeIntervalType;
export type IntervalField = IntervalType['start'];

/** One of each field, in what its intervals count: months or microseconds. */
export const FIELD_SIZES: Readonly<Record<IntervalField, number>> = {
  year: 12,
  month: 1,
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
};

/** What stands before a field that is not the first. */
export const FIELD_SEPARATORS: Readonly<Record<IntervalField, string>> = {
  year: '',
  month: '-',
  day: '',
  hour: ' ',
  minute: ':',
  second: ':',
};

const FIELDS: readonly IntervalField[] = ['year', 'month', 'day', 'hour', 'minute', 'second'];

export function fieldsOf({ start, end }: IntervalType): readonly IntervalField[] {
  return FIELDS.slice(FIELDS.indexOf(start), FIELDS.indexOf(end) + 1);
}

/** As SQL writes it after an interval's text: `DAY TO SECOND`. */
export function qualifierOf({ start, end }: IntervalType): string {
  return (start === end ? start : `${start} to ${end}`).toUpperCase();
}

/** Drops what is finer than the type's last field. Seconds keep their fraction. */
export function truncateInterval(length: Exact, { end }: IntervalType): Exact {
  if (end === 'second') return length;
  return subtractExact(length, remainderExact(length, FIELD_SIZES[end]));
}
