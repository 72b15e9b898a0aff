import { SparkError } from '../../errors/spark-error.js';
import { joinMicros } from '../calendar.js';
import { type Exact, fitsInt64 } from '../exact.js';
import { offsetZone } from '../time-zone.js';
import { Cursor } from './cursor.js';
import {
  type Element,
  hasLegacyPatterns,
  type NumberElement,
  type PatternOptions,
  type TemporalKind,
  type WordElement,
} from './element.js';
import { takeOffset } from './offset.js';
import { ParsedFields, SLOTS } from './parsed-fields.js';
import { readPattern } from './syntax.js';
import { takeZone } from './zone-text.js';
import { legacyParser } from './legacy-parse.js';
import { isLegacyPattern } from './legacy-syntax.js';

/** Moves the cursor past one element and records its field, or gives `false`. */
type Step = (cursor: Cursor, fields: ParsedFields) => boolean;

/**
 * Compiles a pattern into a function that reads values of one kind. That gives `undefined` for text
 * that does not match, or that names no real date or time.
 */
export function patternParser(
  pattern: string,
  kind: TemporalKind,
  options: PatternOptions,
): (text: string) => Exact | undefined {
  const policy = hasLegacyPatterns(kind) ? options.policy : 'CORRECTED';
  if (policy === 'LEGACY') return legacyParser(pattern, kind, options);
  const match = sequenceOf(readPattern(pattern, 'parse', kind));
  const cursor = new Cursor();
  const fields = new ParsedFields();

  return (text) => {
    cursor.text = text;
    cursor.position = 0;
    fields.clear();
    const isMatch = match(cursor, fields) && cursor.position === text.length;
    const value = isMatch ? valueOf(fields, kind, options) : undefined;
    if (value === undefined && policy === 'EXCEPTION') checkUnchanged(text, pattern, kind, options);
    return value;
  };
}

/** Under EXCEPTION, text that only the legacy parser reads is an error and never NULL. */
function checkUnchanged(
  text: string,
  pattern: string,
  kind: TemporalKind,
  options: PatternOptions,
): void {
  if (!isLegacyPattern(pattern) || legacyParser(pattern, kind, options)(text) === undefined) return;
  throw new SparkError(
    'INCONSISTENT_BEHAVIOR_CROSS_VERSION.PARSE_DATETIME_BY_NEW_PARSER',
    `Only the parser of Spark 2 reads '${text}' by the pattern '${pattern}'. ` +
      'Set spark.sql.legacy.timeParserPolicy to LEGACY to read it, or to CORRECTED to take it for invalid.',
  );
}

function valueOf(
  fields: ParsedFields,
  kind: TemporalKind,
  options: PatternOptions,
): Exact | undefined {
  const days = fields.days();
  const microOfDay = fields.microOfDay();
  if (days === undefined || microOfDay === undefined) return undefined;
  if (kind === 'time') return microOfDay;
  if (kind === 'date') return days === (days | 0) ? days : undefined;
  const offset = fields.values[SLOTS.offset];
  const zone = fields.zone ?? (Number.isNaN(offset) ? options.zone : offsetZone(offset));
  if (!zone) return undefined;
  const namesZone = fields.zone !== undefined || !Number.isNaN(offset);
  if (kind === 'timestamp_ntz' && options.rejectsZone && namesZone) return undefined;
  const local = joinMicros(days, microOfDay);
  const micros = kind === 'timestamp' ? zone.toInstant(local) : local;
  if (fitsInt64(micros)) return micros;
  throw new SparkError(
    'DATETIME_OVERFLOW',
    'The text is of a time beyond the range of a timestamp.',
  );
}

function sequenceOf(elements: readonly Element[]): Step {
  const steps = elements.map((element, index) => stepOf(element, elements, index));
  return (cursor, fields) => {
    for (const step of steps) if (!step(cursor, fields)) return false;
    return true;
  };
}

function stepOf(element: Element, siblings: readonly Element[], index: number): Step {
  switch (element.kind) {
    case 'literal': {
      const text = element.text.toLowerCase();
      return (cursor) => cursor.take(text);
    }
    case 'number':
      return numberStep(element, digitsReserved(siblings, index + 1));
    case 'word':
      return wordStep(element);
    case 'fraction':
      return (cursor, fields) => {
        const count = cursor.countDigits(element.digits);
        return (
          count > 0 && fields.set(SLOTS.nanosecond, cursor.takeDigits(count) * 10 ** (9 - count))
        );
      };
    case 'offset':
      return (cursor, fields) => {
        const seconds = takeOffset(cursor, element.style);
        return seconds !== undefined && fields.set(SLOTS.offset, seconds);
      };
    case 'zoneId':
    case 'zoneName':
      return (cursor, fields) => (fields.zone = takeZone(cursor, element)) !== undefined;
    case 'optional':
      return optionalStep(sequenceOf(element.elements));
  }
}

/**
 * In `yyyyMMdd` the year leaves four digits for the numbers of fixed width right after it. It leaves
 * none if another number of varying width follows those.
 */
function digitsReserved(elements: readonly Element[], start: number): number {
  let reserved = 0;
  for (let index = start; index < elements.length; index++) {
    const element = elements[index];
    if (element.kind === 'fraction' && element.digits === 1) reserved += 1;
    else if (element.kind !== 'number') break;
    else if (element.fewestDigits === element.mostDigits) reserved += element.mostDigits;
    else return 0;
  }
  return reserved;
}

function numberStep(element: NumberElement, reserved: number): Step {
  const { fewestDigits, mostDigits, sign: signs } = element;
  const slot = SLOTS[element.field];
  if (fewestDigits === mostDigits && signs === 'none') {
    const base = element.dropsCentury ? 2000 : 0;
    return (cursor, fields) =>
      cursor.countDigits(mostDigits) === mostDigits &&
      fields.set(slot, base + cursor.takeDigits(mostDigits));
  }
  return (cursor, fields) => {
    const sign = signs === 'none' ? 0 : cursor.takeSign();
    const available = cursor.countDigits(mostDigits + reserved);
    if (available < fewestDigits) return false;
    const count = Math.max(fewestDigits, available - reserved);
    const size = cursor.takeDigits(count);
    if (sign < 0) return size !== 0 && fields.set(slot, -size);
    const needsPlus = signs === 'wide' && count > fewestDigits;
    return sign > 0 === needsPlus && fields.set(slot, size);
  };
}

function wordStep({ field, words, first }: WordElement): Step {
  const slot = SLOTS[field];
  const lowerCase = words.map((word) => word.toLowerCase());
  return (cursor, fields) => {
    const index = lowerCase.findIndex((word) => cursor.take(word));
    return index >= 0 && fields.set(slot, first + index);
  };
}

function optionalStep(section: Step): Step {
  const before = new ParsedFields();
  return (cursor, fields) => {
    const start = cursor.position;
    before.copyFrom(fields);
    if (!section(cursor, fields)) {
      cursor.position = start;
      fields.copyFrom(before);
    }
    return true;
  };
}
