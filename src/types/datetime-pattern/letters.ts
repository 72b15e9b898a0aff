/** The meaning of a run of one letter in a pattern. */
import { notImplemented } from '../../errors/spark-error.js';
import { MONTH_NAMES, WEEKDAY_NAMES } from '../calendar.js';
import type { Element, DatetimeField, NumberElement, WordElement } from './element.js';
import { OFFSET_STYLES } from './offset.js';

const ANY_LENGTH = 19;
const QUARTERS = ['1st quarter', '2nd quarter', '3rd quarter', '4th quarter'];

/** Gives `undefined` for an unknown letter, or a known one that cannot be repeated so often. */
export function elementOf(letter: string, count: number, hasEra: boolean): Element | undefined {
  switch (letter) {
    case 'G':
      return word('era', count < 4 ? ['BC', 'AD'] : ['Before Christ', 'Anno Domini'], 0);
    case 'y':
      return year(hasEra ? 'yearOfEra' : 'year', count);
    case 'Q':
    case 'q':
      return (
        short('quarter', count) ?? word('quarter', count < 4 ? ['Q1', 'Q2', 'Q3', 'Q4'] : QUARTERS)
      );
    case 'M':
    case 'L':
      return short('month', count) ?? word('month', abbreviated(MONTH_NAMES, count));
    case 'd':
      return short('day', count);
    case 'D':
      if (count > 3) return undefined;
      return count === 1 ? signed('dayOfYear', 1) : unsigned('dayOfYear', count, 3);
    case 'E':
      return word('weekday', abbreviated(WEEKDAY_NAMES, count), 0);
    case 'F':
      return count === 1 ? signed('alignedWeekday', 1) : undefined;
    case 'g':
      return count <= ANY_LENGTH ? signed('modifiedJulianDay', count) : undefined;
    case 'a':
      return count === 1 ? word('halfOfDay', ['AM', 'PM'], 0) : undefined;
    case 'H':
      return short('hour', count);
    case 'k':
      return short('hourFrom1', count);
    case 'K':
      return short('hourOfHalf', count);
    case 'h':
      return short('hourOfHalfFrom1', count);
    case 'm':
      return short('minute', count);
    case 's':
      return short('second', count);
    case 'S':
      return count <= 9 ? { kind: 'fraction', digits: count } : undefined;
    case 'V':
      return count === 2 ? { kind: 'zoneId' } : undefined;
    case 'z':
      return count <= 4 ? { kind: 'zoneName', isLong: count === 4 } : undefined;
    case 'v':
      if (count !== 1 && count !== 4) return undefined;
      throw notImplemented('the letter `v` in a datetime pattern');
    default: {
      const style = OFFSET_STYLES.get(letter.repeat(count));
      return style && { kind: 'offset', style };
    }
  }
}

function year(field: DatetimeField, count: number): NumberElement {
  if (count === 2) return { ...unsigned(field, 2, 2), dropsCentury: true };
  return { ...signed(field, count), sign: count < 4 ? 'minus' : 'wide' };
}

/** A field of one letter, or of two for exactly two digits. */
function short(field: DatetimeField, count: number): NumberElement | undefined {
  if (count > 2) return undefined;
  return count === 1 ? signed(field, 1) : unsigned(field, 2, 2);
}

function signed(field: DatetimeField, fewestDigits: number): NumberElement {
  return { kind: 'number', field, fewestDigits, mostDigits: ANY_LENGTH, sign: 'minus' };
}

function unsigned(field: DatetimeField, fewestDigits: number, mostDigits: number): NumberElement {
  return { kind: 'number', field, fewestDigits, mostDigits, sign: 'none' };
}

function word(field: DatetimeField, words: readonly string[], first = 1): WordElement {
  return { kind: 'word', field, words, first };
}

function abbreviated(names: readonly string[], count: number): readonly string[] {
  return count < 4 ? names.map((name) => name.slice(0, 3)) : names;
}
