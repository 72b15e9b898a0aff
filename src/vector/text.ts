/** Strings as they rest in a vector. */
import { isUtf8 } from '../platform/index.js';
import { flatten } from './reshape.js';
import type { BytesVector, DictionaryVector, Validity, Vector } from './vector.js';

/** Row `i` is `bytes[offsets[entry] .. offsets[entry + 1]]`, whose entry is `codes[i]`, or `i` itself. */
export interface TextRows {
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
  readonly codes: Int32Array | null;
  readonly validity: Validity;
}

export function textRowsOf(vector: Vector): TextRows {
  const flat = flatten(vector) as BytesVector | DictionaryVector;
  const { bytes, offsets } = flat.form === 'bytes' ? flat : flat.dictionary;
  return {
    bytes,
    offsets,
    codes: flat.form === 'bytes' ? null : flat.codes,
    validity: flat.validity,
  };
}

/** Whether every row is valid UTF-8: all of them together are, and none starts inside a character. */
export function isEachUtf8({ bytes, offsets, length }: BytesVector): boolean {
  const end = offsets[length];
  for (let row = 0; row < length && offsets[row] < end; row++)
    if ((bytes[offsets[row]] & 0xc0) === 0x80) return false;
  return isUtf8(bytes.subarray(offsets[0], end));
}
