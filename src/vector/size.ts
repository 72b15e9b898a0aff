/** Estimates of the bytes that values and batches take, once copied out of what they came from. */
import { OBJECT_BYTES, SLOT_BYTES } from '../types/data-size.js';
import { type DataType, innerTypes } from '../types/data-type.js';
import type { MapValue, Value, VariantValue } from '../types/value.js';
import { type Batch, BATCH_BYTES, positionsOf } from './batch.js';
import { sliceBatch } from './reshape.js';
import type { Vector } from './vector.js';

export type Sizer = (value: Value) => number;

/** What a vector takes beside its values. */
export const VECTOR_BYTES = 4 * OBJECT_BYTES;
/** An array is an object and a list of slots. */
const ARRAY_BYTES = 1.5 * OBJECT_BYTES;
const SAMPLED_ELEMENTS = 4;
const SAMPLED_ROWS = 16;
/** Its multiples spread evenly, and fall into step with no pattern in the rows. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** Sizes a value in constant time. Gives `undefined` for a type whose values are all small. */
export function sizerFor(type: DataType): Sizer | undefined {
  const size = sizeOfType(type, SAMPLED_ELEMENTS);
  return typeof size === 'number' ? undefined : size;
}

/** A number where all values take the same. A long array is judged by `samples` elements. */
function sizeOfType(type: DataType, samples: number): number | Sizer {
  switch (type.kind) {
    case 'string':
    case 'binary':
      return sizeOfText;
    case 'variant':
      return (value) => 6 * OBJECT_BYTES + ((value as VariantValue | null)?.value.length ?? 0);
    case 'array':
      return arraySizer(type.element, samples);
    case 'map': {
      const [ofKeys, ofValues] = [arraySizer(type.key, samples), arraySizer(type.value, samples)];
      return (map) =>
        map === null
          ? SLOT_BYTES
          : ofKeys((map as MapValue).keys) + ofValues((map as MapValue).values);
    }
    case 'struct':
      return sizeOfStruct(innerTypes(type).map((field) => sizeOfType(field, samples)));
    case 'calendarInterval':
      return 2 * OBJECT_BYTES;
    default:
      return SLOT_BYTES;
  }
}

function sizeOfText(value: Value): number {
  return OBJECT_BYTES + ((value as string | Uint8Array | null)?.length ?? 0);
}

function arraySizer(element: DataType, samples: number): Sizer {
  const size = sizeOfType(element, Math.ceil(samples / 2));
  return (value) => {
    if (value === null) return SLOT_BYTES;
    const elements = value as readonly Value[];
    const { length } = elements;
    if (typeof size === 'number') return ARRAY_BYTES + size * length;
    const count = Math.min(length, samples);
    let total = 0;
    for (let at = 0; at < count; at++) total += size(elements[Math.floor((at * length) / count)]);
    return ARRAY_BYTES + (count === 0 ? 0 : (total / count) * length);
  };
}

function sizeOfStruct(fields: readonly (number | Sizer)[]): number | Sizer {
  let fixed = ARRAY_BYTES;
  const varying: { at: number; size: Sizer }[] = [];
  for (const [at, size] of fields.entries()) {
    if (typeof size === 'number') fixed += size;
    else varying.push({ at, size });
  }
  if (varying.length === 0) return fixed;
  return (value) => {
    if (value === null) return SLOT_BYTES;
    let total = fixed;
    for (const { at, size } of varying) total += size((value as readonly Value[])[at]);
    return total;
  };
}

/** The bytes of each row, or a number where all take the same. */
type RowSizes = number | ((row: number) => number);

function sizeOfRows(vector: Vector): RowSizes {
  switch (vector.form) {
    case 'numbers':
      return vector.values.BYTES_PER_ELEMENT;
    case 'wide':
      return 4 * vector.width;
    case 'bytes':
      return (row) => 4 + vector.offsets[row + 1] - vector.offsets[row];
    case 'dictionary': {
      const { codes, validity } = vector;
      const { offsets } = vector.dictionary;
      return (row) =>
        validity?.[row] === 0 ? 4 : 4 + offsets[codes[row] + 1] - offsets[codes[row]];
    }
    case 'list': {
      const { starts, ends } = vector;
      const items = vector.children.map(sizeOfRanges);
      return (row) => items.reduce((total, size) => total + size(starts[row], ends[row]), 8);
    }
    case 'struct':
      return sumOfSizes(vector.children.map(sizeOfRows));
    case 'constant':
    case 'objects': {
      const size = sizeOfType(vector.type, SAMPLED_ELEMENTS);
      if (typeof size === 'number') return size;
      return vector.form === 'constant' ? size(vector.value) : (row) => size(vector.values[row]);
    }
  }
}

function sumOfSizes(parts: readonly RowSizes[]): RowSizes {
  const varying = parts.filter((size) => typeof size !== 'number');
  const fixed = parts.filter((size) => typeof size === 'number').reduce((a, b) => a + b, 0);
  if (varying.length === 0) return fixed;
  return (row) => varying.reduce((total, size) => total + size(row), fixed);
}

/** A long range is judged by a few of its rows. */
function sizeOfRanges(vector: Vector): (start: number, end: number) => number {
  if (vector.form === 'bytes')
    return (start, end) => 4 * (end - start) + vector.offsets[end] - vector.offsets[start];
  const size = sizeOfRows(vector);
  if (typeof size === 'number') return (start, end) => size * (end - start);
  return (start, end) => {
    const count = Math.min(end - start, SAMPLED_ELEMENTS);
    let total = 0;
    for (let at = 0; at < count; at++)
      total += size(start + Math.floor((at * (end - start)) / count));
    return count === 0 ? 0 : (total / count) * (end - start);
  };
}

/** Of the rows that a batch has in one of its vectors. A sample will do, unless it finds much. */
export function sizeOfColumn(vector: Vector, { rowCount, selection }: Batch): number {
  if (vector.form === 'bytes' && !selection)
    return 4 * rowCount + vector.offsets[rowCount] - vector.offsets[0];
  const size = sizeOfRows(vector);
  if (typeof size === 'number') return size * rowCount;
  let total = 0;
  if (rowCount > SAMPLED_ROWS) {
    for (let sample = 0; sample < SAMPLED_ROWS; sample++) {
      const index = Math.floor(((sample * GOLDEN_RATIO) % 1) * rowCount);
      total += size(selection ? selection[index] : index);
    }
    const estimate = (total / SAMPLED_ROWS) * rowCount;
    if (estimate <= BATCH_BYTES) return estimate;
    total = 0;
  }
  for (let index = 0; index < rowCount; index++)
    total += size(selection ? selection[index] : index);
  return total;
}

export function sizeOfBatch(batch: Batch): number {
  let size = 0;
  for (const vector of batch.columns) size += VECTOR_BYTES + sizeOfColumn(vector, batch);
  return size;
}

/** The batch in pieces of about `most` bytes. A row that is larger ends its piece. */
export function splitBySize(batch: Batch, most: number, size = sizeOfBatch(batch)): Batch[] {
  if (size <= most) return [batch];
  const sizeAt = sumOfSizes(batch.columns.map(sizeOfRows));
  const rows = positionsOf(batch);
  const pieces: Batch[] = [];
  for (let start = 0, end = 0; start < rows.length; start = end) {
    for (let bytes = 0; end < rows.length && bytes < most; end++)
      bytes += typeof sizeAt === 'number' ? sizeAt : sizeAt(rows[end]);
    pieces.push(sliceBatch(batch, start, end));
  }
  return pieces;
}
