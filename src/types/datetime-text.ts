/** Dates and times in the text forms of casts and literals. A parser gives `undefined` for bad text. */
import {
  civilOf,
  dayOfMicros,
  daysOf,
  isValidDate,
  joinMicros,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  MICROSECOND_SCALE,
  splitMicros,
} from './calendar.js';
import { type Exact, fitsInt64 } from './exact.js';
import { findZone, type Zone } from './time-zone.js';
import { trimBlanks } from './trim.js';

/** Whatever follows a whole date and a space or a `T` is ignored. */
const DATE_TEXT = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const DATE_THEN_CLOCK = /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
const CLOCK_ALONE = /^(?:T|(?=\d\d?:))(.*)$/s;
/** Only a time that has seconds can have a zone. */
const CLOCK_TEXT = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?$/s;
const HALF_OF_DAY = /^(.*)([ap])m$/is;

/** The parts of a timestamp's text. A time alone has no `days`. */
export interface WrittenTimestamp {
  readonly days?: number;
  readonly microOfDay: number;
  readonly zone?: Zone;
}

export function parseDate(text: string): number | undefined {
  const match = DATE_TEXT.exec(trimBlanks(text));
  const days = match ? matchedDays(match) : undefined;
  return days !== undefined && days === (days | 0) ? days : undefined;
}

function matchedDays([, year, month = '1', day = '1']: RegExpExecArray): number | undefined {
  return isValidDate(+year, +month, +day) ? daysOf(+year, +month, +day) : undefined;
}

export function readTimestamp(text: string): WrittenTimestamp | undefined {
  const trimmed = trimBlanks(text);
  const dated = DATE_THEN_CLOCK.exec(trimmed);
  if (!dated) {
    // The `T` of a time alone must be the very first character, even before blanks.
    if (trimmed.startsWith('T') && !text.startsWith('T')) return undefined;
    const clock = CLOCK_ALONE.exec(trimmed);
    return clock ? readClock(clock[1], undefined) : undefined;
  }
  const days = matchedDays(dated);
  if (days === undefined) return undefined;
  return dated[4] === undefined ? { days, microOfDay: 0 } : readClock(dated[4], days);
}

function readClock(text: string, days: number | undefined): WrittenTimestamp | undefined {
  const match = CLOCK_TEXT.exec(text);
  if (!match) return undefined;
  const [, hour, minute = '0', second = '0', fraction = '', zoneId] = match;
  if (+hour > 23 || +minute > 59 || +second > 59) return undefined;
  const seconds = +hour * 3600 + +minute * 60 + +second;
  const microOfDay = seconds * MICROS_PER_SECOND + microsOfFraction(fraction);
  if (zoneId === undefined) return { days, microOfDay };
  const zone = findZone(trimBlanks(zoneId));
  return zone && { days, microOfDay, zone };
}

/** Reads the digits after a second's point. Those past the sixth are dropped, not rounded. */
export function microsOfFraction(digits: string): number {
  return digits === ''
    ? 0
    : Number(digits.slice(0, MICROSECOND_SCALE).padEnd(MICROSECOND_SCALE, '0'));
}

/** Text with no zone is in `sessionZone`, and a time alone is on today's date. */
export function parseTimestamp(text: string, sessionZone: Zone): Exact | undefined {
  const written = readTimestamp(text);
  if (!written) return undefined;
  const zone = written.zone ?? sessionZone;
  const days = written.days ?? dayOfMicros(zone.toLocal(Date.now() * 1000));
  const instant = zone.toInstant(joinMicros(days, written.microOfDay));
  return fitsInt64(instant) ? instant : undefined;
}

/** A zone in the text must be valid, and is then ignored. */
export function parseTimestampNtz(text: string): Exact | undefined {
  const written = readTimestamp(text);
  if (written?.days === undefined) return undefined;
  const local = joinMicros(written.days, written.microOfDay);
  return fitsInt64(local) ? local : undefined;
}

/** Reads a time of day on the 24-hour clock, or with AM or PM. */
export function parseTime(text: string): number | undefined {
  const half = HALF_OF_DAY.exec(trimBlanks(text));
  const written = readTimestamp(half ? half[1] : text);
  if (!written || written.days !== undefined || written.zone) return undefined;
  const { microOfDay } = written;
  if (!half) return microOfDay;
  if (microOfDay < MICROS_PER_HOUR || microOfDay >= 13 * MICROS_PER_HOUR) return undefined;
  const noon = 12 * MICROS_PER_HOUR;
  return (microOfDay % noon) + (half[2].toLowerCase() === 'p' ? noon : 0);
}

/** A year outside 0000 to 9999 has a sign. */
export function formatDate(days: number): string {
  const { year, month, day } = civilOf(days);
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${String(Math.abs(year)).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}`;
}

export function formatTime(micros: number): string {
  const hour = twoDigits(Math.floor(micros / MICROS_PER_HOUR));
  const minute = twoDigits(Math.floor(micros / MICROS_PER_MINUTE) % 60);
  const second = twoDigits(Math.floor(micros / MICROS_PER_SECOND) % 60);
  return `${hour}:${minute}:${second}${formatFraction(micros % MICROS_PER_SECOND)}`;
}

export function formatLocalTimestamp(local: Exact): string {
  const { days, microOfDay } = splitMicros(local);
  return `${formatDate(days)} ${formatTime(microOfDay)}`;
}

/** A second's point and digits with no trailing zeros, or nothing for a whole second. */
export function formatFraction(micros: number): string {
  return micros === 0
    ? ''
    : `.${String(micros).padStart(MICROSECOND_SCALE, '0').replace(/0+$/, '')}`;
}

export function twoDigits(value: Exact): string {
  return value < 10 ? `0${value}` : String(value);
}
