/**
 * Turns a key column into one 32-bit code a row, equal where SQL groups the values together. Small
 * integers stand for themselves, and all else is numbered as it appears, so codes tend to be dense.
 */
import { checkGrowth } from '../../../platform/heap.js';
import { valueKey } from '../../../types/compare.js';
import type { DataType } from '../../../types/data-type.js';
import { representationOf } from '../../../types/value.js';
import { readerOf } from '../../../vector/access.js';
import { BytesIndex, type SharedBytes } from '../../../vector/bytes-index.js';
import type {
  BytesVector,
  DictionaryVector,
  FlatVector,
  NumberVector,
  Validity,
  WideVector,
} from '../../../vector/vector.js';
import { readNarrow, widthOf, writeNarrow } from '../../../vector/wide.js';
import { Scratch } from '../scratch.js';
import { type SharedTuples, TupleIndex } from './tuple-index.js';

export interface KeyCoder {
  /** The values that have been numbered. */
  readonly index: KeyNumbers;
  readonly encode: SlotCoder<FlatVector>;
}

export type KeyNumbers = BytesIndex | TupleIndex | Map<unknown, number>;

/** Writes the code of each of `rows`. Without `insert`, an unseen value gets a code that none has. */
type SlotCoder<Form> = (vector: Form, rows: Int32Array, codes: Int32Array, insert: boolean) => void;

/** Integers from -SMALL up to SMALL are small. Numbered ones come after, less one if unseen. */
export const SMALL = 2 ** 29;
const FIRST_LARGE_CODE = SMALL + 4;
/** Where ids are the codes, an unseen value has -1. */
export const NULL_ID = -2;
/** Among integers, the codes of those from zero on are shifted to keep this one free. */
const NULL_INTEGER = 0;

/** `shared` is what `shareNumbers` gave for the coder of another thread. */
export function createKeyCoder(type: DataType, shared?: SharedNumbers): KeyCoder {
  switch (representationOf(type)) {
    case 'bytes': {
      const index = new BytesIndex(shared as SharedBytes | undefined);
      const identify: SlotCoder<BytesVector | DictionaryVector> = (...all) =>
        index.identify(...all);
      return { index, encode: withNulls(NULL_ID, identify) };
    }
    case 'double': {
      const index = new TupleIndex(2, shared as SharedTuples | undefined);
      return { index, encode: withNulls(NULL_ID, doubleCoder(index)) };
    }
    case 'object': {
      const index = (shared as Map<unknown, number> | undefined) ?? new Map<unknown, number>();
      return { index, encode: withNulls(NULL_ID, objectCoder(type, index)) };
    }
    default: {
      const index = new TupleIndex(widthOf(type), shared as SharedTuples | undefined);
      return { index, encode: withNulls(NULL_INTEGER, integerCoder(index)) };
    }
  }
}

export type SharedNumbers = SharedBytes | SharedTuples | Map<unknown, number>;

export function shareNumbers({ index }: KeyCoder): SharedNumbers {
  return index instanceof Map ? index : index.share();
}

function withNulls<Form extends FlatVector>(
  nullCode: number,
  code: SlotCoder<Form>,
): SlotCoder<FlatVector> {
  return (vector, rows, codes, insert) => {
    code(vector as Form, rows, codes, insert);
    const { validity } = vector;
    if (validity === null) return;
    for (let index = 0; index < rows.length; index++) {
      if (validity[rows[index]] === 0) codes[index] = nullCode;
    }
  };
}

function identify(index: TupleIndex, words: Int32Array, ids: Int32Array, insert: boolean): void {
  if (insert) index.insert(words, ids);
  else index.find(words, ids);
}

function integerCoder(large: TupleIndex): SlotCoder<NumberVector | WideVector> {
  const { width } = large;
  const [wordScratch, placeScratch, idScratch] = [new Scratch(), new Scratch(), new Scratch()];
  return (vector, rows, codes, insert) => {
    if (vector.form === 'numbers' && vector.values instanceof Int32Array) {
      if (codeSmallIntegers(vector.values, rows, codes)) return;
    }
    const words = wordScratch.ofLength(rows.length * width);
    const places = placeScratch.ofLength(rows.length);
    let count = 0;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      const value =
        vector.form === 'wide' ? readNarrow(vector.words, width, row) : vector.values[row];
      if (value >= -SMALL && value < SMALL) {
        codes[index] = value < 0 ? value : value + 1;
        continue;
      }
      if (vector.form === 'numbers') writeNarrow(words, width, count, value);
      else
        for (let word = 0; word < width; word++)
          words[count * width + word] = vector.words[row * width + word];
      places[count++] = index;
    }
    if (count === 0) return;
    const ids = idScratch.ofLength(count);
    identify(large, words.subarray(0, count * width), ids, insert);
    for (let index = 0; index < count; index++)
      codes[places[index]] = FIRST_LARGE_CODE + ids[index];
  };
}

/**
 * Writes the id of each of `rows`, or -1, straight from a direct table over the codes of small
 * integers. Tells whether all were there; or gives `undefined` if the table holds other codes too.
 */
export function lookUpSmallIntegers(
  values: Int32Array,
  validity: Validity,
  rows: Int32Array,
  { minimum, slots }: { readonly minimum: number; readonly slots: Int32Array },
  ids: Int32Array,
): boolean | undefined {
  const span = slots.length;
  if (minimum < -SMALL || minimum + span > SMALL) return undefined;
  let signs = 0;
  for (let index = 0; index < rows.length; index++) {
    const value = values[rows[index]];
    const isNull = validity !== null && validity[rows[index]] === 0;
    const offset = ((isNull ? NULL_INTEGER : value + 1 + (value >> 31)) - minimum) | 0;
    const id = offset >>> 0 < span ? slots[offset] - 1 : -1;
    ids[index] = id;
    signs |= id;
  }
  return signs >= 0;
}

/** The usual case, with no branch. Tells whether every value was small. */
function codeSmallIntegers(values: Int32Array, rows: Int32Array, codes: Int32Array): boolean {
  let magnitudes = 0;
  for (let index = 0; index < rows.length; index++) {
    const value = values[rows[index]];
    magnitudes |= value ^ (value >> 31);
    codes[index] = value + 1 + (value >> 31);
  }
  return magnitudes < SMALL;
}

function doubleCoder(seen: TupleIndex): SlotCoder<NumberVector> {
  const scratch = new Scratch();
  return ({ values }, rows, codes, insert) => {
    const words = scratch.ofLength(2 * rows.length);
    const doubles = new Float64Array(words.buffer, 0, rows.length);
    for (let index = 0; index < rows.length; index++) {
      const value = values[rows[index]];
      doubles[index] = value + 0;
      // NaN has many bit patterns, which are one key.
      if (Number.isNaN(value)) words[2 * index] = words[2 * index + 1] = -1;
    }
    identify(seen, words, codes, insert);
  };
}

function objectCoder(type: DataType, ids: Map<unknown, number>): SlotCoder<FlatVector> {
  return (vector, rows, codes, insert) => {
    const read = readerOf(vector, rows.length);
    rows.forEach((row, index) => {
      const key = valueKey(read(row), type);
      if (insert && !ids.has(key)) checkGrowth(ids.set(key, ids.size).size, 'table');
      codes[index] = ids.get(key) ?? -1;
    });
  };
}
