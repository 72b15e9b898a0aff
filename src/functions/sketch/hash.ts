/** How Apache DataSketches hashes a value: MurmurHash3's 128 bits, with the seed 9001. */
import murmur from 'murmurhash3js-revisited';
import { keyMaker } from '../../types/collation/rules.js';
import type { DataType } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { doubleBits } from '../hash/float-bits.js';

export type Hash = readonly [first: bigint, second: bigint];

const SEED = 9001;

function longs(values: readonly (Exact | null)[]): Uint8Array {
  return new Uint8Array(BigInt64Array.from(values, (value) => BigInt(value ?? 0)).buffer);
}

function encoderOf(type: DataType): (value: never) => Uint8Array {
  switch (type.kind) {
    case 'binary':
      return (bytes: Uint8Array) => bytes;
    case 'string': {
      const keyOf = type.collation ? keyMaker(type.collation) : String;
      return (text: string) => encodeUtf8(keyOf(text));
    }
    case 'float':
    case 'double':
      return (value: number) => longs([doubleBits(value + 0)]);
    case 'array':
      return type.element.kind === 'int'
        ? (values: number[]) => new Uint8Array(Int32Array.from(values).buffer)
        : longs;
    default:
      return (value: Exact) => longs([value]);
  }
}

/** An empty string, binary or array has no hash, and is not counted. */
export function hasherOf(type: DataType): (value: Value) => Hash | undefined {
  const encode = encoderOf(type);
  return (value) => {
    const bytes = encode(value as never);
    if (bytes.length === 0) return undefined;
    const digits = murmur.x64.hash128(bytes, SEED);
    return [BigInt(`0x${digits.slice(0, 16)}`), BigInt(`0x${digits.slice(16)}`)];
  };
}
