/** Sketches are stored as little-endian fields. */
import type { Condition } from '../../errors/conditions.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Exact } from '../../types/exact.js';

export class SketchWriter {
  readonly #bytes: number[] = [];

  bytes(values: Iterable<number>): this {
    for (const value of values) this.#bytes.push(value);
    return this;
  }

  integer(value: number | bigint, size: number): this {
    for (let rest = BigInt(value), at = 0; at < size; at++, rest >>= 8n)
      this.#bytes.push(Number(rest & 0xffn));
    return this;
  }

  float(value: number, size: 4 | 8): this {
    return this.bytes(new Uint8Array((size === 4 ? Float32Array : Float64Array).of(value).buffer));
  }

  finish(): Uint8Array {
    return Uint8Array.from(this.#bytes);
  }
}

export class SketchReader {
  #at = 0;

  constructor(
    private readonly source: Uint8Array,
    private readonly condition: Condition,
  ) {}

  /** The bytes are a user's, so each claim that they make is checked. */
  require(isSound: boolean): void {
    if (!isSound)
      throw new SparkError(
        this.condition,
        'These bytes are not a sketch of the kind that the function reads.',
      );
  }

  bytes(size: number): Uint8Array {
    this.require(size >= 0 && this.#at + size <= this.source.length);
    return this.source.subarray(this.#at, (this.#at += size));
  }

  /** Without a sign. */
  integer(size: number): number {
    return this.bytes(size).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  long(): bigint {
    return this.#view(8).getBigInt64(0, true);
  }

  exact(): Exact {
    const value = this.long();
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  }

  float(size: 4 | 8): number {
    return size === 4 ? this.#view(4).getFloat32(0, true) : this.#view(8).getFloat64(0, true);
  }

  list<Item>(count: number, read: () => Item): Item[] {
    this.require(count >= 0 && count <= this.source.length * 8);
    return Array.from({ length: count }, read);
  }

  #view(size: number): DataView {
    const { buffer, byteOffset } = this.bytes(size);
    return new DataView(buffer, byteOffset, size);
  }
}
