/**
 * Reads as Spark 2 did: numbers have any width, and text after the pattern's end is ignored. In CSV,
 * JSON and XML a field past its range also carries over, so that month 13 is next year's January.
 */
import { notImplemented } from '../../errors/spark-error.js';
import {
  addMonths,
  civilOf,
  daysOf,
  isValidDate,
  joinMicros,
  MICROS_PER_SECOND,
  MONTH_NAMES,
  WEEKDAY_NAMES,
  weekdayOf,
} from '../calendar.js';
import { type Exact, fitsInt64 } from '../exact.js';
import { offsetZone, type Zone } from '../time-zone.js';
import { Cursor } from './cursor.js';
import type { PatternOptions, TemporalKind } from './element.js';
import {
  checkGregorian,
  firstDayOfWeekYear,
  type LegacyField,
  readLegacyPattern,
} from './legacy-syntax.js';
import { takeZone } from './zone-text.js';

/** By pattern letter. `S` holds microseconds. */
type Fields = Partial<Record<string, number>>;

const WORDS: Partial<Record<string, readonly string[]>> = {
  G: ['BC', 'AD'],
  a: ['AM', 'PM'],
  E: WEEKDAY_NAMES,
  M: MONTH_NAMES,
  L: MONTH_NAMES,
};
const SAME_FIELD: Partial<Record<string, string>> = { L: 'M', E: 'u' };
const RANGES = Object.entries({
  y: [1, Infinity],
  H: [0, 23],
  k: [1, 24],
  K: [0, 11],
  h: [1, 12],
  m: [0, 59],
  s: [0, 59],
  S: [0, 999_999],
  u: [1, 7],
  w: [1, 53],
});
const ISO_OFFSETS = [/^([+-])(\d\d)()/, /^([+-])(\d\d)(\d\d)/, /^([+-])(\d\d):(\d\d)/];
const FARTHEST_YEAR = 290_000;

export function legacyParser(
  pattern: string,
  kind: TemporalKind,
  options: PatternOptions,
): (text: string) => Exact | undefined {
  const elements = readLegacyPattern(pattern);
  const isLenient = options.isOfRecords ?? false;
  const cursor = new Cursor();
  return (text) => {
    cursor.text = text;
    cursor.position = 0;
    const fields: Fields = {};
    let zone: Zone | undefined = options.zone;
    for (const [index, element] of elements.entries()) {
      if (typeof element === 'string') {
        if (!text.startsWith(element, cursor.position)) return undefined;
        cursor.position += element.length;
        continue;
      }
      const next = elements.at(index + 1);
      const end =
        typeof next === 'object' && isNumber(next) ? cursor.position + element.count : text.length;
      if ('zZX'.includes(element.letter)) {
        zone = zoneAt(cursor, element);
        if (!zone) return undefined;
        continue;
      }
      const value = isNumber(element)
        ? numberAt(cursor, element, end, isLenient)
        : wordAt(cursor, element);
      if (value === undefined) return undefined;
      fields[SAME_FIELD[element.letter] ?? element.letter] = value;
    }
    if (cursor.position === 0 || (!isLenient && !isInRange(fields))) return undefined;
    const days = daysIn(fields, isLenient);
    if (days === undefined || kind === 'date') return days;
    const local = joinMicros(days, microOfDayIn(fields));
    const instant = zone.toInstant(local);
    return fitsInt64(instant) && (isLenient || zone.toLocal(instant) === local)
      ? instant
      : undefined;
  };
}

function isNumber({ letter, count }: LegacyField): boolean {
  return 'ML'.includes(letter) ? count < 3 : !'GaEzZX'.includes(letter);
}

function skipBlanks(cursor: Cursor): void {
  while (cursor.take(' ') || cursor.take('\t'));
}

