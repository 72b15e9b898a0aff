import type { DataType } from '../types/data-type.js';
import type { Value } from '../types/value.js';

/**
 * The values of one column for a batch of rows: immutable plain data. A type's representation
 * says which forms its vectors may take, and no answer depends on which is used.
 *
 * | Representation | Forms, besides `constant` |
 * |---|---|
 * | boolean | `numbers` in a `Uint8Array` |
 * | int32 | `numbers` in an `Int32Array` |
 * | double | `numbers` in a `Float64Array` |
 * | exact | `numbers` in an `Int32Array` or a `Float64Array` while all fit, else `wide` |
 * | bytes | `bytes`, `dictionary` |
 * | object | `list` for arrays and maps, `struct`, and `objects` for variants and intervals |
 */
export type Vector =
  | NumberVector
  | WideVector
  | BytesVector
  | DictionaryVector
  | ListVector
  | StructVector
  | ObjectVector
  | ConstantVector;

/** One byte a row, 1 for a value and 0 for NULL; or `null` when no row is NULL. */
export type Validity = Uint8Array | null;

export type NumberArray = Uint8Array | Int32Array | Float64Array;

interface VectorBase {
  readonly type: DataType;
  readonly length: number;
  /** The slot of a NULL row holds zero, an empty string or list, some valid code or `null`. */
  readonly validity: Validity;
}

export interface NumberVector extends VectorBase {
  readonly form: 'numbers';
  readonly values: NumberArray;
}

/** Two's-complement integers in `width` little-endian 32-bit words each, as Arrow lays them out. */
export interface WideVector extends VectorBase {
  readonly form: 'wide';
  /** 4 for decimals, and 2 for every other type. */
  readonly width: 2 | 4;
  readonly words: Int32Array;
}

/** Row `i` is `bytes[offsets[i] .. offsets[i + 1]]`. The first offset need not be zero. */
export interface BytesVector extends VectorBase {
  readonly form: 'bytes';
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
}

/**
 * Row `i` is entry `codes[i]` of a dictionary that is never empty and has no NULLs. Entries may
 * repeat or go unused, so this form also picks rows from a large vector without copying bytes.
 * Work done for an entry is remembered for as long as batches share the dictionary object.
 */
export interface DictionaryVector extends VectorBase {
  readonly form: 'dictionary';
  readonly codes: Int32Array;
  readonly dictionary: BytesVector;
}

/**
 * Row `i` has the rows of the children from `starts[i]` up to `ends[i]`. An array has one child, and
 * a map two: its keys and its values. As in Arrow's list view, rows may share items or skip some,
 * so picking rows copies no item.
 */
export interface ListVector extends VectorBase {
  readonly form: 'list';
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly children: readonly Vector[];
}

/** A child for each field. The fields of a NULL row are NULL, so a child is the field's column. */
export interface StructVector extends VectorBase {
  readonly form: 'struct';
  readonly children: readonly Vector[];
}

export interface ObjectVector extends VectorBase {
  readonly form: 'objects';
  readonly values: readonly Value[];
}

/** The same value, perhaps NULL, in every row. */
export interface ConstantVector {
  readonly form: 'constant';
  readonly type: DataType;
  readonly length: number;
  readonly value: Value;
}

/** A vector that has a slot for each row. */
export type FlatVector = Exclude<Vector, ConstantVector>;

// Vectors are made here alone, and never by spreading another. V8 then knows one hidden class for
// each form, and does not throw optimized code away on meeting one more.

export function constantVector(type: DataType, value: Value, length: number): ConstantVector {
  return { form: 'constant', type, length, value };
}

export function numberVector(
  type: DataType,
  values: NumberArray,
  validity: Validity,
): NumberVector {
  return { form: 'numbers', type, length: values.length, validity, values };
}

export function wideVector(
  type: DataType,
  width: 2 | 4,
  words: Int32Array,
  validity: Validity,
): WideVector {
  return { form: 'wide', type, length: words.length / width, validity, width, words };
}

export function bytesVector(
  type: DataType,
  bytes: Uint8Array,
  offsets: Int32Array,
  validity: Validity,
): BytesVector {
  return { form: 'bytes', type, length: offsets.length - 1, validity, bytes, offsets };
}

export function dictionaryVector(
  type: DataType,
  codes: Int32Array,
  dictionary: BytesVector,
  validity: Validity,
): DictionaryVector {
  return { form: 'dictionary', type, length: codes.length, validity, codes, dictionary };
}

export function listVector(
  type: DataType,
  { starts, ends }: Pick<ListVector, 'starts' | 'ends'>,
  children: readonly Vector[],
  validity: Validity,
): ListVector {
  return { form: 'list', type, length: starts.length, validity, starts, ends, children };
}

/** The ranges of lists that lie end to end. */
export function rangesOf(offsets: Int32Array): Pick<ListVector, 'starts' | 'ends'> {
  return { starts: offsets.subarray(0, -1), ends: offsets.subarray(1) };
}

export function structVector(
  type: DataType,
  length: number,
  children: readonly Vector[],
  validity: Validity,
): StructVector {
  return { form: 'struct', type, length, validity, children };
}

export function objectVector(
  type: DataType,
  values: readonly Value[],
  validity: Validity,
): ObjectVector {
  return { form: 'objects', type, length: values.length, validity, values };
}

/** The same slots, of which others may be NULL. */
export function withValidity(vector: FlatVector, validity: Validity): FlatVector {
  const { type } = vector;
  switch (vector.form) {
    case 'numbers':
      return numberVector(type, vector.values, validity);
    case 'wide':
      return wideVector(type, vector.width, vector.words, validity);
    case 'bytes':
      return bytesVector(type, vector.bytes, vector.offsets, validity);
    case 'dictionary':
      return dictionaryVector(type, vector.codes, vector.dictionary, validity);
    case 'list':
      return listVector(type, vector, vector.children, validity);
    case 'struct':
      return structVector(type, vector.length, vector.children, validity);
    case 'objects':
      return objectVector(type, vector.values, validity);
  }
}

export function hasChildren(vector: Vector): vector is ListVector | StructVector {
  return vector.form === 'list' || vector.form === 'struct';
}

export function withChildren(
  vector: ListVector | StructVector,
  children: readonly Vector[],
): ListVector | StructVector {
  const { type, length, validity } = vector;
  return vector.form === 'list'
    ? listVector(type, vector, children, validity)
    : structVector(type, length, children, validity);
}

/** The most entries in a dictionary for which work is done once an entry instead of once a row. */
export const SMALL_DICTIONARY = 4096;
