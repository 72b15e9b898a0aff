import { newInt32Array } from '../../vector/allocate.js';
/** A buffer that is used again for each batch, since typed arrays are slow to allocate. */
export class Scratch {
  #buffer: Int32Array = new Int32Array(0);

  /** An array of exactly this length, with any contents, valid until the next call. */
  ofLength(length: number): Int32Array {
    if (length > this.#buffer.length) this.#buffer = newInt32Array(length);
    return length === this.#buffer.length ? this.#buffer : this.#buffer.subarray(0, length);
  }
}
