/** The ways in which spreadsheets write numbers and dates, and Spark's spelling of the same. */
import { isValidDate, MONTH_NAMES } from '../../types/calendar.js';
import { twoDigits } from '../../types/datetime-text.js';

export const DATE_SPELLINGS = ['day first', 'month first', 'year first', 'month name'] as const;

export type NumberSpelling = 'decimal comma' | 'grouped thousands';
export type DateSpelling = (typeof DATE_SPELLINGS)[number];
export type Spelling = NumberSpelling | DateSpelling;

/** A cell that shows something of its column's spelling. */
export interface Cell {
  readonly text: string;
  readonly line: number;
  readonly column: string;
}

export function describeCell({ text, line, column }: Cell): string {
  return `'${text}' in the column \`${column}\` on line ${line}`;
}

const DECIMAL_COMMA = /^[+-]?([1-9]\d{0,2}([. \u00a0\u202f]\d{3})+|\d+)(,\d+)?(e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?([1-9]\d{0,2}([,'’]\d{3})+|\d+)(\.\d+)?$/;
const CLOCK = /(?:,? +|T)(\d\d?)(:\d\d)(:\d\d(?:\.\d+)?)? ?([ap]m)?$/i;

/** Nobody puts the month first between dots. */
const DATE_PATTERNS = {
  'day first': [/^(?<day>\d\d?)([./-])(?<month>\d\d?)\2(?<year>\d{4})$/],
  'month first': [/^(?<month>\d\d?)([/-])(?<day>\d\d?)\2(?<year>\d{4})$/],
  'year first': [/^(?<year>\d{4})[./年년] ?(?<month>\d\d?)[./月월] ?(?<day>\d\d?)[.日일]?$/],
  'month name': [
    /^(?<day>\d\d?)[ -](?<month>[a-z]{3,})\.?[ -](?<year>\d{4})$/i,
    /^(?<month>[a-z]{3,})\.? (?<day>\d\d?),? (?<year>\d{4})$/i,
  ],
};

/** The numbers of a date, in the order in which they are written. */
const PATTERN_LETTERS = {
  'day first': ['d', 'M', 'yyyy'],
  'month first': ['M', 'd', 'yyyy'],
  'year first': ['yyyy', 'M', 'd'],
  'month name': ['d', 'yyyy'],
};

/** The text as Spark spells it, or `undefined` if it is not in this spelling. */
export function respell(text: string, spelling: Spelling): string | undefined {
  if (spelling === 'decimal comma') {
    return DECIMAL_COMMA.test(text) ? text.replace(/[.\s]/g, '').replace(',', '.') : undefined;
  }
  if (spelling === 'grouped thousands')
    return GROUPED.test(text) ? text.replace(/[,'’]/g, '') : undefined;
  const clock = CLOCK.exec(text);
  const date = isoDate(text.slice(0, clock?.index), DATE_PATTERNS[spelling]);
  return date !== undefined && clock ? `${date} ${isoClock(clock)}` : date;
}

function isoDate(text: string, patterns: readonly RegExp[]): string | undefined {
  const parts = patterns.map((pattern) => pattern.exec(text)?.groups).find(Boolean);
  if (!parts) return undefined;
  const isMeant = (name: string) => name.toLowerCase().startsWith(parts.month.toLowerCase());
  const month = Number(parts.month) || MONTH_NAMES.findIndex(isMeant) + 1;
  const day = Number(parts.day);
  if (!isValidDate(Number(parts.year), month, day)) return undefined;
  return `${parts.year}-${twoDigits(month)}-${twoDigits(day)}`;
}

function isoClock([, hours, minutes, seconds = ':00', half = '']: RegExpExecArray): string {
  const hour = half === '' ? Number(hours) : (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0);
  return twoDigits(hour) + minutes + seconds;
}

/** Spark's datetime pattern for a date, with or without a time, that is written like this one. */
export function patternOfDate(text: string, spelling: DateSpelling): string {
  const clock = CLOCK.exec(text);
  const letters = [...PATTERN_LETTERS[spelling]];
  const date = text.slice(0, clock?.index).replace(/\d+|[a-z]+/gi, (part) => {
    if (/^\d/.test(part)) return letters.shift() ?? '';
    return part.length > 3 ? 'MMMM' : 'MMM';
  });
  if (!clock) return date;
  const [whole, hours, , seconds = '', half = ''] = clock;
  const before = whole.slice(0, whole.indexOf(hours)).replace('T', "'T'");
  const fraction = seconds.slice(3).replace(/\d/g, 'S');
  const after = half === '' ? '' : whole.endsWith(` ${half}`) ? ' a' : 'a';
  return `${date}${before}${half === '' ? 'H' : 'h'}:mm${seconds === '' ? '' : ':ss'}${fraction}${after}`;
}
