import { copyRange, viewOf } from '../types/byte-view.js';
import { checkTotalBytes } from '../types/bytes.js';
import { newBytes, newInt32Array } from './allocate.js';
import { textRowsOf } from './text.js';
import { type BytesVector, bytesVector, type Vector } from './vector.js';

/**
 * The bytes of the rows in another order, which names each row once. They are read in their own
 * order, which is fast where the new one deals them out to a few partitions.
 */
export function permuteText(vector: Vector, order: Int32Array): BytesVector {
  const { type, length } = vector;
  const { bytes: stored, offsets: starts, codes, validity: present } = textRowsOf(vector);
  const [offsets, places] = [newInt32Array(length + 1), newInt32Array(length)];
  const validity = present && new Uint8Array(length);
  let end = 0;
  for (let place = 0; place < length; place++) {
    const row = order[place];
    const entry = codes ? codes[row] : row;
    if (validity) validity[place] = present[row];
    places[row] = end;
    if (!present || present[row] !== 0) end += starts[entry + 1] - starts[entry];
    offsets[place + 1] = end;
  }
  checkTotalBytes(end);
  const bytes = newBytes(end);
  const [source, target] = [viewOf(stored), viewOf(bytes)];
  for (let row = 0; row < length; row++) {
    const entry = codes ? codes[row] : row;
    if (!present || present[row] !== 0)
      copyRange(source, starts[entry], starts[entry + 1], target, places[row]);
  }
  return bytesVector(type, bytes, offsets, validity);
}
