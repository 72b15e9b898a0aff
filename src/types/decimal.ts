/** Exact decimals. A value is its unscaled integer, and the scale comes from its type. */
import { type DecimalType, decimalType, MAX_DECIMAL_PRECISION } from './data-type.js';
import {
  addExact,
  divideExact,
  type Exact,
  MAX_SAFE,
  multiplyExact,
  negateExact,
  remainderExact,
  toExact,
} from './exact.js';

/** `halfUp` takes ties away from zero, and `down` goes toward zero. */
export type Rounding = 'halfUp' | 'halfEven' | 'floor' | 'ceiling' | 'down';

/** A number as it was written. The scale is negative for text such as `1e3`. */
export interface WrittenDecimal {
  readonly unscaled: Exact;
  readonly scale: number;
  /** The digits of `unscaled`, so less than the scale for text such as `0.001`. */
  readonly precision: number;
}

/** Every integer of this many digits is safe. */
const SAFE_DIGITS = 15;
const DECIMAL128_DIGITS = 34;
const LEAST_ADJUSTED_SCALE = 6;
const MAX_INT32 = 2 ** 31 - 1;
const DECIMAL_TEXT = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

const POWERS_OF_TEN = Array.from({ length: 2 * MAX_DECIMAL_PRECISION + 2 }, (_, exponent) =>
  toExact(10n ** BigInt(exponent)),
);
/** The powers of ten that a double holds exactly. */
const DOUBLE_POWERS_OF_TEN = POWERS_OF_TEN.slice(0, 23).map(Number);

export function powerOfTen(exponent: number): Exact {
  return exponent < POWERS_OF_TEN.length ? POWERS_OF_TEN[exponent] : 10n ** BigInt(exponent);
}

/** Reads text that is known to be digits, perhaps after a sign. */
export function integerOfDigits(digits: string): Exact {
  return digits.length <= SAFE_DIGITS ? Number(digits) + 0 : toExact(BigInt(digits));
}

/** Reads plain or scientific notation, with no surrounding space. */
export function parseDecimal(text: string): WrittenDecimal | undefined {
  const match = DECIMAL_TEXT.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const scale = fraction.length - Number(exponent);
  if (Math.abs(scale) > MAX_INT32) return undefined;
  const digits = whole + fraction;
  let zeros = 0;
  while (zeros < digits.length - 1 && digits[zeros] === '0') zeros++;
  return { unscaled: integerOfDigits(sign + digits), scale, precision: digits.length - zeros };
}

/** Plain notation, with every digit of the scale. */
export function formatDecimal(unscaled: Exact, scale: number): string {
  if (scale <= 0) return unscaled === 0 ? '0' : `${unscaled}${'0'.repeat(-scale)}`;
  const digits = String(magnitudeOf(unscaled)).padStart(scale + 1, '0');
  return `${unscaled < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** As Java prints a `BigDecimal`: plain, but with an exponent below 0.000001, as in `1.5E-7`. */
export function formatScientificDecimal(unscaled: Exact, scale: number): string {
  const digits = String(magnitudeOf(unscaled));
  const exponent = digits.length - 1 - scale;
  if (exponent >= -6) return formatDecimal(unscaled, scale);
  return `${formatDecimal(unscaled, digits.length - 1)}E${exponent}`;
}

export function magnitudeOf(value: Exact): Exact {
  return value < 0 ? negateExact(value) : value;
}

export function fitsPrecision(unscaled: Exact, precision: number): boolean {
  if (typeof unscaled === 'bigint') return magnitudeOf(unscaled) < powerOfTen(precision);
  return precision > SAFE_DIGITS || Math.abs(unscaled) < DOUBLE_POWERS_OF_TEN[precision];
}

export function rescale(
  unscaled: Exact,
  fromScale: number,
  toScale: number,
  rounding: Rounding = 'halfUp',
): Exact {
  if (toScale === fromScale || unscaled === 0) return unscaled;
  if (toScale > fromScale) return multiplyExact(unscaled, powerOfTen(toScale - fromScale));
  const dropped = fromScale - toScale;
  // Dropping more digits than the value has rounds alike, so a huge power is never needed.
  const needed =
    dropped < POWERS_OF_TEN.length ? dropped : Math.min(dropped, String(unscaled).length + 1);
  return divideRounded(unscaled, powerOfTen(needed), rounding);
}

/** Some of Spark's operations pass through a 128-bit decimal, which has 34 significant digits. */
export function roundToDecimal128(unscaled: Exact): Exact {
  if (fitsPrecision(unscaled, DECIMAL128_DIGITS)) return unscaled;
  const unit = powerOfTen(String(magnitudeOf(unscaled)).length - DECIMAL128_DIGITS);
  return multiplyExact(divideRounded(unscaled, unit, 'halfEven'), unit);
}

export function divideRounded(a: Exact, b: Exact, rounding: Rounding = 'halfUp'): Exact {
  const quotient = divideExact(a, b);
  const remainder = remainderExact(a, b);
  if (remainder === 0 || rounding === 'down') return quotient;
  const negative = a < 0 !== b < 0;
  const awayFromZero =
    rounding === 'floor' || rounding === 'ceiling'
      ? negative === (rounding === 'floor')
      : isNearerAway(quotient, remainder, b, rounding);
  return awayFromZero ? addExact(quotient, negative ? -1 : 1) : quotient;
}

function isNearerAway(quotient: Exact, remainder: Exact, divisor: Exact, ties: Rounding): boolean {
  const twice = multiplyExact(magnitudeOf(remainder), 2);
  const whole = magnitudeOf(divisor);
  if (twice !== whole) return twice > whole;
  return ties === 'halfUp' || remainderExact(quotient, 2) !== 0;
}

/** The nearest double. */
export function decimalToDouble(unscaled: Exact, scale: number): number {
  // One division of two exact doubles is correctly rounded.
  if (typeof unscaled === 'number' && scale >= 0 && scale < DOUBLE_POWERS_OF_TEN.length) {
    return unscaled / DOUBLE_POWERS_OF_TEN[scale];
  }
  return Number(`${unscaled}e${-scale}`);
}

export function boundedDecimalType(precision: number, scale: number): DecimalType {
  return decimalType(
    Math.min(precision, MAX_DECIMAL_PRECISION),
    Math.min(scale, MAX_DECIMAL_PRECISION),
  );
}

/** Spark's rule for a result of over 38 digits: give up fraction digits, but keep at least six. */
export function adjustedDecimalType(precision: number, scale: number): DecimalType {
  if (precision <= MAX_DECIMAL_PRECISION) return decimalType(precision, scale);
  const room = MAX_DECIMAL_PRECISION - (precision - scale);
  return decimalType(MAX_DECIMAL_PRECISION, Math.max(room, Math.min(scale, LEAST_ADJUSTED_SCALE)));
}

/**
 * Spark's readers and its cast to DECIMAL take the digits of any script, such as `１２`.
 * Each script has its ten in a row.
 */
export function withAsciiDigits(text: string): string {
  return text.replace(/(?=[\u0660-\uffff])\p{Nd}/gu, (digit) => {
    let zero = digit.charCodeAt(0);
    while (/\p{Nd}/u.test(String.fromCharCode(zero - 1))) zero--;
    return String(digit.charCodeAt(0) - zero);
  });
}

/** The greatest unscaled value of the type that is a safe integer. */
export function narrowLimitOf({ precision }: DecimalType): number {
  return Math.min(MAX_SAFE, 10 ** precision - 1);
}
