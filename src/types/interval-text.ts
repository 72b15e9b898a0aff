/** Reads intervals from text. Text that is not valid raises INVALID_INTERVAL_FORMAT. */
import { SparkError } from '../errors/spark-error.js';
import { MICROS_PER_SECOND } from './calendar.js';
import type { DayTimeIntervalType, YearMonthIntervalType } from './data-type.js';
import { microsOfFraction } from './datetime-text.js';
import { integerOfDigits } from './decimal.js';
import { addExact, type Exact, fitsInt64, multiplyExact, negateExact } from './exact.js';
import {
  FIELD_SEPARATORS,
  FIELD_SIZES,
  fieldsOf,
  type IntervalField,
  type IntervalType,
  qualifierOf,
} from './interval-fields.js';
import { trimBlanks } from './trim.js';
import type { CalendarInterval } from './value.js';

const WHOLE_LITERAL = /^interval\s+([+-]?)'([^']*)'\s+(\w+(?:\s+to\s+\w+)?)$/i;
const SIGNED_FIELDS = /^([+-]?)(\d+(?:[- :]\d+)*)(?:\.(\d{1,9}))?$/;
const AMOUNT = /^(\d*)(?:\.(\d*))?$/;

/** How many digits the first field of a day-time interval can have. The others have two. */
const MOST_DIGITS = { day: 9, hour: 10, minute: 12, second: 13 };

/** Reads `1-2`, or a whole literal such as `INTERVAL '1-2' YEAR TO MONTH`, as months. */
export function parseYearMonthInterval(text: string, type: YearMonthIntervalType): number {
  const months = parseQualified(text, type);
  if (!fitsInt32(months)) throw outOfRange(text, 'INTERVAL_PARSING');
  return Number(months);
}

/** Reads `1 02:03:04.5`, or a whole literal, as microseconds. */
export function parseDayTimeInterval(text: string, type: DayTimeIntervalType): Exact {
  const micros = parseQualified(text, type);
  if (!fitsInt64(micros)) throw outOfRange(text, 'INTERVAL_PARSING');
  return micros;
}

function parseQualified(text: string, type: IntervalType): Exact {
  const trimmed = trimBlanks(text);
  const literal = WHOLE_LITERAL.exec(trimmed);
  if (!literal) return parseFields(trimmed, type);
  const [, sign, quoted, qualifier] = literal;
  if (qualifier.toUpperCase().replace(/\s+/g, ' ') !== qualifierOf(type)) {
    throw unmatched(text, type);
  }
  return signed(sign, parseFields(quoted, type));
}

function parseFields(text: string, type: IntervalType): Exact {
  const [, sign, body = '', fraction = ''] = SIGNED_FIELDS.exec(text) ?? [];
  const fields = fieldsOf(type);
  const isShaped = body.replace(/\d+/g, '0') === layoutOf(fields, () => '0');
  if (!isShaped || (fraction !== '' && type.end !== 'second')) throw unmatched(text, type);
  let total: Exact = microsOfFraction(fraction);
  for (const [index, digits] of body.split(/\D/).entries()) {
    const amount = multiplyExact(integerOfDigits(digits), FIELD_SIZES[fields[index]]);
    if (
      type.kind === 'dayTimeInterval' &&
      digits.length > (index > 0 ? 2 : MOST_DIGITS[type.start])
    ) {
      throw unmatched(text, type);
    }
    if (index > 0 && amount >= FIELD_SIZES[fields[index - 1]]) {
      throw invalid('INTERVAL_PARSING', text, `${digits} is too large for the ${fields[index]}`);
    }
    total = addExact(total, amount);
  }
  return signed(sign, total);
}

function layoutOf(fields: readonly IntervalField[], show: (field: string) => string): string {
  return fields.map((field, at) => (at > 0 ? FIELD_SEPARATORS[field] : '') + show(field)).join('');
}

