/** The proleptic Gregorian calendar. Days count from 1970-01-01, and the year before 1 is 0. */
import { addExact, type Exact, floorDivideExact, multiplyExact, subtractExact } from './exact.js';

/** Microseconds are seconds as a decimal of this scale. */
export const MICROSECOND_SCALE = 6;
export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_MINUTE = 60 * MICROS_PER_SECOND;
export const MICROS_PER_HOUR = 60 * MICROS_PER_MINUTE;
export const MICROS_PER_DAY = 24 * MICROS_PER_HOUR;

/** The calendar repeats, weekdays and all, every 400 years. */
export const DAYS_PER_400_YEARS = 146_097;

/** Java's calendar has no year beyond this, in either direction. */
export const FARTHEST_YEAR = 999_999_999;

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(
    ' ',
  );
export const WEEKDAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** From 0000-03-01. Years are counted from March here, which puts the leap day last. */
const DAYS_BEFORE_EPOCH = 719_468;
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Months and days count from 1. */
export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export function daysInMonth(year: number, month: number): number {
  const isLeapMonth = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return isLeapMonth ? 29 : MONTH_LENGTHS[month - 1];
}

export function isValidDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

function firstOfMarch(year: number): number {
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return 365 * year + leapDays - DAYS_BEFORE_EPOCH;
}

/** From March on, each five months have 153 days. */
function daysSinceMarch(monthsSinceMarch: number): number {
  return ((153 * monthsSinceMarch + 2) / 5) | 0;
}

export function daysOf(year: number, month: number, day: number): number {
  return firstOfMarch(month < 3 ? year - 1 : year) + daysSinceMarch((month + 9) % 12) + day - 1;
}

export function civilOf(days: number): CivilDate {
  // The mean length of a year gives the right year, or the one before.
  const estimate = Math.floor(((days + DAYS_BEFORE_EPOCH) * 400) / DAYS_PER_400_YEARS);
  const marchYear = days >= firstOfMarch(estimate + 1) ? estimate + 1 : estimate;
  const dayOfYear = days - firstOfMarch(marchYear);
  const monthsSinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  return {
    year: monthsSinceMarch < 10 ? marchYear : marchYear + 1,
    month: ((monthsSinceMarch + 2) % 12) + 1,
    day: dayOfYear - daysSinceMarch(monthsSinceMarch) + 1,
  };
}

/** From 0 for Monday. Day zero, 1970-01-01, was a Thursday. */
export function weekdayOf(days: number): number {
  return ((days % 7) + 10) % 7;
}

/** Keeps the day of the month, or takes the last one where the new month is too short. */
export function addMonths(days: number, months: number): number {
  const start = civilOf(days);
  const total = start.year * 12 + start.month - 1 + months;
  const year = Math.floor(total / 12);
  const month = total - year * 12 + 1;
  return daysOf(year, month, Math.min(start.day, daysInMonth(year, month)));
}

/** Rounds down. A safe integer's quotient is never rounded up to a whole number, so this is exact. */
export function wholeUnitsOf(micros: Exact, unit: number): number {
  return typeof micros === 'number'
    ? Math.floor(micros / unit)
    : Number(floorDivideExact(micros, unit));
}

/** The day on which a wall-clock time falls. */
export function dayOfMicros(local: Exact): number {
  return wholeUnitsOf(local, MICROS_PER_DAY);
}

export function splitMicros(local: Exact): { days: number; microOfDay: number } {
  const days = dayOfMicros(local);
  return { days, microOfDay: Number(subtractExact(local, multiplyExact(days, MICROS_PER_DAY))) };
}

export function joinMicros(days: number, microOfDay: Exact): Exact {
  return addExact(multiplyExact(days, MICROS_PER_DAY), microOfDay);
}
