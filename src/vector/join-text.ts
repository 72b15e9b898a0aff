import { copyRange, viewOf } from '../types/byte-view.js';
import { checkTotalBytes } from '../types/bytes.js';
import type { DataType } from '../types/data-type.js';
import { newInt32Array } from './allocate.js';
import { type BytesVector, bytesVector, type DictionaryVector, type Validity } from './vector.js';

/** The bytes of all the rows of `parts`, side by side. Each is copied once. */
export function joinText(
  type: DataType,
  parts: readonly (BytesVector | DictionaryVector)[],
  validity: Validity,
): BytesVector {
  const offsets = newInt32Array(parts.reduce((count, { length }) => count + length, 1));
  let row = 0;
  for (const part of parts) {
    checkTotalBytes(
      part.form === 'bytes' ? shiftOffsets(part, offsets, row) : measureEntries(part, offsets, row),
    );
    row += part.length;
  }
  const bytes = new Uint8Array(offsets[row]);
  row = 0;
  for (const part of parts) {
    if (part.form === 'dictionary') copyEntries(part, viewOf(bytes), offsets, row);
    else bytes.set(part.bytes.subarray(part.offsets[0], part.offsets[part.length]), offsets[row]);
    row += part.length;
  }
  return bytesVector(type, bytes, offsets, validity);
}

// These two write where a part's rows end, given where its `first` starts, and return the last end.

function shiftOffsets({ length, offsets }: BytesVector, target: Int32Array, first: number): number {
  const shift = target[first] - offsets[0];
  for (let row = 1; row <= length; row++) target[first + row] = offsets[row] + shift;
  return offsets[length] + shift;
}

function measureEntries(part: DictionaryVector, target: Int32Array, first: number): number {
  const { codes, validity } = part;
  const { offsets } = part.dictionary;
  let end = target[first];
  for (let row = 0; row < codes.length; row++) {
    if (validity === null || validity[row] !== 0)
      end += offsets[codes[row] + 1] - offsets[codes[row]];
    target[first + row + 1] = end;
  }
  return end;
}

function copyEntries(
  { codes, dictionary }: DictionaryVector,
  target: DataView,
  offsets: Int32Array,
  first: number,
): void {
  const source = viewOf(dictionary.bytes);
  const starts = dictionary.offsets;
  for (let row = 0; row < codes.length; row++) {
    const start = starts[codes[row]];
    const to = offsets[first + row];
    copyRange(source, start, start + offsets[first + row + 1] - to, target, to);
  }
}