type Part = keyof CalendarInterval;

const UNITS = new Map<string, readonly [Part, number]>([
  ['year', ['months', FIELD_SIZES.year]],
  ['month', ['months', 1]],
  ['week', ['days', 7]],
  ['day', ['days', 1]],
  ['hour', ['microseconds', FIELD_SIZES.hour]],
  ['minute', ['microseconds', FIELD_SIZES.minute]],
  ['second', ['microseconds', FIELD_SIZES.second]],
  ['millisecond', ['microseconds', 1000]],
  ['microsecond', ['microseconds', 1]],
]);

/** Reads amounts and units, such as `1 year -2 days 3.5 seconds`, perhaps after `interval`. */
export function parseCalendarInterval(text: string): CalendarInterval {
  const words = trimBlanks(text)
    .toLowerCase()
    .replace(/([+-])\s+/g, '$1')
    .split(/\s+/);
  if (words[0] === 'interval') words.shift();
  if (!words[0]) throw invalid('INPUT_IS_EMPTY', text, 'it has no amount');
  const totals: Record<Part, Exact> = { months: 0, days: 0, microseconds: 0 };
  for (let at = 0; at < words.length; at += 2) {
    const [part, amount] = parseAmount(words[at], words.at(at + 1), text);
    totals[part] = addExact(totals[part], amount);
    const fits = part === 'microseconds' ? fitsInt64 : fitsInt32;
    if (!fits(amount) || !fits(totals[part])) throw outOfRange(text, 'ARITHMETIC_EXCEPTION');
  }
  return { ...totals, months: Number(totals.months), days: Number(totals.days) };
}

function parseAmount(word: string, unitName: string | undefined, text: string): [Part, Exact] {
  const [, whole = '', fraction = ''] = AMOUNT.exec(word.replace(/^[+-]/, '')) ?? [];
  if (whole + fraction === '') {
    const reason = /^[\d.+-]/.test(word) ? 'INVALID_VALUE' : 'UNRECOGNIZED_NUMBER';
    throw invalid(reason, text, `'${word}' is not a number`);
  }
  if (fraction.length > 9) throw invalid('INVALID_PRECISION', text, `${word} has over 9 decimals`);
  if (unitName === undefined) throw invalid('MISSING_UNIT', text, `${word} needs a unit after it`);
  const unit = UNITS.get(unitName.replace(/s$/, ''));
  if (!unit) {
    const known = [...UNITS.keys()].join(', ');
    throw invalid('INVALID_UNIT', text, `'${unitName}' is not one of the units ${known}`);
  }
  const [part, size] = unit;
  const micros = microsOfFraction(fraction);
  if (word.includes('.') && size !== MICROS_PER_SECOND) {
    throw invalid('INVALID_FRACTION', text, 'only seconds can have a fraction');
  }
  return [part, signed(word[0], addExact(multiplyExact(integerOfDigits(whole), size), micros))];
}

function signed(sign: string, magnitude: Exact): Exact {
  return sign === '-' ? negateExact(magnitude) : magnitude;
}

function fitsInt32(value: Exact): boolean {
  return typeof value === 'number' && value === (value | 0);
}

function unmatched(text: string, type: IntervalType): SparkError {
  const reason = `UNMATCHED_FORMAT_STRING${type.kind === 'dayTimeInterval' ? '_WITH_NOTICE' : ''}`;
  const layout = layoutOf(fieldsOf(type), (field) => `${field}s`);
  return invalid(reason, text, `${qualifierOf(type)} is written as '[+|-]${layout}'`);
}

function outOfRange(text: string, reason: string): SparkError {
  return invalid(reason, text, 'it is longer than an interval can be');
}

function invalid(reason: string, text: string, problem: string): SparkError {
  const message = `'${text}' is not a valid interval: ${problem}.`;
  return new SparkError(`INVALID_INTERVAL_FORMAT.${reason}`, message);
}
