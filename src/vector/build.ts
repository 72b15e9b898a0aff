/** Making vectors out of single values. */
import { SparkError } from '../errors/spark-error.js';
import { claimHeap } from '../platform/heap.js';
import { concatenateBytes, offsetsOf } from '../types/bytes.js';
import { SLOT_BYTES } from '../types/data-size.js';
import { type DataType, innerTypes, isNested, type StructType } from '../types/data-type.js';
import type { Exact } from '../types/exact.js';
import { encodeUtf8 } from '../types/utf8.js';
import { type MapValue, representationOf, type Value } from '../types/value.js';
import { type Batch, BATCH_SIZE } from './batch.js';
import {
  bytesVector,
  type BytesVector,
  type FlatVector,
  type ListVector,
  listVector,
  type NumberArray,
  numberVector,
  objectVector,
  rangesOf,
  type StructVector,
  structVector,
  type Validity,
  wideVector,
} from './vector.js';
import { widthOf, writeWide } from './wide.js';

/** Joining strings is the fast way to encode them, but puts a copy of them all in the heap. */
const LONGEST_JOINED_TEXT = 2 ** 24;

/** V8 ends the process when an array grows much past this. */
const MOST_BOXED_ITEMS = 100_000_000;

export function vectorOf(type: DataType, values: readonly Value[]): FlatVector {
  const { length } = values;
  const integers = representationOf(type) === 'exact' && asInt32(values);
  if (integers) return numberVector(type, integers.values, integers.validity);
  const validity = validityOf(values);
  const numbers = (array: NumberArray) => numberVector(type, unboxed(values, array), validity);
  switch (representationOf(type)) {
    case 'boolean':
      return numbers(new Uint8Array(length));
    case 'int32':
      return numbers(new Int32Array(length));
    case 'double':
      return numbers(new Float64Array(length));
    case 'exact':
      if (!values.some((value) => typeof value === 'bigint'))
        return numbers(new Float64Array(length));
      return wideVectorOf(type, values as readonly (Exact | null)[], validity);
    case 'bytes':
      return type.kind === 'string'
        ? stringVectorOf(type, values as readonly (string | null)[], validity)
        : bytesVectorOf(type, values as readonly (Uint8Array | null)[], validity);
    case 'object':
      if (type.kind === 'struct') return structVectorOf(type, values as Lists, validity);
      return isNested(type)
        ? listVectorOf(type, values, validity)
        : objectVector(type, values, validity);
  }
}

type Lists = readonly (readonly Value[] | null)[];

function structVectorOf(type: StructType, structs: Lists, validity: Validity): StructVector {
  const children = type.fields.map((field, at) =>
    vectorOf(
      field.type,
      structs.map((struct) => struct && struct[at]),
    ),
  );
  return structVector(type, structs.length, children, validity);
}

function listVectorOf(type: DataType, values: readonly Value[], validity: Validity): ListVector {
  const maps = values as readonly (MapValue | null)[];
  const parts =
    type.kind === 'map'
      ? [maps.map((map) => map && map.keys), maps.map((map) => map && map.values)]
      : [values as Lists];
  const offsets = offsetsOf(parts[0]);
  const children = innerTypes(type).map((inner, at) =>
    vectorOf(inner, itemsOf(parts[at], offsets[values.length])),
  );
  return listVector(type, rangesOf(offsets), children, validity);
}

function itemsOf(lists: Lists, count: number): readonly Value[] {
  if (lists.length === 1) return lists[0] ?? [];
  if (count > MOST_BOXED_ITEMS) throw tooManyItems();
  claimHeap(SLOT_BYTES * count);
  const items = new Array<Value>(count);
  let next = 0;
  for (const list of lists) {
    if (list !== null) for (let at = 0; at < list.length; at++) items[next++] = list[at];
  }
  return items;
}

function tooManyItems(): SparkError {
  const message = `One value holds more than ${MOST_BOXED_ITEMS} items in its inner arrays and maps.`;
  return new SparkError('UNABLE_TO_ACQUIRE_MEMORY', message);
}

export function batchOf(types: readonly DataType[], rows: readonly (readonly Value[])[]): Batch {
  const column = (type: DataType, index: number) =>
    vectorOf(
      type,
      rows.map((row) => row[index]),
    );
  return { columns: types.map(column), rowCount: rows.length };
}

export function batchesOf(
  types: readonly DataType[],
  rows: readonly (readonly Value[])[],
): Batch[] {
  const batches: Batch[] = [];
  for (let start = 0; start < rows.length; start += BATCH_SIZE) {
    batches.push(batchOf(types, rows.slice(start, start + BATCH_SIZE)));
  }
  return batches;
}

function unboxed(values: readonly Value[], array: NumberArray): NumberArray {
  for (let row = 0; row < array.length; row++) array[row] = (values[row] ?? 0) as number;
  return array;
}

/** One pass for the commonest column. It gives up at the first value that does not fit. */
function asInt32(boxed: readonly Value[]): { values: Int32Array; validity: Validity } | undefined {
  const values = new Int32Array(boxed.length);
  let validity: Validity = null;
  for (let row = 0; row < values.length; row++) {
    const value = boxed[row];
    if (typeof value === 'number' && (value | 0) === value) values[row] = value;
    else if (value === null) (validity ??= new Uint8Array(values.length).fill(1))[row] = 0;
    else return undefined;
  }
  return { values, validity };
}

function validityOf(values: readonly Value[]): Validity {
  if (!values.includes(null)) return null;
  const validity = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) validity[row] = values[row] === null ? 0 : 1;
  return validity;
}

function wideVectorOf(
  type: DataType,
  values: readonly (Exact | null)[],
  validity: Validity,
): FlatVector {
  const width = widthOf(type);
  const words = new Int32Array(values.length * width);
  values.forEach((value, row) => writeWide(words, width, row, value ?? 0));
  return wideVector(type, width, words, validity);
}

function stringVectorOf(
  type: DataType,
  values: readonly (string | null)[],
  validity: Validity,
): BytesVector {
  const { length } = values;
  const offsets = offsetsOf(values);
  const bytes = offsets[length] <= LONGEST_JOINED_TEXT ? encodeUtf8(values.join('')) : undefined;
  // With one byte for each character, the lengths of the strings are the offsets.
  if (bytes?.length === offsets[length]) return bytesVector(type, bytes, offsets, validity);
  const encoded = values.map((value) => (value === null ? null : encodeUtf8(value)));
  return bytesVectorOf(type, encoded, validity);
}

function bytesVectorOf(
  type: DataType,
  values: readonly (Uint8Array | null)[],
  validity: Validity,
): BytesVector {
  const offsets = offsetsOf(values);
  const bytes = concatenateBytes(values);
  return bytesVector(type, bytes, offsets, validity);
}
