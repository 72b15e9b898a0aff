import { type Exact, toExact } from '../types/exact.js';

/** Enough for the 128 bits of a decimal, and its sign. */
const LONGEST_VARINT = 19;
/** Seven groups of seven bits are a safe integer. */
const SAFE_VARINT = 7;

/** Reads bytes in order, and fails at their end. */
export class ByteReader {
  #at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get offset(): number {
    return this.#at;
  }

  get isAtEnd(): boolean {
    return this.#at === this.bytes.length;
  }

  byte(): number {
    if (this.isAtEnd) throw endedEarly();
    return this.bytes[this.#at++];
  }

  take(count: number): Uint8Array {
    if (!(count >= 0 && count <= this.bytes.length - this.#at)) throw endedEarly();
    return this.bytes.subarray(this.#at, (this.#at += count));
  }

  /** An unsigned integer of up to six bytes. */
  littleEndian(count: number): number {
    return this.take(count).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  /** An unsigned integer in groups of seven bits, the lowest first. */
  varint(): Exact {
    let value = 0;
    for (let group = 0, weight = 1; group < SAFE_VARINT; group++, weight *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return value;
    }
    let wide = BigInt(value);
    for (let group = SAFE_VARINT; group < LONGEST_VARINT; group++) {
      const byte = this.byte();
      wide |= BigInt(byte & 0x7f) << BigInt(7 * group);
      if (byte < 0x80) return toExact(wide);
    }
    throw new Error('it holds a number that has no end');
  }
}

function endedEarly(): Error {
  return new Error('its data ends too early');
}
