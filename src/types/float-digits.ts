/**
 * The decimal digits that Java 17 shows for a binary floating-point number. They always read back
 * as the same number, but unlike JavaScript's they are not always the fewest: 2e23 is shown as
 * 1.9999999999999998E23, and the float 2^31 as 2.14748365E9.
 */

export interface BinaryFormat {
  readonly significandBits: number;
  /** The power of two that is the smallest positive number. */
  readonly leastExponent: number;
}

export const DOUBLE_FORMAT: BinaryFormat = { significandBits: 53, leastExponent: -1074 };
export const FLOAT_FORMAT: BinaryFormat = { significandBits: 24, leastExponent: -149 };

/** The number `digits × 10^exponent`. */
export interface Digits {
  readonly digits: bigint;
  readonly exponent: number;
}

/** The number `significand × 2^exponent`, where one step of the significand is the next number. */
export interface BinaryParts {
  readonly significand: bigint;
  readonly exponent: number;
}

/** A number and the distance within which text still stands for it, as multiples of `1 / unit`. */
interface Ratio {
  readonly value: bigint;
  readonly margin: bigint;
  readonly unit: bigint;
}

const LOG10_OF_2 = Math.log10(2);
const bits = new DataView(new ArrayBuffer(8));

/** Takes a positive, finite number. */
export function digitsOf(magnitude: number, format: BinaryFormat): Digits {
  const parts = binaryPartsOf(magnitude, format);
  return Number.isInteger(magnitude) && magnitude < 2 ** 63
    ? integerDigits(BigInt(magnitude), parts.exponent)
    : distinguishingDigits(parts);
}

export function binaryPartsOf(magnitude: number, format: BinaryFormat): BinaryParts {
  bits.setFloat64(0, magnitude);
  const leadingBit = (bits.getUint16(0) >> 4) - 1023;
  const exponent = Math.max(leadingBit - format.significandBits + 1, format.leastExponent);
  return { significand: BigInt(magnitude / 2 ** exponent), exponent };
}

/** An integer that fits 64 bits is shown whole, but for digits below a quarter of its step. */
function integerDigits(integer: bigint, stepExponent: number): Digits {
  const exponent = Math.max(0, Math.floor((stepExponent - 2) * LOG10_OF_2));
  const unit = 10n ** BigInt(exponent);
  return { digits: (integer + unit / 2n) / unit, exponent };
}

/** Steele and White's method: take digits until the rest is within the margin, either way. */
function distinguishingDigits(parts: BinaryParts): Digits {
  const estimate = estimateDecimalExponent(parts);
  const ratio = ratioOf(parts, estimate);
  const whole = ratio.unit * 10n;
  const wordBits = [32, 64].find((size) => bitLength(whole) < size);
  let rest = ratio.value;
  let margin = ratio.margin;
  let digits = 0n;
  for (let exponent = estimate; ; exponent--) {
    digits = digits * 10n + rest / ratio.unit;
    rest = (rest % ratio.unit) * 10n;
    margin *= 10n;
    const [canStay, canRise] = reach(rest, margin, whole, wordBits);
    // Scientific notation gets a second digit, as in 4.9E-324.
    const shown = digits === 0n && !canRise ? exponent - 1 : exponent;
    if (exponent === estimate && (shown < -3 || shown >= 8)) continue;
    if (!canStay && !canRise) continue;
    const isUpNearer = rest * 2n === whole ? digits % 2n === 1n : rest * 2n > whole;
    return { digits: canRise && (!canStay || isUpNearer) ? digits + 1n : digits, exponent };
  }
}

/**
 * Whether the last digit may stay, and whether it may go up by one. Java works in a machine word
 * where the numbers start out small enough, and an overflow of that word shows in its digits.
 */
function reach(rest: bigint, margin: bigint, whole: bigint, wordBits?: number): [boolean, boolean] {
  if (wordBits === undefined) return [rest < margin, rest + margin >= whole];
  const wrapped = BigInt.asIntN(wordBits, margin);
  if (wrapped <= 0n) return [true, true];
  return [rest < wrapped, BigInt.asIntN(wordBits, rest + wrapped) > whole];
}

/** The exponent of the first digit or one more, from the logarithm's tangent at 1.5. */
function estimateDecimalExponent({ significand, exponent }: BinaryParts): number {
  const leadingBit = bitLength(significand) - 1;
  const fraction = Number(significand) / 2 ** leadingBit;
  const tangent = Math.log10(1.5) + (fraction - 1.5) / (1.5 * Math.LN10);
  return Math.floor(tangent + (exponent + leadingBit) * LOG10_OF_2);
}

/** The number over `10^decimalExponent`. The margin is half a step, or less at a power of two. */
function ratioOf({ significand, exponent }: BinaryParts, decimalExponent: number): Ratio {
  const marginShift = (significand & (significand - 1n)) === 0n ? 2 : 1;
  const twos = exponent - marginShift - decimalExponent;
  const margin = (5n ** BigInt(Math.max(0, -decimalExponent))) << BigInt(Math.max(0, twos));
  const unit = (5n ** BigInt(Math.max(0, decimalExponent))) << BigInt(Math.max(0, -twos));
  return { value: (significand * margin) << BigInt(marginShift), margin, unit };
}

function bitLength(value: bigint): number {
  return value.toString(2).length;
}
