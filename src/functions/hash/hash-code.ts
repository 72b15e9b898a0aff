import type { DataType } from '../../types/data-type.js';
import { decimalToDouble, magnitudeOf, powerOfTen } from '../../types/decimal.js';
import { divideExact, type Exact, fitsInt64, remainderExact } from '../../types/exact.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { doubleBits, floatBits } from './float-bits.js';
import * as murmur3 from './murmur3.js';
import { highHalf, lowHalf } from './word.js';

/** A double gives back every decimal of up to this many digits. */
const DOUBLE_DIGITS = 15;

/** The `hashCode` of the JVM object in which Spark holds a value, where that is known. */
export function hashCode(value: Value, type: DataType): number | undefined {
  switch (type.kind) {
    case 'boolean':
      return value ? 1231 : 1237;
    case 'string':
      return murmur3.bytes(encodeUtf8(value as string), murmur3.SEED);
    case 'float':
      return floatBits(value as number);
    case 'double':
      return folded(doubleBits(value as number));
    case 'decimal':
      return decimalHashCode(value as Exact, type.scale);
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'date':
    case 'yearMonthInterval':
      return value as number;
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'dayTimeInterval':
      return folded(value as Exact);
    default:
      return undefined;
  }
}

function folded(long: Exact): number {
  return highHalf(long) ^ lowHalf(long);
}

/** Scala hashes a number as the narrowest of `Int`, `Long`, `Float` and `Double` that equals it. */
function decimalHashCode(unscaled: Exact, scale: number): number | undefined {
  const unit = powerOfTen(scale);
  if (remainderExact(unscaled, unit) === 0) {
    const whole = divideExact(unscaled, unit);
    if (!fitsInt64(whole)) return undefined;
    return lowHalf(whole) === whole ? whole : folded(whole);
  }
  if (magnitudeOf(unscaled) >= powerOfTen(DOUBLE_DIGITS)) return undefined;
  const double = decimalToDouble(unscaled, scale);
  return Math.fround(double) === double ? floatBits(double) : folded(doubleBits(double));
}
