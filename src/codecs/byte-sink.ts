/** Bytes that grow at their end. */
export class ByteSink {
  length = 0;
  #bytes: Uint8Array;

  constructor(capacity = 256) {
    this.#bytes = new Uint8Array(capacity);
  }

  /** Adds `count` zero bytes, and gives them to be filled before anything else is added. */
  extend(count: number): Uint8Array {
    this.#reserve(count);
    return this.#bytes.subarray(this.length, (this.length += count));
  }

  byte(value: number): void {
    this.#reserve(1);
    this.#bytes[this.length++] = value;
  }

  append(bytes: Uint8Array): void {
    this.extend(bytes.length).set(bytes);
  }

  /** Adds `count` bytes, each a copy of the one that is `distance` before it. */
  repeat(distance: number, count: number): void {
    this.#reserve(count);
    const bytes = this.#bytes;
    const end = this.length + count;
    for (let at = this.length; at < end; at++) bytes[at] = bytes[at - distance];
    this.length = end;
  }

  uint32(value: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.byte(value >>> shift);
  }

  /** Seven bits a byte, the lowest first, for any safe integer that is not negative. */
  varint(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.byte(rest | 0x80);
    this.byte(rest);
  }

  finish(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }

  #reserve(count: number): void {
    if (this.length + count <= this.#bytes.length) return;
    const larger = new Uint8Array(Math.max(this.length + count, this.length * 2));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}
