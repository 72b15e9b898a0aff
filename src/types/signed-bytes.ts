/** Integers in two's complement with the highest byte first, as Java's `BigInteger` stores them. */
import { type Exact, toExact } from './exact.js';

export function integerOfBytes(bytes: Uint8Array): Exact {
  const unsigned = bytes.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
  return toExact(BigInt.asIntN(8 * bytes.length, unsigned));
}

/** The fewest bytes that hold the integer, or `leastLength` if that is more. */
export function bytesOfInteger(integer: Exact, leastLength = 1): Uint8Array {
  let value = BigInt(integer);
  let length = leastLength;
  while (BigInt.asIntN(8 * length, value) !== value) length++;
  const bytes = new Uint8Array(length);
  for (let at = length - 1; at >= 0; at--, value >>= 8n) bytes[at] = Number(value & 0xffn);
  return bytes;
}
