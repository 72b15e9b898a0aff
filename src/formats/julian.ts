/**
 * Hive, Spark 2 and ORC count as Java's old classes do: days before 1582-10-15 are Julian, and
 * before 1900 a zone has its recent standard offset. Spark keeps what such a value reads as, on the
 * calendar and the clock, and so changes the count.
 */
import { runtime } from '../platform/index.js';
import { daysOf, joinMicros, MICROS_PER_SECOND, splitMicros } from '../types/calendar.js';
import { addExact, type Exact } from '../types/exact.js';
import { type Zone, zoneOf } from '../types/time-zone.js';

export const FIRST_GREGORIAN_DAY = daysOf(1582, 10, 15);
export const START_OF_1900 = joinMicros(daysOf(1900, 1, 1), 0);

/** The day that the Julian calendar calls 0000-03-01. */
const JULIAN_ORIGIN = daysOf(0, 2, 28);
const DAYS_PER_4_YEARS = 1461;
/** Spark rebases by tables that it made once, so a later change of a zone's offset is not in them. */
const REBASE_TABLE_YEAR = 2021;
/** Later than any change that has been announced, and before the rules for Ramadan run out. */
const SETTLED_YEAR = 2036;

/** Stands in for the zone of Spark's JVM, which no setting of the session changes. */
export function processZone(): Zone {
  return zoneOf(runtime.timeZone());
}

/** A 29th of February that only the Julian calendar has becomes the 1st of March. */
export function gregorianDay(day: number): number {
  if (day >= FIRST_GREGORIAN_DAY) return day;
  const sinceOrigin = day - JULIAN_ORIGIN;
  const year = Math.floor((4 * sinceOrigin + 3) / DAYS_PER_4_YEARS);
  const sinceMarch = sinceOrigin - Math.floor((year * DAYS_PER_4_YEARS) / 4);
  return daysOf(year, 3, 1) + sinceMarch;
}

/** `convertDay` is for a count whose days are Gregorian already. */
export function gregorianInstant(instant: Exact, zone: Zone, convertDay = gregorianDay): Exact {
  if (instant >= START_OF_1900) return instant;
  const offset = standardOffset(zone, REBASE_TABLE_YEAR) * MICROS_PER_SECOND;
  const { days, microOfDay } = splitMicros(addExact(instant, offset));
  return zone.toInstant(joinMicros(convertDay(days), microOfDay));
}

/** In microseconds, as `java.util.TimeZone` has it. */
export function oldOffsetAt(instant: Exact, zone: Zone): number {
  const seconds =
    instant >= START_OF_1900 ? zone.offsetSecondsAt(instant) : standardOffset(zone, SETTLED_YEAR);
  return seconds * MICROS_PER_SECOND;
}

/** The least offset in seconds from March on. Morocco keeps its own for one month of the year. */
function standardOffset(zone: Zone, year: number): number {
  let least = Infinity;
  for (let days = 0; days < 365; days += 28) {
    least = Math.min(least, zone.offsetSecondsAt(joinMicros(daysOf(year, 3, 1) + days, 0)));
  }
  return least;
}
