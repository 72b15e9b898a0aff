/** Reads ISO dates and timestamps straight from bytes. As in `plain-numbers.ts`, NaN means "other". */
import { daysOf, isValidDate, MICROS_PER_DAY, MICROS_PER_SECOND } from './calendar.js';
import type { Zone } from './time-zone.js';
import { digitsAt } from './plain-numbers.js';

const [HYPHEN, PLUS, COLON, POINT, SPACE, LETTER_T, LETTER_Z] = Array.from('-+:. TZ', (character) =>
  character.charCodeAt(0),
);
const DATE_LENGTH = 'yyyy-MM-dd'.length;
const TIMESTAMP_LENGTH = 'yyyy-MM-dd HH:mm:ss'.length;
const OFFSET_LENGTH = '+HH:mm'.length;
/** Within this many days of 1970, microseconds are exact in a double whatever the zone. */
const MOST_DAYS = 104_000;

export function dateAt(bytes: Uint8Array, start: number, end: number): number {
  if (end - start !== DATE_LENGTH || bytes[start + 4] !== HYPHEN || bytes[start + 7] !== HYPHEN) {
    return NaN;
  }
  const year = 100 * pairAt(bytes, start) + pairAt(bytes, start + 2);
  const month = pairAt(bytes, start + 5);
  const day = pairAt(bytes, start + 8);
  return year >= 0 && isValidDate(year, month, day) ? daysOf(year, month, day) : NaN;
}

/** A time on the wall clock, with no zone. */
export function localTimestampAt(bytes: Uint8Array, start: number, end: number): number {
  const seconds = start + TIMESTAMP_LENGTH;
  if (end < seconds || bytes[start + 13] !== COLON || bytes[start + 16] !== COLON) return NaN;
  if (bytes[start + DATE_LENGTH] !== SPACE && bytes[start + DATE_LENGTH] !== LETTER_T) return NaN;
  const days = dateAt(bytes, start, start + DATE_LENGTH);
  const hour = pairAt(bytes, start + 11);
  const minute = pairAt(bytes, start + 14);
  const second = pairAt(bytes, start + 17);
  if (Math.abs(days) > MOST_DAYS || (hour | minute | second) < 0) return NaN;
  if (hour > 23 || minute > 59 || second > 59) return NaN;
  const whole = days * MICROS_PER_DAY + (hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND;
  if (end === seconds) return whole;
  if (bytes[seconds] !== POINT || end - seconds > 7) return NaN;
  let micros = digitsAt(bytes, seconds + 1, end);
  for (let at = end; at < seconds + 7; at++) micros *= 10;
  return whole + micros;
}

/** Text that ends in neither `Z` nor an offset is in `zone`. */
export function timestampAt(bytes: Uint8Array, start: number, end: number, zone: Zone): number {
  if (bytes[end - 1] === LETTER_Z) return localTimestampAt(bytes, start, end - 1);
  const sign = end - OFFSET_LENGTH;
  if (sign >= start + TIMESTAMP_LENGTH && (bytes[sign] === PLUS || bytes[sign] === HYPHEN)) {
    const hours = pairAt(bytes, sign + 1);
    const minutes = pairAt(bytes, sign + 4);
    if (bytes[sign + 3] !== COLON || (hours | minutes) < 0 || hours > 17 || minutes > 59)
      return NaN;
    const offset = (hours * 3600 + minutes * 60) * MICROS_PER_SECOND;
    return localTimestampAt(bytes, start, sign) - (bytes[sign] === PLUS ? offset : -offset);
  }
  const local = localTimestampAt(bytes, start, end);
  return Number.isNaN(local) ? NaN : Number(zone.toInstant(local));
}

/** Two digits, or a number so far below zero that a year made with it is below zero too. */
function pairAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - 0x30;
  const ones = bytes[at + 1] - 0x30;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -10_000;
}
