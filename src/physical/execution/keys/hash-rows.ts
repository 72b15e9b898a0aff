import { viewOf } from '../../../types/byte-view.js';
import { valueKey } from '../../../types/compare.js';
import { encodeUtf8 } from '../../../types/utf8.js';
import { representationOf } from '../../../types/value.js';
import type { Batch } from '../../../vector/batch.js';
import { hashBytes, mixHash } from '../../../vector/bytes-index.js';
import { flatten } from '../../../vector/reshape.js';
import type { FlatVector } from '../../../vector/vector.js';
import { widen } from '../../../vector/wide.js';
import type { Position } from '../../plan.js';

/** A hash for each row of a batch with no selection: equal where the keys are, in any form. */
export function hashRows(batch: Batch, keys: readonly Position[], seed: number): Int32Array {
  const hashes = new Int32Array(batch.rowCount).fill(mixHash(seed, 1));
  for (const position of keys) {
    const vector = flatten(batch.columns[position]);
    const stir = stirrerOf(vector);
    for (let row = 0; row < hashes.length; row++) {
      const stirred = vector.validity?.[row] === 0 ? hashes[row] : stir(hashes[row], row);
      hashes[row] = mixHash(stirred, 0);
    }
  }
  return hashes;
}

function stirrerOf(vector: FlatVector): (hash: number, row: number) => number {
  switch (vector.form) {
    case 'numbers': {
      const { type, values } = vector;
      if (representationOf(type) !== 'double') return stirrerOf(widen(type, values, null));
      // Adding zero turns -0 into 0, and NaN has many bit patterns.
      const plain = values.map((value) => (Number.isNaN(value) ? Infinity : value + 0));
      return wordStirrer(new Int32Array(plain.buffer), 2);
    }
    case 'wide':
      return wordStirrer(vector.words, vector.width);
    case 'bytes': {
      const [bytes, offsets] = [viewOf(vector.bytes), vector.offsets];
      return (hash, row) => mixHash(hash, hashBytes(bytes, offsets[row], offsets[row + 1]));
    }
    case 'dictionary': {
      const stir = stirrerOf(vector.dictionary);
      return (hash, row) => stir(hash, vector.codes[row]);
    }
    case 'objects':
      return (hash, row) => {
        const bytes = encodeUtf8(String(valueKey(vector.values[row], vector.type)));
        return mixHash(hash, hashBytes(viewOf(bytes), 0, bytes.length));
      };
  }
}

function wordStirrer(words: Int32Array, width: number): (hash: number, row: number) => number {
  return (initial, row) => {
    let hash = initial;
    for (let at = row * width; at < (row + 1) * width; at++) hash = mixHash(hash, words[at]);
    return hash;
  };
}
