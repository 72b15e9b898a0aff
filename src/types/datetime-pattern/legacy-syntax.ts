/** The patterns of Java's `SimpleDateFormat`, which `timeParserPolicy=LEGACY` selects. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { civilOf, daysOf, weekdayOf } from '../calendar.js';

/** A run of one pattern letter, or literal text. */
export type LegacyElement = LegacyField | string;

export interface LegacyField {
  readonly letter: string;
  readonly count: number;
}

const PIECE = /''|'((?:[^']|'')*)('?)|([A-Za-z])\3*|[^A-Za-z']+/g;
const LETTERS = 'GyYMLwWDdFEuaHkKhmsSzZX';

export function isLegacyPattern(pattern: string): boolean {
  return [...pattern.matchAll(PIECE)].every(([text, , closing, letter]) =>
    letter ? LETTERS.includes(letter) && !text.startsWith('XXXX') : closing !== '',
  );
}

export function readLegacyPattern(pattern: string): LegacyElement[] {
  if (!isLegacyPattern(pattern)) {
    const message = `'${pattern}' is not a legacy datetime pattern. Its letters are ${LETTERS}, and other text goes in single quotes.`;
    throw new SparkError('INVALID_DATETIME_PATTERN.WITH_SUGGESTION', message);
  }
  return [...pattern.matchAll(PIECE)].map(([text, quoted, closing, letter]) => {
    if (text === "''") return "'";

    if (closing) return quoted.replaceAll("''", "'");
    return letter ? { letter, count: text.length } : text;
  });
}

/** Weeks are those of the United States: they begin on Sunday. */
export function daysSinceSunday(days: number): number {
  return (weekdayOf(days) + 1) % 7;
}

/** The first week of a year is the one that holds the first of January. */
export function firstDayOfWeekYear(year: number): number {
  const first = daysOf(year, 1, 1);
  return first - daysSinceSunday(first);
}

export function weekYearOf(days: number): number {
  return civilOf(days - daysSinceSunday(days) + 6).year;
}

const FIRST_GREGORIAN_YEAR = 1583;

/** Earlier dates keep their year, month and day in Spark, but take Julian weeks. */
export function checkGregorian(year: number): void {
  if (year < FIRST_GREGORIAN_YEAR)
    throw notImplemented('weeks and days of the year before 1583 in a legacy pattern');
}
