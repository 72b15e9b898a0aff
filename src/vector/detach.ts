import { type Batch, BATCH_BYTES } from './batch.js';
import { withOwnItems } from './list.js';
import { applySelection, decodeDictionary } from './reshape.js';
import {
  type BytesVector,
  bytesVector,
  dictionaryVector,
  type Vector,
  withChildren,
} from './vector.js';

/** The vector with no more text or items than its own rows have, so that it is cheap to keep or to send. */
export function detach(vector: Vector): Vector {
  switch (vector.form) {
    case 'dictionary': {
      const { type, codes, dictionary, validity } = vector;
      const { offsets } = dictionary;
      const isLarge = offsets[dictionary.length] - offsets[0] > BATCH_BYTES;
      if (isLarge || dictionary.length >= vector.length) return decodeDictionary(vector);
      return dictionaryVector(type, codes, detach(dictionary) as BytesVector, validity);
    }
    case 'bytes': {
      const [start, end] = [vector.offsets[0], vector.offsets[vector.length]];
      if (end - start === vector.bytes.buffer.byteLength) return vector;
      const offsets = vector.offsets.map((offset) => offset - start);
      const bytes = new Uint8Array(vector.bytes.subarray(start, end));
      return bytesVector(vector.type, bytes, offsets, vector.validity);
    }
    case 'list': {
      const own = withOwnItems(vector);
      return withChildren(own, own.children.map(detach));
    }
    case 'struct':
      return withChildren(vector, vector.children.map(detach));
    default:
      return vector;
  }
}

export function detachBatch(batch: Batch): Batch {
  const { columns, rowCount } = applySelection(batch);
  return { columns: columns.map(detach), rowCount };
}
