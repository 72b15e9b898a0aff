import { type Exact, toExact } from '../../types/exact.js';

export function lowHalf(value: Exact): number {
  return typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value));
}

export function highHalf(value: Exact): number {
  return typeof value === 'number' ? Math.floor(value / 2 ** 32) | 0 : Number(value >> 32n) | 0;
}

/** Four bytes, the lowest first. */
export function intAt(data: Uint8Array, at: number): number {
  return data[at] | (data[at + 1] << 8) | (data[at + 2] << 16) | (data[at + 3] << 24);
}

/** A 64-bit integer that wraps around, in two signed halves. Its operations change it in place. */
export class Word {
  high: number;
  low: number;

  constructor(high: number, low: number) {
    this.high = high | 0;
    this.low = low | 0;
  }

  copy(): Word {
    return new Word(this.high, this.low);
  }

  set(high: number, low: number): this {
    this.high = high | 0;
    this.low = low | 0;
    return this;
  }

  add({ high, low }: Readonly<Word>): this {
    const carry = (this.low >>> 0) + (low >>> 0) > 0xffffffff ? 1 : 0;
    return this.set(this.high + high + carry, this.low + low);
  }

  multiply({ high, low }: Readonly<Word>): this {
    // The upper half of the product of the low halves, in two parts that doubles hold exactly.
    const factor = low >>> 0;
    const lower = Math.floor(((this.low & 0xffff) * factor) / 2 ** 16);
    const carry = Math.floor(((this.low >>> 16) * factor + lower) / 2 ** 16);
    const crossed = Math.imul(this.high, low) + Math.imul(this.low, high);
    return this.set(crossed + carry, Math.imul(this.low, low));
  }

  xor({ high, low }: Readonly<Word>): this {
    return this.set(this.high ^ high, this.low ^ low);
  }

  /** By 1 to 31 bits. */
  rotateLeft(bits: number): this {
    const { high, low } = this;
    return this.set((high << bits) | (low >>> (32 - bits)), (low << bits) | (high >>> (32 - bits)));
  }

  /** `word ^ (word >>> bits)`, for 1 to 63 bits. */
  foldRight(bits: number): this {
    const { high, low } = this;
    if (bits >= 32) return this.set(high, low ^ (high >>> (bits - 32)));
    return this.set(high ^ (high >>> bits), low ^ ((low >>> bits) | (high << (32 - bits))));
  }

  toExact(): Exact {
    return toExact((BigInt(this.high) << 32n) | BigInt(this.low >>> 0));
  }
}
