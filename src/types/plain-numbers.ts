/**
 * Reads the usual spellings of numbers straight from bytes. Each function gives NaN for whatever
 * else it meets, valid or not, and the general parser then decides.
 */

const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;
const LOWER_E = 0x65;
const LOWER_CASE_BIT = 0x20;
const PLUS = 0x2b;

/** Any number of this many digits is exact in a double. */
const EXACT_DIGITS = 15;
const INT32_DIGITS = 9;
/** All that are exact in a double. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** One or more digits, and nothing else. */
export function digitsAt(bytes: Uint8Array, start: number, end: number): number {
  if (end - start <= INT32_DIGITS) return fewDigitsAt(bytes, start, end);
  if (end - start > EXACT_DIGITS + 1) return NaN;
  const middle = end - INT32_DIGITS;
  const value = fewDigitsAt(bytes, start, middle) * 1e9 + fewDigitsAt(bytes, middle, end);
  return value <= Number.MAX_SAFE_INTEGER ? value : NaN;
}

function fewDigitsAt(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = (Math.imul(value, 10) + digit) | 0;
  }
  return start < end ? value : NaN;
}

/** Puts an integer of 10 to 19 digits in two 32-bit words, and tells whether it could. */
export function readLongAt(
  bytes: Uint8Array,
  start: number,
  end: number,
  words: Int32Array,
  slot: number,
): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const middle = end - INT32_DIGITS;
  if (middle <= first || end - first > 19) return false;
  const upper = digitsAt(bytes, first, middle);
  const lower = fewDigitsAt(bytes, middle, end);
  const low = (Math.imul(upper, 1e9) + lower) | 0;
  // The double is off by far less than half of what one in the high word is worth.
  const high = Math.round((upper * 1e9 + lower - (low >>> 0)) / 2 ** 32);
  if (!(high < 2 ** 31)) return false;
  words[slot] = first > start ? -low : low;
  words[slot + 1] = first > start ? ~high + (low === 0 ? 1 : 0) : high;
  return true;
}

/** For each count of digits, the bytes that hold them among the eight before their end: two words. */
const DIGIT_MASKS = new Int32Array(
  Uint8Array.from({ length: 9 * 8 }, (_, at) => (8 - (at % 8) <= at >> 3 ? 0xff : 0)).buffer,
);

/**
 * One to eight digits, all at once and with no branch on their count; or -1 for any other text.
 * There must be eight bytes before `end`.
 */
export function eightDigitsAt(view: DataView, end: number, count: number): number {
  const high = (view.getInt32(end - 8, true) ^ 0x30303030) & DIGIT_MASKS[2 * count];
  const low = (view.getInt32(end - 4, true) ^ 0x30303030) & DIGIT_MASKS[2 * count + 1];
  // A byte above nine has its top bit set, or gets it from this sum.
  const strays = (high | low | (high + 0x76767676) | (low + 0x76767676)) & 0x80808080;
  return strays === 0 ? (Math.imul(valueOfFour(high), 10_000) + valueOfFour(low)) | 0 : -1;
}

/** The first digit is in the lowest byte. Neighbours are joined, and then the two pairs. */
function valueOfFour(digits: number): number {
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return (Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff;
}

/** Up to seven digits, a point and up to eight more, as prices and measures are; or else -1. */
export function shortDoubleAt(
  bytes: Uint8Array,
  view: DataView,
  start: number,
  end: number,
): number {
  let whole = 0;
  let point = start;
  for (const last = Math.min(end, start + 7); point < last; point++) {
    const digit = bytes[point] - ZERO;
    if (digit >>> 0 > 9) break;
    whole = (Math.imul(whole, 10) + digit) | 0;
  }
  const places = end - point - 1;
  if (places < 1 || places > 8 || end < 8 || bytes[point] !== POINT) return -1;
  const fraction = eightDigitsAt(view, end, places);
  const scale = POWERS_OF_TEN[places];
  return fraction < 0 ? -1 : (whole * scale + fraction) / scale;
}

export function integerAt(bytes: Uint8Array, start: number, end: number): number {
  return bytes[start] === MINUS ? 0 - digitsAt(bytes, start + 1, end) : digitsAt(bytes, start, end);
}

/** The unscaled value of a decimal that needs no rounding. */
export function decimalAt(bytes: Uint8Array, start: number, end: number, scale: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let point = first;
  while (point < end && bytes[point] !== POINT) point++;
  const places = Math.max(0, end - point - 1);
  if (places > scale || point - first + scale > EXACT_DIGITS) return NaN;
  const fraction = point === end ? 0 : digitsAt(bytes, point + 1, end);
  const whole = digitsAt(bytes, first, point) * POWERS_OF_TEN[scale];
  const value = whole + fraction * POWERS_OF_TEN[scale - places];
  return first > start ? 0 - value : value;
}

/** The nearest double, as long as that can be found with a few operations on doubles. */
export function doubleAt(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  // The digits are those of `high`, then the `lowDigits` of `low`.
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  let point = -1;
  let at = first;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== POINT || point >= 0) break;
      point = at;
    } else if (high < 1e14) {
      high = high * 10 + digit;
    } else {
      low = low * 10 + digit;
      lowDigits++;
    }
  }
  if (at - first === (point < 0 ? 0 : 1) || lowDigits > 4) return NaN;
  let places = point < 0 ? 0 : at - point - 1;
  if (at < end) places -= exponentAt(bytes, at, end);
  let value = NaN;
  if (places >= 0 && places < POWERS_OF_TEN.length) {
    const divisor = POWERS_OF_TEN[places];
    value =
      lowDigits === 0 ? high / divisor : quotient(high, POWERS_OF_TEN[lowDigits], low, divisor);
  } else if (places < 0 && -places < POWERS_OF_TEN.length && lowDigits === 0) {
    value = high * POWERS_OF_TEN[-places];
  }
  return first > start ? -value : value;
}

/** Rounding twice is safe unless the double lies at the very middle of two floats. */
export function floatAt(bytes: Uint8Array, start: number, end: number): number {
  const value = doubleAt(bytes, start, end);
  const below = Math.fround(value * (1 - Number.EPSILON));
  return below === Math.fround(value * (1 + Number.EPSILON)) ? below : NaN;
}

function exponentAt(bytes: Uint8Array, start: number, end: number): number {
  if ((bytes[start] | LOWER_CASE_BIT) !== LOWER_E || start + 1 === end) return NaN;
  return bytes[start + 1] === PLUS
    ? digitsAt(bytes, start + 2, end)
    : integerAt(bytes, start + 1, end);
}

/** `(high * shift + low) / divisor` rounded once, or NaN where it is too near a tie to be sure. */
function quotient(high: number, shift: number, low: number, divisor: number): number {
  const upper = high * shift;
  const estimate = upper / divisor;
  const back = estimate * divisor;
  const lost = productError(high, shift, upper) + low - productError(estimate, divisor, back);
  const correction = (upper - back + lost) / divisor;
  const doubt = estimate * 2 ** -80;
  const value = estimate + (correction - doubt);
  return value === estimate + (correction + doubt) ? value : NaN;
}

/** What rounding took from `product = a * b`, exactly, by Dekker's method. */
function productError(a: number, b: number, product: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function upperHalf(value: number): number {
  const scaled = value * (2 ** 27 + 1);
  return scaled - (scaled - value);
}
