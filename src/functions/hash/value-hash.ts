/** How Spark feeds a value of each type to a hash function. Each part seeds the next. */
import { notImplemented } from '../../errors/spark-error.js';
import type { DataType } from '../../types/data-type.js';
import { type Exact, multiplyExact } from '../../types/exact.js';
import { encodeUtf8 } from '../../types/utf8.js';
import {
  type CalendarInterval,
  type MapValue,
  representationOf,
  type Value,
} from '../../types/value.js';
import { doubleBits, floatBits } from './float-bits.js';

export interface HashFunction<Hash> {
  readonly int: (value: number, seed: Hash) => Hash;
  readonly long: (value: Exact, seed: Hash) => Hash;
  readonly bytes: (data: Uint8Array, seed: Hash) => Hash;
}

/** Decimals of up to this many digits are hashed as a `long`. */
const LONG_DIGITS = 18;

/** Big-endian two's complement, in the fewest bytes. */
function integerBytes(value: Exact): Uint8Array {
  let rest = BigInt(value);
  const bytes = [Number(rest & 0xffn)];
  while (rest !== BigInt.asIntN(8, rest)) bytes.unshift(Number((rest >>= 8n) & 0xffn));
  return Uint8Array.from(bytes);
}

function presentHasher<Hash>(
  type: DataType,
  hash: HashFunction<Hash>,
): (value: never, seed: Hash) => Hash {
  const { int, long, bytes } = hash;
  switch (type.kind) {
    case 'boolean':
      return (value: boolean, seed) => int(Number(value), seed);
    case 'float':
      // Adding zero turns -0 into 0.
      return (value: number, seed) => int(floatBits(value + 0), seed);
    case 'double':
      return (value: number, seed) => long(doubleBits(value + 0), seed);
    case 'decimal':
      if (type.precision <= LONG_DIGITS) return long;
      return (value: Exact, seed) => bytes(integerBytes(value), seed);
    case 'time':
      return (microseconds: number, seed) => long(multiplyExact(microseconds, 1000), seed);
    case 'string':
      return (value: string, seed) => bytes(encodeUtf8(value), seed);
    case 'binary':
      return bytes;
    case 'calendarInterval':
      return ({ months, days, microseconds }: CalendarInterval, seed) =>
        int(months, int(days, long(microseconds, seed)));
    case 'array': {
      const element = valueHasher(type.element, hash);
      return (values: readonly Value[], seed) =>
        values.reduce<Hash>((sofar, value) => element(value, sofar), seed);
    }
    case 'map': {
      const entry = rowHasher([type.key, type.value], hash);
      return ({ keys, values }: MapValue, seed) =>
        keys.reduce<Hash>((sofar, key, index) => entry([key, values[index]], sofar), seed);
    }
    case 'struct':
      return rowHasher(
        type.fields.map((field) => field.type),
        hash,
      );
    case 'variant':
      throw notImplemented('hashing a VARIANT');
    default:
      return representationOf(type) === 'int32' ? int : long;
  }
}

/** A NULL leaves the seed as it is. */
export function valueHasher<Hash>(
  type: DataType,
  hash: HashFunction<Hash>,
): (value: Value, seed: Hash) => Hash {
  const present = presentHasher(type, hash);
  return (value, seed) => (value === null ? seed : present(value as never, seed));
}

export function rowHasher<Hash>(
  types: readonly DataType[],
  hash: HashFunction<Hash>,
): (row: readonly Value[], seed: Hash) => Hash {
  const hashers = types.map((type) => valueHasher(type, hash));
  return (row, seed) => hashers.reduce((sofar, hasher, index) => hasher(row[index], sofar), seed);
}
