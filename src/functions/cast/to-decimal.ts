/** Casts to DECIMAL, which round half up and then check the precision. */
import { MICROSECOND_SCALE } from '../../types/calendar.js';
import { type DecimalType, MAX_DECIMAL_PRECISION } from '../../types/data-type.js';
import {
  fitsPrecision,
  narrowLimitOf,
  parseDecimal,
  powerOfTen,
  rescale,
  withAsciiDigits,
  type WrittenDecimal,
} from '../../types/decimal.js';
import { divideExact, type Exact } from '../../types/exact.js';
import { formatDouble } from '../../types/float-text.js';
import { FIELD_SIZES } from '../../types/interval-fields.js';
import { trimUpToSpace } from '../../types/trim.js';
import type { Implementation } from '../declaration.js';
import {
  type Conversion,
  type ConversionFailure,
  impossible,
  malformed,
  overflow,
  strictOverflow,
} from './conversion.js';

const OUT_OF_RANGE = 'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION';

export function toDecimal(conversion: Conversion<DecimalType>): Implementation {
  const { from, to } = conversion;
  const fail = overflow(conversion, OUT_OF_RANGE);
  switch (from.kind) {
    case 'string':
      return { body: fromText(conversion, fail) };
    case 'boolean':
      return { body: (value: boolean) => fit(Number(value), 0, to) ?? fail(value) };
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return fromScale(0, to, fail);
    case 'decimal':
      return fromScale(from.scale, to, fail);
    case 'time':
    case 'timestamp':
      return fromScale(MICROSECOND_SCALE, to, fail);
    case 'float':
    case 'double':
      return {
        body: (value: number) =>
          Number.isFinite(value) ? (fitDouble(value, to) ?? fail(value)) : null,
        narrow: clearRounding(Number(powerOfTen(to.scale))),
        narrowLimit: narrowLimitOf(to),
      };
    case 'yearMonthInterval':
    case 'dayTimeInterval': {
      const failStrictly = strictOverflow(conversion, OUT_OF_RANGE);
      if (from.end === 'second') return fromScale(MICROSECOND_SCALE, to, failStrictly);
      const size = FIELD_SIZES[from.end];
      return {
        body: (length: Exact) => fit(divideExact(length, size), 0, to) ?? failStrictly(length),
      };
    }
    default:
      throw impossible(conversion);
  }
}

function fit(unscaled: Exact, scale: number, to: DecimalType): Exact | undefined {
  const result = rescale(unscaled, scale, to.scale);
  return fitsPrecision(result, to.precision) ? result : undefined;
}

function fromScale(scale: number, to: DecimalType, fail: ConversionFailure): Implementation {
  const body = (unscaled: Exact): Exact | null => fit(unscaled, scale, to) ?? fail(unscaled);
  const factor = powerOfTen(Math.abs(to.scale - scale));
  if (typeof factor === 'bigint') return { body };
  const multiply = (unscaled: number): number => unscaled * factor;
  const divide = (unscaled: number): number => {
    const remainder = unscaled % factor;
    return (unscaled - remainder) / factor + Math.trunc((2 * remainder) / factor) + 0;
  };
  return { body, narrow: to.scale >= scale ? multiply : divide, narrowLimit: narrowLimitOf(to) };
}

/** Spark rounds a double's text, not its binary value: 1.005 becomes 1.01. */
function fitDouble(value: number, to: DecimalType): Exact | undefined {
  const written = parseDecimal(formatDouble(value));
  return written && fit(written.unscaled, written.scale, to);
}

/** Rounds in floating point, and gives NaN where that is too near a tie to be trusted. */
function clearRounding(factor: number): (value: number) => number {
  return (value) => {
    const scaled = value * factor;
    const rounded = Math.round(scaled);
    const doubt = Math.abs(scaled) * 4 * Number.EPSILON;
    return Math.abs(scaled - rounded) + doubt < 0.5 ? rounded + 0 : NaN;
  };
}

function fromText(
  conversion: Conversion<DecimalType>,
  failToFit: ConversionFailure,
): (text: string) => Exact | null {
  const failToParse = malformed(conversion);
  const failForAnyDecimal = overflow(conversion, 'NUMERIC_OUT_OF_SUPPORTED_RANGE');
  return (text) => {
    const written = parseDecimal(withAsciiDigits(trimUpToSpace(text)));
    if (!written) return failToParse(text);
    if (exceedsEveryDecimal(written)) return failForAnyDecimal(text);
    return fit(written.unscaled, written.scale, conversion.to) ?? failToFit(text);
  };
}

function exceedsEveryDecimal({ unscaled, precision, scale }: WrittenDecimal): boolean {
  return unscaled !== 0 && precision - scale > MAX_DECIMAL_PRECISION;
}
