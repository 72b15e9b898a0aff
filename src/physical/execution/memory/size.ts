/** Counts of the bytes that an operator's rows keep in memory. */
import { isNested } from '../../../types/data-type.js';
import { representationOf } from '../../../types/value.js';
import type { Batch } from '../../../vector/batch.js';
import { sizeOfBatch, sizeOfColumn, VECTOR_BYTES } from '../../../vector/size.js';
import type { Vector } from '../../../vector/vector.js';

/** A vector holds less than 2 GB of text. The rest allows for the error of an estimate. */
const MOST_TEXT_BYTES = 2 ** 31 - 2 ** 27;

export class RowTally {
  rowCount = 0;
  size = 0;
  /** The part of `size` that is in JavaScript's heap: that of variants and intervals. */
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
      const isText = representationOf(vector.type) === 'bytes' || isNested(vector.type);
      this.size += VECTOR_BYTES + size;
      this.#textSizes[at] = (this.#textSizes[at] ?? 0) + (isText ? size : 0);
      if (vector.form === 'objects') this.heapSize += size;
    });
  }
}

/** Counts the text and the items that rows keep alive: a few rows of a batch hold on to all of them. */
export class RetainedBytes {
  bytes = 0;
  readonly #counted = new WeakSet<object>();

  add({ columns }: Batch): void {
    for (const vector of columns) this.#add(vector);
  }

  #add(vector: Vector): void {
    if (vector.form === 'struct') for (const child of vector.children) this.#add(child);
    if (vector.form === 'list' && this.#isNew(vector.children))
      this.bytes += sizeOfBatch({ columns: vector.children, rowCount: vector.children[0].length });
    const text = vector.form === 'dictionary' ? vector.dictionary : vector;
    if (text.form !== 'bytes') return;
    const { buffer } = text.bytes;
    // Shared buffers are those of cached tables, which stay in any case.
    if (buffer instanceof ArrayBuffer && this.#isNew(buffer)) this.bytes += buffer.byteLength;
  }

  #isNew(object: object): boolean {
    return !this.#counted.has(object) && Boolean(this.#counted.add(object));
  }
}
