import { MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from '../../types/calendar.js';

/** The units that are shorter than a day, in microseconds. */
export const CLOCK_UNITS: ReadonlyMap<string, number> = new Map([
  ['HOUR', MICROS_PER_HOUR],
  ['MINUTE', MICROS_PER_MINUTE],
  ['SECOND', MICROS_PER_SECOND],
  ['MILLISECOND', 1000],
  ['MICROSECOND', 1],
]);
