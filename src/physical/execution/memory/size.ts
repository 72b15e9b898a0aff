/** Counts of the bytes that an operator's rows keep in memory. */
import { representationOf } from '../../../types/value.js';
import type { Batch } from '../../../vector/batch.js';
import { sizeOfColumn, VECTOR_BYTES } from '../../../vector/size.js';

/** A vector holds less than 2 GB of text. The rest allows for the error of an estimate. */
const MOST_TEXT_BYTES = 2 ** 31 - 2 ** 27;

export class RowTally {
  rowCount = 0;
  size = 0;
  /** The part of `size` that is in JavaScript's heap: that of arrays, maps and structs. */
  heapSize = 0;
  readonly #textSizes: number[] = [];

  /** Whether the rows can be concatenated. */
  get fitsOneBatch(): boolean {
    return this.#textSizes.every((size) => size <= MOST_TEXT_BYTES);
  }

  add(batch: Batch): void {
    this.rowCount += batch.rowCount;
    batch.columns.forEach((vector, at) => {
      const size = sizeOfColumn(vector, batch);
      const isText = representationOf(vector.type) === 'bytes';
      this.size += VECTOR_BYTES + size;
      this.#textSizes[at] = (this.#textSizes[at] ?? 0) + (isText ? size : 0);
      if (vector.form === 'objects') this.heapSize += size;
    });
  }
}

/** Counts the text that strings keep alive: a few rows of a batch hold on to all its bytes. */
export class RetainedText {
  bytes = 0;
  readonly #buffers = new WeakSet<object>();

  add({ columns }: Batch): void {
    for (const vector of columns) {
      const text = vector.form === 'dictionary' ? vector.dictionary : vector;
      if (text.form !== 'bytes') continue;
      const { buffer } = text.bytes;
      // Shared buffers are those of cached tables, which stay in any case.
      if (!(buffer instanceof ArrayBuffer) || this.#buffers.has(buffer)) continue;
      this.#buffers.add(buffer);
      this.bytes += buffer.byteLength;
    }
  }
}
