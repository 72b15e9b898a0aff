/** Estimates of the bytes that data keeps in memory. */
import type { Batch } from '../../vector/batch.js';
import type { Vector } from '../../vector/vector.js';

const OBJECT_BYTES = 32;
const SLOT_BYTES = 8;
const MOST_SAMPLES = 8;

/** Of plain data. A long array is judged by a few of its items. */
export function sizeOfData(data: unknown): number {
  if (typeof data === 'string') return OBJECT_BYTES + data.length;
  if (typeof data !== 'object' || data === null) return SLOT_BYTES;
  if (ArrayBuffer.isView(data)) return 3 * OBJECT_BYTES + data.byteLength;
  if (data instanceof Map || data instanceof Set) {
    const first: unknown = data.entries().next().value;
    return OBJECT_BYTES + data.size * sizeOfData(first);
  }
  const items: readonly unknown[] = Array.isArray(data) ? data : Object.values(data);
  const samples = Math.min(items.length, MOST_SAMPLES);
  let total = 0;
  for (let at = 0; at < samples; at++)
    total += sizeOfData(items[Math.floor((at * items.length) / samples)]);
  return OBJECT_BYTES + (samples === 0 ? 0 : (total / samples) * items.length);
}

/** Of the rows of a batch with no selection, once they are copied out of what they came from. */
export function sizeOfBatch({ columns }: Batch): number {
  return columns.reduce((total, vector) => total + 4 * OBJECT_BYTES + sizeOfVector(vector), 0);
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
