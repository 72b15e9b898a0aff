/** Reading single values out of vectors. */
import { checkHeapAt, claimHeap } from '../platform/heap.js';
import { OBJECT_BYTES, SLOT_BYTES } from '../types/data-size.js';
import { decodeUtf8 } from '../types/utf8.js';
import type { Value } from '../types/value.js';
import { type Batch, positionsOf } from './batch.js';
import type { BytesVector, FlatVector, ListVector, Vector } from './vector.js';
import { readWide } from './wide.js';

export type Reader<Result = Value> = (row: number) => Result;

/** Decoding a whole vector at once is faster if at least one row in this many will be read. */
const BULK_DECODE_RATIO = 8;
const MOST_BULK_BYTES = 2 ** 23;

/** Which rows will be read: `count` of those from `start` up to `end`. It chooses how text is decoded. */
interface Reads {
  readonly count: number;
  readonly start: number;
  readonly end: number;
}

/** Reads the vector's rows, of which about `count` will be asked for. */
export function readerOf(vector: Vector, count = vector.length): Reader {
  return nullableReader(vector, { count, start: 0, end: vector.length });
}

/** Like `readerOf`, for a caller that has checked that the row is not NULL. */
export function slotReaderOf(vector: FlatVector, count: number): Reader {
  return slotReader(vector, { count, start: 0, end: vector.length });
}

function nullableReader(vector: Vector, reads: Reads): Reader {
  if (vector.form === 'constant') return () => vector.value;
  const read = slotReader(vector, reads);
  const { validity } = vector;
  return validity === null ? read : (row) => (validity[row] === 0 ? null : read(row));
}

function slotReader(vector: FlatVector, reads: Reads): Reader {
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
      const { codes, dictionary } = vector;
      const readEntry = slotReaderOf(dictionary, reads.count);
      return (row) => readEntry(codes[row]);
    }
    case 'list':
      return listReader(vector, reads);
    case 'struct': {
      const fields = vector.children.map((child) => nullableReader(child, reads));
      return (row) => fields.map((read) => read(row));
    }
    case 'objects':
      return (row) => vector.values[row];
  }
}

function bytesReader({ type, bytes, offsets }: BytesVector, { count, start, end }: Reads): Reader {
  if (type.kind === 'binary') return (row) => bytes.slice(offsets[row], offsets[row + 1]);
  const first = offsets[start];
  const size = offsets[end] - first;
  if (count > 0 && count * BULK_DECODE_RATIO >= end - start && size <= MOST_BULK_BYTES) {
    const text = decodeUtf8(bytes.subarray(first, first + size));
    // With one character for each byte, byte offsets are positions in the text too.
    if (text.length === size) {
      return (row) => text.substring(offsets[row] - first, offsets[row + 1] - first);
    }
  }
  return (row) => decodeUtf8(bytes.subarray(offsets[row], offsets[row + 1]));
}

/** Neighbouring rows that share their items, as after a join, also share their value. */
function listReader(list: ListVector, reads: Reads): Reader {
  const { starts, ends, type } = list;
  const inner = itemReads(list, reads);
  const [first, second] = list.children.map((child) => nullableReader(child, inner));
  let [start, end] = [0, -1];
  let value: Value = null;
  return (row) => {
    if (starts[row] === start && ends[row] === end) return value;
    const [from, to] = [starts[row], ends[row]];
    const items = readItems(first, from, to);
    value = type.kind === 'map' ? { keys: items, values: readItems(second, from, to) } : items;
    [start, end] = [from, to];
    return value;
  };
}

function itemReads({ starts, ends, children }: ListVector, reads: Reads): Reads {
  const rowCount = reads.end - reads.start;
  if (reads.count * BULK_DECODE_RATIO < rowCount) return { count: 0, start: 0, end: 0 };
  let [count, start, end] = [0, children[0].length, 0];
  for (let row = reads.start; row < reads.end; row++) {
    if (starts[row] === ends[row]) continue;
    count += ends[row] - starts[row];
    start = Math.min(start, starts[row]);
    end = Math.max(end, ends[row]);
  }
  return { count, start: Math.min(start, end), end };
}

function readItems(read: Reader, start: number, end: number): Value[] {
  claimHeap(OBJECT_BYTES + SLOT_BYTES * (end - start));
  const items = new Array<Value>(end - start);
  for (let index = 0; index < items.length; index++) {
    checkHeapAt(index);
    items[index] = read(start + index);
  }
  return items;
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
