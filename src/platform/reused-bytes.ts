/** More than this is not kept between uses. */
const MOST_KEPT = 2 ** 25;

/** Room for data that is needed only for a moment. New buffers cost more than most decoding does. */
export class ReusedBytes {
  #buffer = new ArrayBuffer(0);

  /** An array of this length, with any contents, valid until the next call. */
  bytes(length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#bufferOf(length), 0, length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.#bufferOf(4 * length), 0, length);
  }

  #bufferOf(size: number): ArrayBuffer {
    if (size > MOST_KEPT) return new ArrayBuffer(size);
    if (size > this.#buffer.byteLength) this.#buffer = new ArrayBuffer(size + (size >> 2));
    return this.#buffer;
  }
}
