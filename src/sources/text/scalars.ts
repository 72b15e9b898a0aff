/** The ways of reading a value from text that CSV and JSON have in common. */
import { notImplemented } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import { type DataType, TIMESTAMP, TIMESTAMP_NTZ, typeSql } from '../../types/data-type.js';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../../types/datetime-text.js';
import {
  fitsPrecision,
  parseDecimal,
  rescale,
  withAsciiDigits,
  type WrittenDecimal,
} from '../../types/decimal.js';
import { fitsInt64, toExact } from '../../types/exact.js';
import { parseDayTimeInterval, parseYearMonthInterval } from '../../types/interval-text.js';
import { zoneOf } from '../../types/time-zone.js';
import type { Value } from '../../types/value.js';
import type { ReadContext } from '../format.js';

/** Gives `undefined` for text that is not a value of the type. */
export type TextParser = (text: string) => Value | undefined;

const INTEGER = /^[+-]?\d+$/;
const SAFE_DIGITS = 15;
/** The time of day, then a zone or an offset. */
const ZONED_TIME = /:[\d.]+\s*[^\d\s:.]/;

export function textParser(type: DataType, context: ReadContext): TextParser {
  switch (type.kind) {
    case 'tinyint':
      return smallIntegerParser(2 ** 7);
    case 'smallint':
      return smallIntegerParser(2 ** 15);
    case 'int':
      return smallIntegerParser(2 ** 31);
    case 'bigint':
      return parseBigint;
    case 'decimal':
      return (text) => {
        const decimal = parseWrittenDecimal(text.replaceAll(',', ''));
        const unscaled = decimal && rescale(decimal.unscaled, decimal.scale, type.scale);
        return unscaled !== undefined && fitsPrecision(unscaled, type.precision)
          ? unscaled
          : undefined;
      };
    case 'date':
      return context.options.text('dateFormat') === undefined ? parseDate : parseIsoDate;
    case 'timestamp': {
      const zone = zoneOf(context.options.text('timeZone') ?? context.settings.timeZone);
      return (text) => parseTimestamp(text, zone);
    }
    case 'timestamp_ntz':
      return (text) => (ZONED_TIME.test(text) ? undefined : parseTimestampNtz(text));
    case 'yearMonthInterval':
      return orUndefined((text) => parseYearMonthInterval(text, type));
    case 'dayTimeInterval':
      return orUndefined((text) => parseDayTimeInterval(text, type));
    default:
      throw notImplemented(`reading ${typeSql(type)} from text files`);
  }
}

export function parseIsoDate(text: string): number | undefined {
  return /^(-?\d{4}|[+-][1-9]\d{4,})-\d\d-\d\d$/.test(text) ? parseDate(text) : undefined;
}

/** Unlike a cast, it allows no space around the number. */
export function parseWrittenDecimal(text: string): WrittenDecimal | undefined {
  return /[\0- ]/.test(text) ? undefined : parseDecimal(withAsciiDigits(text));
}

export function parseBigint(written: string): Value | undefined {
  const text = integerText(written);
  if (text === undefined) return undefined;
  if (text.length <= SAFE_DIGITS) return Number(text) + 0;
  const value = toExact(BigInt(text));
  return fitsInt64(value) ? value : undefined;
}

/** The timestamp types that inference tries, in order. */
export function inferredTimestampTypes({ settings }: ReadContext): DataType[] {
  const prefersNtz = setting(settings, 'spark.sql.timestampType') === 'TIMESTAMP_NTZ';
  return prefersNtz ? [TIMESTAMP_NTZ, TIMESTAMP] : [TIMESTAMP];
}

function smallIntegerParser(limit: number): TextParser {
  return (text) => {
    const value = Number(integerText(text)) + 0;
    return value >= -limit && value < limit ? value : undefined;
  };
}

function integerText(text: string): string | undefined {
  if (INTEGER.test(text)) return text;
  const ascii = withAsciiDigits(text);
  return INTEGER.test(ascii) ? ascii : undefined;
}

function orUndefined(parse: TextParser): TextParser {
  return (text) => {
    try {
      return parse(text);
    } catch {
      return undefined;
    }
  };
}
