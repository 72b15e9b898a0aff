/** Reading single values out of vectors. */
import { decodeUtf8 } from '../types/utf8.js';
import type { Value } from '../types/value.js';
import { type Batch, positionsOf } from './batch.js';
import type { BytesVector, FlatVector, Vector } from './vector.js';
import { readWide } from './wide.js';

export type Reader<Result = Value> = (row: number) => Result;

/** Decoding a whole vector at once is faster if at least one row in this many will be read. */
const BULK_DECODE_RATIO = 8;
const MOST_BULK_BYTES = 2 ** 23;

/** Reads the vector's rows. The number of `reads` to come chooses how strings are decoded. */
export function readerOf(vector: Vector, reads = vector.length): Reader {
  if (vector.form === 'constant') return () => vector.value;
  const read = slotReaderOf(vector, reads);
  const { validity } = vector;
  return validity === null ? read : (row) => (validity[row] === 0 ? null : read(row));
}

/** Like `readerOf`, for a caller that has checked that the row is not NULL. */
export function slotReaderOf(vector: FlatVector, reads: number): Reader {
  switch (vector.form) {
    case 'numbers': {
      const { values } = vector;
      return vector.type.kind === 'boolean' ? (row) => values[row] !== 0 : (row) => values[row];
    }
    case 'wide':
      return (row) => readWide(vector.words, vector.width, row);
    case 'bytes':
      return bytesReader(vector, reads);
    case 'dictionary': {
      const { codes } = vector;
      const readEntry = bytesReader(vector.dictionary, reads);
      return (row) => readEntry(codes[row]);
    }
    case 'objects':
      return (row) => vector.values[row];
  }
}

function bytesReader({ type, length, bytes, offsets }: BytesVector, reads: number): Reader {
  if (type.kind === 'binary') return (row) => bytes.slice(offsets[row], offsets[row + 1]);
  const first = offsets[0];
  const size = offsets[length] - first;
  if (reads * BULK_DECODE_RATIO >= length && size <= MOST_BULK_BYTES) {
    const text = decodeUtf8(bytes.subarray(first, first + size));
    // With one character for each byte, byte offsets are positions in the text too.
    if (text.length === size) {
      return (row) => text.substring(offsets[row] - first, offsets[row + 1] - first);
    }
  }
  return (row) => decodeUtf8(bytes.subarray(offsets[row], offsets[row + 1]));
}

export function valueAt(vector: Vector, row: number): Value {
  return readerOf(vector, 0)(row);
}

export function valuesOf(vector: Vector): Value[] {
  const read = readerOf(vector);
  const values = new Array<Value>(vector.length);
  for (let row = 0; row < values.length; row++) values[row] = read(row);
  return values;
}

export function rowsOf(batch: Batch): Value[][] {
  const readers = batch.columns.map((column) => readerOf(column, batch.rowCount));
  return Array.from(positionsOf(batch), (row) => readers.map((read) => read(row)));
}
