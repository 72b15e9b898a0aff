/** The decimal digits of a number, for formats that round and group them. */
import { type DataType, isFloating } from '../../types/data-type.js';
import { magnitudeOf, rescale, type Rounding } from '../../types/decimal.js';
import { type Exact, toExact } from '../../types/exact.js';
import { binaryPartsOf, DOUBLE_FORMAT, digitsOf } from '../../types/float-digits.js';

/** The number `unscaled × 10^-scale`, which is not negative. */
export interface Magnitude {
  readonly unscaled: Exact;
  readonly scale: number;
}

/** Of a finite double, the digits that Java shows. */
export function shownMagnitude(value: number): Magnitude {
  if (value === 0) return { unscaled: 0, scale: 0 };
  const { digits, exponent } = digitsOf(Math.abs(value), DOUBLE_FORMAT);
  return { unscaled: toExact(digits), scale: -exponent };
}

export function exactMagnitude(value: Exact, type: DataType): Magnitude {
  if (!isFloating(type) || value === 0) {
    return { unscaled: magnitudeOf(value) || 0, scale: type.kind === 'decimal' ? type.scale : 0 };
  }
  const { significand, exponent } = binaryPartsOf(Math.abs(Number(value)), DOUBLE_FORMAT);
  return exponent >= 0
    ? { unscaled: toExact(significand << BigInt(exponent)), scale: 0 }
    : { unscaled: toExact(significand * 5n ** BigInt(-exponent)), scale: -exponent };
}

/** The power of ten of the first digit. */
export function exponentOf({ unscaled, scale }: Magnitude): number {
  return unscaled === 0 ? 0 : String(unscaled).length - 1 - scale;
}

export function rounded(number: Magnitude, places: number, rounding: Rounding): Magnitude {
  if (places >= number.scale) return number;
  return { unscaled: rescale(number.unscaled, number.scale, places, rounding), scale: places };
}

/** The digits before the point, with no leading zero, and those after it, with no trailing zero. */
export function splitAtPoint({ unscaled, scale }: Magnitude): [whole: string, fraction: string] {
  if (unscaled === 0) return ['', ''];
  if (scale <= 0) return [unscaled + '0'.repeat(-scale), ''];
  const digits = String(unscaled).padStart(scale, '0');
  return [digits.slice(0, -scale), digits.slice(-scale).replace(/0+$/, '')];
}

export function grouped(digits: string, size: number): string {
  if (size === 0) return digits;
  let text = digits.slice(0, digits.length % size || size);
  for (let at = text.length; at < digits.length; at += size)
    text += `,${digits.slice(at, at + size)}`;
  return text;
}
