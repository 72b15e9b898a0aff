/** Estimates of the bytes that batches keep in memory. */
import { OBJECT_BYTES, sizeOfData } from '../../../types/data-size.js';
import type { Batch } from '../../../vector/batch.js';
import type { Vector } from '../../../vector/vector.js';

/** Of the rows of a batch with no selection, once they are copied out of what they came from. */
export function sizeOfBatch({ columns }: Batch): number {
  let size = 0;
  for (const vector of columns) size += 4 * OBJECT_BYTES + sizeOfVector(vector);
  return size;
}

function sizeOfVector(vector: Vector): number {
  const { length } = vector;
  switch (vector.form) {
    case 'constant':
      return length * sizeOfData(vector.value);
    case 'numbers':
      return vector.values.byteLength;
    case 'wide':
      return vector.words.byteLength;
    case 'bytes':
      return 4 * length + vector.offsets[length] - vector.offsets[0];
    case 'dictionary':
      return (sizeOfVector(vector.dictionary) / vector.dictionary.length) * length;
    case 'objects':
      return sizeOfData(vector.values);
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
