/** Picking and slicing rows, with as little copying as the form allows. */
import { copyRange, viewOf } from '../types/byte-view.js';
import { valueAt } from './access.js';
import { newFloat64Array, newInt32Array } from './allocate.js';
import { type Batch, rowsBeforeFours, selectRows } from './batch.js';
import { vectorOf } from './build.js';
import { joinText } from './join-text.js';
import {
  bytesVector,
  type BytesVector,
  constantVector,
  dictionaryVector,
  type DictionaryVector,
  type FlatVector,
  hasChildren,
  listVector,
  type NumberArray,
  numberVector,
  objectVector,
  structVector,
  type Validity,
  type Vector,
  wideVector,
  withValidity,
} from './vector.js';

/** The vector's values at `rows`, in that order. Keeps no reference to `rows`. */
export function take(vector: Vector, rows: Int32Array): Vector {
  const { type } = vector;
  if (rows.length === 0) return constantVector(type, null, 0);
  if (vector.form === 'constant' || (vector.length === 1 && !hasChildren(vector))) {
    return constantVector(type, valueAt(vector, 0), rows.length);
  }
  return takeFlat(vector, rows, vector.validity && takeBytes(vector.validity, rows));
}

/** Like `take`, where a row of -1 gives NULL. */
export function takeOrNull(vector: Vector, rows: Int32Array): Vector {
  if (!rows.includes(-1)) return take(vector, rows);
  if (vector.length === 0) return constantVector(vector.type, null, rows.length);
  const flat = flatten(vector);
  const present = newInt32Array(rows.length);
  const validity = new Uint8Array(rows.length);
  for (let index = 0; index < rows.length; index++) {
    if (rows[index] < 0) continue;
    present[index] = rows[index];
    validity[index] = flat.validity === null ? 1 : flat.validity[rows[index]];
  }
  if (flat.form !== 'struct') return clearNullSlots(takeFlat(flat, present, validity), validity);
  const children = flat.children.map((child) => takeOrNull(child, rows));
  return structVector(flat.type, rows.length, children, validity);
}

function takeFlat(vector: FlatVector, rows: Int32Array, validity: Validity): FlatVector {
  const { type } = vector;
  switch (vector.form) {
    case 'numbers':
      return numberVector(type, takeNumbers(vector.values, rows), validity);
    case 'wide':
      return wideVector(type, vector.width, takeWords(vector.words, vector.width, rows), validity);
    case 'bytes':
      return dictionaryVector(type, copyOf(rows), entriesOf(vector), validity);
    case 'dictionary':
      return dictionaryVector(type, takeInt32(vector.codes, rows), vector.dictionary, validity);
    case 'list': {
      const ranges = { starts: takeInt32(vector.starts, rows), ends: takeInt32(vector.ends, rows) };
      return listVector(type, ranges, vector.children, validity);
    }
    case 'struct': {
      const children = vector.children.map((child) => take(child, rows));
      return structVector(type, rows.length, children, validity);
    }
    case 'objects':
      return objectVector(
        type,
        Array.from(rows, (row) => vector.values[row]),
        validity,
      );
  }
}

const entries = new WeakMap<BytesVector, BytesVector>();

/** The vector as a dictionary: the same object each time, so that work on entries is reused. */
function entriesOf(vector: BytesVector): BytesVector {
  if (vector.validity === null) return vector;
  let dictionary = entries.get(vector);
  if (!dictionary) entries.set(vector, (dictionary = withValidity(vector, null) as BytesVector));
  return dictionary;
}

/** For a vector that was just made, and that nothing else has seen. */
function clearNullSlots(vector: FlatVector, validity: Uint8Array): FlatVector {
  if (vector.form === 'objects') {
    const values = vector.values.map((value, row) => (validity[row] ? value : null));
    return objectVector(vector.type, values, validity);
  }
  for (let row = 0; row < validity.length; row++) {
    if (validity[row] !== 0) continue;
    if (vector.form === 'numbers') vector.values[row] = 0;
    if (vector.form === 'list') vector.ends[row] = vector.starts[row];
    if (vector.form === 'wide') vector.words.fill(0, row * vector.width, (row + 1) * vector.width);
  }
  return vector;
}

function takeNumbers(values: NumberArray, rows: Int32Array): NumberArray {
  if (values instanceof Int32Array) return takeInt32(values, rows);
  return values instanceof Float64Array ? takeFloat64(values, rows) : takeBytes(values, rows);
}

