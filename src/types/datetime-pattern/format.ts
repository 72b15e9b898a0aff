import { SparkError } from '../../errors/spark-error.js';
import {
  type CivilDate,
  civilOf,
  daysOf,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  MICROSECOND_SCALE,
  splitMicros,
  weekdayOf,
} from '../calendar.js';
import { addExact, type Exact } from '../exact.js';
import type { Zone } from '../time-zone.js';
import {
  CLOCK_FIELDS,
  type DatetimeField,
  type Element,
  EPOCH_MODIFIED_JULIAN_DAY,
  hasLegacyPatterns,
  type NumberElement,
  type PatternOptions,
  type TemporalKind,
} from './element.js';
import { formatOffset } from './offset.js';
import { readPattern } from './syntax.js';
import { zoneNamer } from './zone-names.js';
import { legacyFormatter } from './legacy-format.js';

/** A value as a calendar and a clock show it. */
interface Reading {
  readonly date: CivilDate;
  readonly days: number;
  readonly microOfDay: number;
  readonly offsetSeconds: number;
}

type Printer = (reading: Reading) => string;

const hourOf = ({ microOfDay }: Reading): number => Math.floor(microOfDay / MICROS_PER_HOUR);

const FIELD_VALUES: Readonly<Record<DatetimeField, (reading: Reading) => number>> = {
  era: ({ date }) => (date.year > 0 ? 1 : 0),
  year: ({ date }) => date.year,
  yearOfEra: ({ date }) => (date.year > 0 ? date.year : 1 - date.year),
  quarter: ({ date }) => Math.ceil(date.month / 3),
  month: ({ date }) => date.month,
  day: ({ date }) => date.day,
  dayOfYear: ({ date, days }) => days - daysOf(date.year, 1, 1) + 1,
  weekday: ({ days }) => weekdayOf(days),
  alignedWeekday: ({ date }) => ((date.day - 1) % 7) + 1,
  modifiedJulianDay: ({ days }) => days + EPOCH_MODIFIED_JULIAN_DAY,
  halfOfDay: (reading) => (hourOf(reading) < 12 ? 0 : 1),
  hour: hourOf,
  hourFrom1: (reading) => hourOf(reading) || 24,
  hourOfHalf: (reading) => hourOf(reading) % 12,
  hourOfHalfFrom1: (reading) => hourOf(reading) % 12 || 12,
  minute: ({ microOfDay }) => Math.floor(microOfDay / MICROS_PER_MINUTE) % 60,
  second: ({ microOfDay }) => Math.floor(microOfDay / MICROS_PER_SECOND) % 60,
};

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));

/** Compiles a pattern into a function that shows values of one kind. */
export function patternFormatter(
  pattern: string,
  kind: TemporalKind,
  options: PatternOptions,
): (value: Exact) => string {
  const { zone, policy } = options;
  if (policy === 'LEGACY' && hasLegacyPatterns(kind))
    return legacyFormatter(pattern, kind, options);
  const elements = readPattern(pattern, 'format', kind);
  if (!elements.every((element) => isShown(element, kind))) {
    return () => {
      const message = `The pattern '${pattern}' has a field that a ${kind.toUpperCase()} lacks.`;
      throw new SparkError('INVALID_ARGUMENT', message);
    };
  }
  const printers = printersOf(elements, kind, zone);
  return (value) => {
    const reading = readingOf(value, kind, zone);
    let text = '';
    for (const print of printers) text += print(reading);
    return text;
  };
}

function readingOf(value: Exact, kind: TemporalKind, zone: Zone): Reading {
  const offsetSeconds = kind === 'timestamp' ? zone.offsetSecondsAt(value) : 0;
  const { days, microOfDay } =
    kind === 'date'
      ? { days: Number(value), microOfDay: 0 }
      : splitMicros(addExact(value, offsetSeconds * MICROS_PER_SECOND));
  return { date: civilOf(days), days, microOfDay, offsetSeconds };
}

/** Whether values of the kind have what the element shows. */
function isShown(element: Element, kind: TemporalKind): boolean {
  switch (element.kind) {
    case 'literal':
    case 'optional':
      return true;
    case 'number':
    case 'word':
      return kind !== (CLOCK_FIELDS.some((field) => field === element.field) ? 'date' : 'time');
    case 'fraction':
      return kind !== 'date';
    default:
      return kind === 'timestamp';
  }
}

/** An optional section is left out if the values lack one of its fields. */
function printersOf(elements: readonly Element[], kind: TemporalKind, zone: Zone): Printer[] {
  return elements.flatMap((element) => {
    if (element.kind !== 'optional') return printerOf(element, zone);
    const isWhole = element.elements.every((inner) => isShown(inner, kind));
    return isWhole ? printersOf(element.elements, kind, zone) : [];
  });
}

function printerOf(element: Exclude<Element, { kind: 'optional' }>, zone: Zone): Printer {
  switch (element.kind) {
    case 'literal':
      return () => element.text;
    case 'number':
      return numberPrinter(element);
    case 'word': {
      const valueOf = FIELD_VALUES[element.field];
      return (reading) => element.words[valueOf(reading) - element.first];
    }
    case 'fraction':
      return ({ microOfDay }) =>
        String(microOfDay % MICROS_PER_SECOND)
          .padStart(MICROSECOND_SCALE, '0')
          .slice(0, element.digits)
          .padEnd(element.digits, '0');
    case 'offset': {
      const texts = new Map<number, string>();
      return ({ offsetSeconds }) => {
        let text = texts.get(offsetSeconds);
        if (!text) texts.set(offsetSeconds, (text = formatOffset(offsetSeconds, element.style)));
        return text;
      };
    }
    case 'zoneId':
      return () => zone.id;
    case 'zoneName': {
      const nameAt = zoneNamer(zone, element.isLong);
      return ({ date, offsetSeconds }) => nameAt(date.year, offsetSeconds);
    }
  }
}

function numberPrinter({ field, fewestDigits, mostDigits, sign }: NumberElement): Printer {
  const valueOf = FIELD_VALUES[field];
  if (mostDigits === 2) return (reading) => TWO_DIGITS[Math.abs(valueOf(reading)) % 100];
  return (reading) => {
    const value = valueOf(reading);
    const digits = String(Math.abs(value)).padStart(fewestDigits, '0');
    if (value < 0) return `-${digits}`;
    return sign === 'wide' && digits.length > fewestDigits ? `+${digits}` : digits;
  };
}