function numberAt(
  cursor: Cursor,
  { letter, count }: LegacyField,
  end: number,
  isOfRecords: boolean,
): number | undefined {
  skipBlanks(cursor);
  const sign = !isOfRecords && cursor.take('-') ? -1 : 1;
  const start = cursor.position;
  const length = cursor.countDigits(end - start);
  if (length === 0) return undefined;
  const value = sign * cursor.takeDigits(length);
  if (letter === 'S')
    return isOfRecords ? Math.floor((value * MICROS_PER_SECOND) / 10 ** count) : value * 1000;
  if (!'yY'.includes(letter) || count > 2 || length !== 2 || sign < 0) return value;
  // Two digits are a year of the century that began eighty years ago.
  const first = new Date().getUTCFullYear() - 80;
  return first + ((value - (first % 100) + 100) % 100);
}

/** The word's position from 1, in full or in three letters. */
function wordAt(cursor: Cursor, { letter }: LegacyField): number | undefined {
  const words = (WORDS[letter] ?? []).map((word) => word.toLowerCase());
  const index = words.findIndex((word) => cursor.take(word) || cursor.take(word.slice(0, 3)));
  return index < 0 ? undefined : index + 1;
}

function zoneAt(cursor: Cursor, { letter, count }: LegacyField): Zone | undefined {
  skipBlanks(cursor);
  const rest = cursor.text.slice(cursor.position);
  const match = ISO_OFFSETS[letter === 'X' ? count - 1 : 1].exec(rest);
  if (match) {
    const [written, sign, hours, minutes] = match;
    cursor.position += written.length;
    const seconds = Number(hours) * 3600 + Number(minutes) * 60;
    return Number(minutes) < 60 ? offsetZone(sign === '-' ? 0 - seconds : seconds) : undefined;
  }
  if (letter === 'X') return rest.startsWith('Z') && cursor.take('z') ? offsetZone(0) : undefined;
  return /^[a-z]{3}/i.test(rest)
    ? takeZone(cursor, { kind: 'zoneName', isLong: count > 3 })
    : undefined;
}

function isInRange(fields: Fields): boolean {
  const { H, a } = fields;
  if (H !== undefined && a !== undefined && Math.floor(H / 12) !== a - 1) return false;
  return RANGES.every(([letter, [least, most]]) => {
    const value = fields[letter] ?? least;
    return value >= least && value <= most;
  });
}

function daysIn(fields: Fields, isLenient: boolean): number | undefined {
  const { G, y = 1970, Y, M = 1, d = 1, D, w, u } = fields;
  const year = Y ?? (G === 1 ? 1 - y : y);
  if (Math.abs(year) + Math.abs(M) + Math.abs(D ?? d) / 365 > FARTHEST_YEAR) return undefined;
  if ((Y ?? D ?? w ?? u) !== undefined) checkGregorian(year);
  // A year of weeks overrides the month and the day, which is why `YYYY-MM-dd` misreads dates.
  if ((Y ?? w) !== undefined) return firstDayOfWeekYear(year) + 7 * ((w ?? 1) - 1) + ((u ?? 0) % 7);
  if ((fields.W ?? fields.F) !== undefined || (u !== undefined && (fields.d ?? D) === undefined)) {
    throw notImplemented('reading a day from its week of the month with a legacy pattern');
  }
  const days =
    D === undefined ? addMonths(daysOf(year, 1, 1), M - 1) + d - 1 : daysOf(year, 1, 1) + D - 1;
  const exists = D === undefined ? isValidDate(year, M, d) : civilOf(days).year === year;
  return isLenient || (exists && (u === undefined || u === weekdayOf(days) + 1)) ? days : undefined;
}

function microOfDayIn({ H, k, K, h, a = 1, m = 0, s = 0, S = 0 }: Fields): number {
  const ofHalf = K ?? (h === 12 ? 0 : h) ?? 0;
  const hour = H ?? (k === 24 ? 0 : k) ?? 12 * (a - 1) + ofHalf;
  return (hour * 3600 + m * 60 + s) * MICROS_PER_SECOND + S;
}