// One loop for each kind of array: V8 compiles a loop for the kinds that it has seen there.

/** Most columns pass through here. Four loads ahead of their stores take a third less time. */
export function takeInt32(values: Int32Array, rows: Int32Array): Int32Array {
  const result = newInt32Array(rows.length);
  let index = 0;
  for (const head = rowsBeforeFours(rows.length); index < head; index++)
    result[index] = values[rows[index]];
  for (; index < rows.length; index += 4) {
    const a = values[rows[index]];
    const b = values[rows[index + 1]];
    const c = values[rows[index + 2]];
    const d = values[rows[index + 3]];
    result[index] = a;
    result[index + 1] = b;
    result[index + 2] = c;
    result[index + 3] = d;
  }
  return result;
}

function takeFloat64(values: Float64Array, rows: Int32Array): Float64Array {
  const result = newFloat64Array(rows.length);
  for (let index = 0; index < rows.length; index++) result[index] = values[rows[index]];
  return result;
}

function takeBytes(values: Uint8Array, rows: Int32Array): Uint8Array {
  const result = new Uint8Array(rows.length);
  for (let index = 0; index < rows.length; index++) result[index] = values[rows[index]];
  return result;
}

function takeWords(words: Int32Array, width: number, rows: Int32Array): Int32Array {
  const result = newInt32Array(rows.length * width);
  for (let word = 0; word < width; word += 2) {
    for (let index = 0, to = word; index < rows.length; index++, to += width) {
      const from = rows[index] * width + word;
      result[to] = words[from];
      result[to + 1] = words[from + 1];
    }
  }
  return result;
}

function copyOf(rows: Int32Array): Int32Array {
  const result = newInt32Array(rows.length);
  copyRange(viewOf(rows), 0, rows.byteLength, viewOf(result), 0);
  return result;
}

/** A view of the rows from `start` up to `end`. */
export function slice(vector: Vector, start: number, end: number): Vector {
  const length = end - start;
  if (length === vector.length) return vector;
  const { type } = vector;
  if (vector.form === 'constant') return constantVector(type, vector.value, length);
  const validity = vector.validity && vector.validity.subarray(start, end);
  switch (vector.form) {
    case 'numbers':
      return numberVector(type, vector.values.subarray(start, end), validity);
    case 'wide': {
      const { width, words } = vector;
      return wideVector(type, width, words.subarray(start * width, end * width), validity);
    }
    case 'bytes':
      return bytesVector(type, vector.bytes, vector.offsets.subarray(start, end + 1), validity);
    case 'dictionary':
      return dictionaryVector(type, vector.codes.subarray(start, end), vector.dictionary, validity);
    case 'list': {
      const [starts, ends] = [vector.starts.subarray(start, end), vector.ends.subarray(start, end)];
      return listVector(type, { starts, ends }, vector.children, validity);
    }
    case 'struct': {
      const children = vector.children.map((child) => slice(child, start, end));
      return structVector(type, length, children, validity);
    }
    case 'objects':
      return objectVector(type, vector.values.slice(start, end), validity);
  }
}

/** The vector with a slot for each row. */
export function flatten(vector: Vector): FlatVector {
  if (vector.form !== 'constant') return vector;
  const validity = vector.value === null ? new Uint8Array(vector.length) : null;
  return takeFlat(vectorOf(vector.type, [vector.value]), newInt32Array(vector.length), validity);
}

/** The rows' own bytes, copied out of the dictionary. */
export function decodeDictionary(vector: DictionaryVector): BytesVector {
  return joinText(vector.type, [vector], vector.validity);
}

export function takeRows(batch: Batch, rows: Int32Array): Batch {
  return { columns: batch.columns.map((column) => take(column, rows)), rowCount: rows.length };
}

/** The same rows with no selection. */
export function applySelection(batch: Batch): Batch {
  return batch.selection ? takeRows(batch, batch.selection) : batch;
}

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  const rowCount = end - start;
  if (rowCount === batch.rowCount) return batch;
  if (batch.selection) return selectRows(batch, batch.selection.subarray(start, end));
  return { columns: batch.columns.map((column) => slice(column, start, end)), rowCount };
}

/** The batch in pieces of at most `size` rows. */
export function* splitBatch(batch: Batch, size: number): Generator<Batch> {
  for (let start = 0; start < batch.rowCount; start += size) {
    yield sliceBatch(batch, start, Math.min(start + size, batch.rowCount));
  }
}
