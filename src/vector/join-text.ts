import { copyRange, viewOf } from '../types/byte-view.js';
import { checkTotalBytes } from '../types/bytes.js';
import type { DataType } from '../types/data-type.js';
import { newBytes, newInt32Array } from './allocate.js';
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
  const bytes = newBytes(offsets[row]);
  row = 0;
  const target = viewOf(bytes);
  for (const part of parts) {
    if (part.form === 'dictionary') copyEntries(part, target, offsets, row);
    else
      copyRange(
        viewOf(part.bytes),
        part.offsets[0],
        part.offsets[part.length],
        target,
        offsets[row],
      );
    row += part.length;
  }
  return bytesVector(type, bytes, offsets, validity);
}

/** The parts as one vector with no copy, if they are consecutive slices of one. */
export function rejoinSlices(
  type: DataType,
  parts: readonly (BytesVector | DictionaryVector)[],
  validity: Validity,
): BytesVector | undefined {
  if (!parts.every((part) => part.form === 'bytes')) return undefined;
  const [{ bytes, offsets: first }] = parts;
  let length = 0;
  for (const { bytes: own, offsets } of parts) {
    const follows =
      offsets.buffer === first.buffer && offsets.byteOffset === first.byteOffset + 4 * length;
    if (own !== bytes || !follows) return undefined;
    length += offsets.length - 1;
  }
  const offsets = new Int32Array(first.buffer, first.byteOffset, length + 1);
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
