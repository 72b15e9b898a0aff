import { type Batch, BATCH_BYTES } from './batch.js';
import { joinText } from './join-text.js';
import { withOwnItems } from './list.js';
import { applySelection, decodeDictionary } from './reshape.js';
import {
  type BytesVector,
  type DictionaryVector,
  dictionaryVector,
  type Vector,
  withChildren,
} from './vector.js';

/** The vector with no more text or items than its own rows have, so that it is cheap to keep or to send. */
export function detach(vector: Vector): Vector {
  switch (vector.form) {
    case 'dictionary': {
      const { type, codes, dictionary, validity } = vector;
      if (!repaysItsDictionary(vector)) return decodeDictionary(vector);
      return dictionaryVector(type, codes, detach(dictionary) as BytesVector, validity);
    }
    case 'bytes': {
      const [start, end] = [vector.offsets[0], vector.offsets[vector.length]];
      const isWhole = end - start === vector.bytes.buffer.byteLength;
      return isWhole ? vector : joinText(vector.type, [vector], vector.validity);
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

/** Whether the vector is smaller as it is than with a copy of the text of each row. */
export function repaysItsDictionary({ dictionary, length }: DictionaryVector): boolean {
  const { offsets } = dictionary;
  return dictionary.length < length && offsets[dictionary.length] - offsets[0] <= BATCH_BYTES;
}

export function detachBatch(batch: Batch): Batch {
  const { columns, rowCount } = applySelection(batch);
  return { columns: columns.map(detach), rowCount };
}
