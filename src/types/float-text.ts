/** FLOAT and DOUBLE as text, in the forms that Spark has from Java 17. */
import { parseDecimal } from './decimal.js';
import {
  type BinaryFormat,
  binaryPartsOf,
  digitsOf,
  DOUBLE_FORMAT,
  FLOAT_FORMAT,
} from './float-digits.js';
import { trimUpToSpace } from './trim.js';

const DECIMAL_NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[fd]?$/i;
const HEXADECIMAL_NUMBER = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[fd]?$/i;
const INFINITY = /^([+-]?)inf(?:inity)?$/i;
const NOT_A_NUMBER = /^(?:[+-]NaN|[nN][aA][nN])$/;

/** Java and JavaScript agree on a double from 1 up, and on a smaller one whose text is this short. */
const AGREED_LENGTH = 17;
/** No two decimals of this many digits are the same float. */
const DISTINCT_FLOAT_DIGITS = 6;
const GREATEST_FLOAT = 2 ** 128 - 2 ** 104;
/** From here up, a number rounds to infinity as a float. */
const FLOAT_OVERFLOW = 2 ** 128 - 2 ** 103;

export function formatDouble(value: number): string {
  if (isShownPlain(value)) {
    const text = String(value);
    if (Math.abs(value) >= 1 || text.length <= AGREED_LENGTH) return withPoint(text);
  }
  return formatBinary(value, DOUBLE_FORMAT);
}

export function formatFloat(value: number): string {
  if (isShownPlain(value)) {
    const short = Number(value.toPrecision(DISTINCT_FLOAT_DIGITS));
    if (Math.fround(short) === value) return withPoint(String(short));
  }
  return formatBinary(value, FLOAT_FORMAT);
}

function isShownPlain(value: number): boolean {
  return Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7;
}

function withPoint(text: string): string {
  return text.includes('.') ? text : `${text}.0`;
}

function formatBinary(value: number, format: BinaryFormat): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const { digits, exponent } = digitsOf(Math.abs(value), format);
  const text = String(digits);
  return (value < 0 ? '-' : '') + layOut(text.replace(/0+$/, ''), exponent + text.length - 1);
}

/** `exponent` is that of the first digit. */
function layOut(digits: string, exponent: number): string {
  if (exponent < -3 || exponent >= 7) return `${digits[0]}.${digits.slice(1) || '0'}E${exponent}`;
  if (exponent < 0) return `0.${'0'.repeat(-exponent - 1)}${digits}`;
  const point = exponent + 1;
  return `${digits.slice(0, point).padEnd(point, '0')}.${digits.slice(point) || '0'}`;
}

/** Reads what a cast to DOUBLE reads: ` 1.5 `, `1e3d`, `0x1p4`, `inf`, `NaN`. */
export function parseDouble(text: string): number | undefined {
  const trimmed = trimUpToSpace(text);
  const decimal = DECIMAL_NUMBER.exec(trimmed);
  if (decimal) return Number(decimal[1]);
  const infinity = INFINITY.exec(trimmed);
  if (infinity) return infinity[1] === '-' ? -Infinity : Infinity;
  return NOT_A_NUMBER.test(trimmed) ? NaN : parseHexadecimal(trimmed);
}

function parseHexadecimal(text: string): number | undefined {
  const match = HEXADECIMAL_NUMBER.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', power] = match;
  const significand = Number(`0x${whole}${fraction}`);
  // Two factors, since the power alone may be out of range when the product is not.
  const exponent = Number(power) - 4 * fraction.length;
  const half = Math.trunc(exponent / 2);
  const magnitude = significand === 0 ? 0 : significand * 2 ** half * 2 ** (exponent - half);
  return sign === '-' ? -magnitude : magnitude;
}

/** As `parseDouble`, for the float nearest to the text, not the one nearest to its double. */
export function parseSingle(text: string): number | undefined {
  const double = parseDouble(text);
  if (double === undefined) return undefined;
  if (Math.abs(double) === FLOAT_OVERFLOW && compareMagnitudes(text, FLOAT_OVERFLOW) < 0) {
    return Math.sign(double) * GREATEST_FLOAT;
  }
  const rounded = Math.fround(double);
  const opposite = 2 * double - rounded;
  const isTie =
    rounded !== double && Number.isFinite(rounded) && Math.fround(opposite) === opposite;
  if (!isTie) return rounded;
  const side = compareMagnitudes(text, Math.abs(double));
  return side !== 0 && side > 0 === Math.abs(opposite) > Math.abs(rounded) ? opposite : rounded;
}

/** The sign of the difference between the text's exact magnitude and a double. */
function compareMagnitudes(text: string, magnitude: number): number {
  const written = parseDecimal(trimUpToSpace(text).replace(/^[+-]|[fd]$/gi, ''));
  if (!written) return 0;
  const { significand, exponent } = binaryPartsOf(magnitude, DOUBLE_FORMAT);
  const scaled = (value: bigint, tens: number, twos: number): bigint =>
    (value * 10n ** BigInt(Math.max(0, tens))) << BigInt(Math.max(0, twos));
  const exact = scaled(BigInt(written.unscaled), -written.scale, -exponent);
  return Math.sign(Number(exact - scaled(significand, written.scale, exponent)));
}
