/** Casts to TINYINT, SMALLINT, INT and BIGINT. Fractions are dropped, never rounded. */
import { MICROS_PER_SECOND } from '../../types/calendar.js';
import type { DecimalType } from '../../types/data-type.js';
import { decimalToDouble, integerOfDigits, powerOfTen } from '../../types/decimal.js';
import {
  divideExact,
  type Exact,
  floorDivideExact,
  MAX_INT64,
  MAX_SAFE,
  MIN_INT64,
  toExact,
  wrapInt64,
} from '../../types/exact.js';
import { FIELD_SIZES } from '../../types/interval-fields.js';
import { trimBlanks } from '../../types/trim.js';
import type { Implementation } from '../declaration.js';
import {
  type Conversion,
  type ConversionFailure,
  impossible,
  overflow,
  parsing,
  strictOverflow,
  UNCHANGED,
  UNCHANGED_EXACT,
} from './conversion.js';

interface Range {
  readonly bits: number;
  readonly min: Exact;
  readonly max: Exact;
}

const RANGES = {
  tinyint: { bits: 8, min: -(2 ** 7), max: 2 ** 7 - 1 },
  smallint: { bits: 16, min: -(2 ** 15), max: 2 ** 15 - 1 },
  int: { bits: 32, min: -(2 ** 31), max: 2 ** 31 - 1 },
  bigint: { bits: 64, min: MIN_INT64, max: MAX_INT64 },
} satisfies Record<string, Range>;

export type IntegralKind = keyof typeof RANGES;

/** Spark holds a decimal of up to this many digits in a 64-bit integer. */
const COMPACT_DIGITS = 18;

const INTEGER_TEXT = /^[+-]?\d+$/;
/** The legacy mode reads `1.9` as 1, and even `.` as 0. */
const FRACTIONAL_TEXT = /^([+-]?\d*)\.\d*$/;

export function bitsOf(kind: IntegralKind): number {
  return RANGES[kind].bits;
}

export function toIntegral(conversion: Conversion, kind: IntegralKind): Implementation {
  const { from, mode } = conversion;
  const range: Range = RANGES[kind];
  switch (from.kind) {
    case 'boolean':
      return { body: (value: boolean) => Number(value) };
    case 'string':
      return parsing(conversion, (text) => parseInteger(text, range, mode === 'legacy'));
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      if (bitsOf(from.kind) <= range.bits) return kind === 'bigint' ? UNCHANGED_EXACT : UNCHANGED;
      return narrowing(conversion, range, (value) => value);
    case 'decimal':
      return fromDecimal(conversion, range, from);
    case 'float':
    case 'double':
      return fromFloating(conversion, range);
    case 'timestamp':
    case 'time':
      return checked(range, overflow(conversion), (micros) =>
        floorDivideExact(micros, MICROS_PER_SECOND),
      );
    case 'yearMonthInterval':
    case 'dayTimeInterval': {
      const size = FIELD_SIZES[from.end];
      return checked(range, strictOverflow(conversion), (length) => divideExact(length, size));
    }
    default:
      throw impossible(conversion);
  }
}

function holds({ bits, min, max }: Range, value: Exact): boolean {
  return (bits === 64 && typeof value === 'number') || (value >= min && value <= max);
}

function parseInteger(text: string, range: Range, allowsFraction: boolean): Exact | undefined {
  const plain = fewDigits(text);
  if (plain >= 0) return holds(range, plain) ? plain : undefined;
  const trimmed = trimBlanks(text);
  let digits: string | undefined = trimmed;
  if (!INTEGER_TEXT.test(trimmed)) {
    digits = allowsFraction ? FRACTIONAL_TEXT.exec(trimmed)?.[1].replace(/^\D?$/, '0') : undefined;
  }
  const value = digits === undefined ? undefined : integerOfDigits(digits);
  return value !== undefined && holds(range, value) ? value : undefined;
}

/** The usual text, one to nine digits, needs no regular expression. Anything else gives -1. */
function fewDigits(text: string): number {
  if (text.length === 0 || text.length > 9) return -1;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

function checked(
  range: Range,
  fail: ConversionFailure,
  wholeOf: (value: Exact) => Exact,
): Implementation {
  return {
    body: (value: Exact) => {
      const whole = wholeOf(value);
      return holds(range, whole) ? whole : fail(value);
    },
  };
}

/** The legacy mode keeps the low bits of a number that does not fit. */
function narrowing(
  conversion: Conversion,
  range: Range,
  wholeOf: (value: Exact) => Exact,
): Implementation {
  if (conversion.mode !== 'legacy') return checked(range, overflow(conversion), wholeOf);
  return { body: (value: Exact) => lowBits(wholeOf(value), range.bits) };
}

function lowBits(value: Exact, bits: number): Exact {
  if (bits === 64) return wrapInt64(value);
  if (typeof value === 'bigint') return Number(BigInt.asIntN(bits, value));
  return (value << (32 - bits)) >> (32 - bits);
}

/** A checked cast to under 64 bits reads a long decimal as a double, which may round it up. */
function fromDecimal(conversion: Conversion, range: Range, from: DecimalType): Implementation {
  if (conversion.mode !== 'legacy' && range.bits < 64 && from.precision > COMPACT_DIGITS) {
    const wholeOf = (unscaled: Exact): Exact =>
      Math.trunc(decimalToDouble(unscaled, from.scale)) + 0;
    return checked(range, overflow(conversion), wholeOf);
  }
  const unit = powerOfTen(from.scale);
  const { body } = narrowing(conversion, range, (unscaled) => divideExact(unscaled, unit));
  if (range.bits < 64 || typeof unit === 'bigint') return { body };
  return { body, narrow: (unscaled: number) => (unscaled - (unscaled % unit)) / unit + 0 };
}

/** As Java converts: NaN is 0, and a number out of range stops at the end of INT or BIGINT. */
function fromFloating(conversion: Conversion, range: Range): Implementation {
  const shortcut = range.bits === 64 ? { narrow: (value: number) => Math.trunc(value) + 0 } : {};
  if (conversion.mode === 'legacy') {
    const { bits } = range;
    const toInt = (value: number): Exact =>
      lowBits(Math.max(RANGES.int.min, Math.min(RANGES.int.max, value)), bits);
    return { ...shortcut, body: bits === 64 ? saturateToInt64 : toInt };
  }
  // Spark compares as doubles, so 2^63 passes for the greatest BIGINT.
  const [min, max] = [Number(range.min), Number(range.max)];
  const fail = overflow(conversion);
  const body = (value: number): Exact | null =>
    Math.trunc(value) >= min && Math.trunc(value) <= max ? saturateToInt64(value) : fail(value);
  return { ...shortcut, body };
}

export function saturateToInt64(value: number): Exact {
  if (Math.abs(value) <= MAX_SAFE) return Math.trunc(value) + 0;
  if (Number.isNaN(value)) return 0;
  if (Math.abs(value) >= 2 ** 63) return value > 0 ? MAX_INT64 : MIN_INT64;
  return toExact(BigInt(value));
}
