/** The ways of reading a value from text that CSV, JSON and XML have in common. */
import { SparkError } from '../../errors/spark-error.js';
import { type DataType, typeSql } from '../../types/data-type.js';
import {
  fitsPrecision,
  parseDecimal,
  rescale,
  withAsciiDigits,
  type WrittenDecimal,
} from '../../types/decimal.js';
import { fitsInt64, toExact } from '../../types/exact.js';
import {
  parseCalendarInterval,
  parseDayTimeInterval,
  parseYearMonthInterval,
} from '../../types/interval-text.js';
import type { Value } from '../../types/value.js';
import { datetimeParser } from './datetimes.js';
import { type RecordContext, refuseOtherLocales } from './options.js';

/** Gives `undefined` for text that is not a value of the type. */
export type TextParser = (text: string) => Value | undefined;

const INTEGER = /^[+-]?\d+$/;
const SAFE_DIGITS = 15;

export function textParser(type: DataType, context: RecordContext): TextParser {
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
      refuseOtherLocales(context);
      return (text) => {
        const decimal = parseWrittenDecimal(text.replaceAll(',', ''));
        const unscaled = decimal && rescale(decimal.unscaled, decimal.scale, type.scale);
        return unscaled !== undefined && fitsPrecision(unscaled, type.precision)
          ? unscaled
          : undefined;
      };
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return datetimeParser(type.kind, context);
    case 'yearMonthInterval':
      return orUndefined((text: string) => parseYearMonthInterval(text, type));
    case 'dayTimeInterval':
      return orUndefined((text: string) => parseDayTimeInterval(text, type));
    case 'calendarInterval':
      return orUndefined(parseCalendarInterval);
    default:
      throw new SparkError('UNSUPPORTED_DATATYPE', `${typeSql(type)} cannot be read from text.`);
  }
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

export function parseBoolean(text: string): boolean | undefined {
  const word = text.toLowerCase();
  return word === 'true' || (word === 'false' ? false : undefined);
}

/** For a conversion that reports bad input by throwing. */
export function orUndefined<Input>(
  convert: (input: Input) => Value,
): (input: Input) => Value | undefined {
  return (input) => {
    try {
      return convert(input);
    } catch (error) {
      if (error instanceof SparkError) return undefined;
      throw error;
    }
  };
}
