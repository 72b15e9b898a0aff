/** What a pattern is made of, and what each of its letters stands for. */
import type { Zone } from '../time-zone.js';
import type { OffsetStyle } from './offset.js';

export type TemporalKind = 'date' | 'timestamp' | 'timestamp_ntz' | 'time';

/** The value of `spark.sql.legacy.timeParserPolicy`. */
export type ParserPolicy = 'CORRECTED' | 'LEGACY' | 'EXCEPTION';

export interface PatternOptions {
  /** The zone in which a TIMESTAMP is shown, and in which text that names none is read. */
  readonly zone: Zone;
  readonly policy: ParserPolicy;
  /** Whether text that names a zone is no TIMESTAMP_NTZ. Otherwise the zone is ignored. */
  readonly rejectsZone?: boolean;
  /** Whether the text is of CSV, JSON or XML, for which Spark 2 had a laxer parser. */
  readonly isOfRecords?: boolean;
}

export const DATE_FIELDS = [
  'era',
  'year',
  'yearOfEra',
  'quarter',
  'month',
  'day',
  'dayOfYear',
  'weekday',
  'alignedWeekday',
  'modifiedJulianDay',
] as const;

export const CLOCK_FIELDS = [
  'halfOfDay',
  'hour',
  'hourFrom1',
  'hourOfHalf',
  'hourOfHalfFrom1',
  'minute',
  'second',
] as const;

export type DatetimeField = (typeof DATE_FIELDS)[number] | (typeof CLOCK_FIELDS)[number];

export interface NumberElement {
  readonly kind: 'number';
  readonly field: DatetimeField;
  readonly fewestDigits: number;
  readonly mostDigits: number;
  /** `wide` also puts a plus before a number that has more than the fewest digits. */
  readonly sign: 'none' | 'minus' | 'wide';
  /** Whether it is the last two digits of a year, read as one from 2000 to 2099. */
  readonly dropsCentury?: boolean;
}

export interface WordElement {
  readonly kind: 'word';
  readonly field: DatetimeField;
  readonly words: readonly string[];
  /** The field's value for the first word. */
  readonly first: number;
}

export type ZoneElement =
  { readonly kind: 'zoneId' } | { readonly kind: 'zoneName'; readonly isLong: boolean };

export type Element =
  | NumberElement
  | WordElement
  | { readonly kind: 'literal'; readonly text: string }
  | { readonly kind: 'fraction'; readonly digits: number }
  | { readonly kind: 'offset'; readonly style: OffsetStyle }
  | ZoneElement
  | { readonly kind: 'optional'; readonly elements: readonly Element[] };

/** The modified Julian day of 1970-01-01. */
export const EPOCH_MODIFIED_JULIAN_DAY = 40_587;

/** TIME and TIMESTAMP_NTZ came after the legacy parser, and never use it. */
export function hasLegacyPatterns(kind: TemporalKind): boolean {
  return kind === 'date' || kind === 'timestamp';
}
