import { viewOf } from '../../../types/byte-view.js';
import { valueKey } from '../../../types/compare.js';
import { STRING } from '../../../types/data-type.js';
import { representationOf } from '../../../types/value.js';
import { valuesOf } from '../../../vector/access.js';
import { newInt32Array } from '../../../vector/allocate.js';
import { type Batch, positionsOf } from '../../../vector/batch.js';
import { vectorOf } from '../../../vector/build.js';
import { hashBytes, mixHash } from '../../../vector/bytes-index.js';
import { flatten, takeInt32 } from '../../../vector/reshape.js';
import type { BytesVector, FlatVector } from '../../../vector/vector.js';
import { widen } from '../../../vector/wide.js';
import type { Position } from '../../plan.js';

/** Stands for NULL. */
const NULL_HASH = 0x2545f491;

/** A hash for each row of a batch with no selection: equal where the keys are, in any form. */
export function hashRows(batch: Batch, keys: readonly Position[], seed: number): Int32Array {
  const hashes = newInt32Array(batch.rowCount).fill(mixHash(seed, 1));
  for (const position of keys) {
    const vector = flatten(batch.columns[position]);
    const [own, { validity }] = [hashSlots(vector), vector];
    for (let row = 0; row < hashes.length; row++) {
      const word = validity === null || validity[row] !== 0 ? own[row] : NULL_HASH;
      hashes[row] = mixHash(mixHash(hashes[row], word), 0);
    }
  }
  return hashes;
}

/** Only to be read. */
function hashSlots(vector: FlatVector): Int32Array {
  switch (vector.form) {
    case 'numbers': {
      const { type, values } = vector;
      if (values instanceof Int32Array) return values;
      if (representationOf(type) !== 'double') return hashSlots(widen(type, values, null));
      // Adding zero turns -0 into 0, and NaN has many bit patterns.
      const plain = Float64Array.from(values, (value) =>
        Number.isNaN(value) ? Infinity : value + 0,
      );
      return hashWords(new Int32Array(plain.buffer), 2);
    }
    case 'wide':
      return hashWords(vector.words, vector.width);
    case 'bytes':
      return hashTexts(vector, positionsOf({ columns: [], rowCount: vector.length }));
    case 'dictionary': {
      const { dictionary, codes } = vector;
      if (dictionary.length >= codes.length) return hashTexts(dictionary, codes);
      return takeInt32(hashSlots(dictionary), codes);
    }
    case 'list':
    case 'struct':
    case 'objects': {
      const keys = valuesOf(vector).map((value) => String(valueKey(value, vector.type)));
      return hashSlots(vectorOf(STRING, keys));
    }
  }
}

/** An integer that fits in one word is its own hash, as it is in an `Int32Array`. */
function hashWords(words: Int32Array, width: number): Int32Array {
  const hashes = newInt32Array(words.length / width);
  for (let row = 0; row < hashes.length; row++) {
    const low = words[row * width];
    let rest = 0;
    for (let word = 1; word < width; word++)
      rest = mixHash(rest, words[row * width + word] ^ (low >> 31));
    hashes[row] = low ^ rest;
  }
  return hashes;
}

function hashTexts({ bytes, offsets }: BytesVector, entries: Int32Array): Int32Array {
  const [view, hashes] = [viewOf(bytes), newInt32Array(entries.length)];
  for (let row = 0; row < hashes.length; row++)
    hashes[row] = hashBytes(view, offsets[entries[row]], offsets[entries[row] + 1]);
  return hashes;
}
