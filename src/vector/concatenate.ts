import { checkTotalBytes } from '../types/bytes.js';
import type { DataType } from '../types/data-type.js';
import { type Batch, countRows, positionsOf } from './batch.js';
import { vectorOf } from './build.js';
import { BytesIndex } from './bytes-index.js';
import { applySelection, decodeDictionary, flatten } from './reshape.js';
import type {
  BytesVector,
  DictionaryVector,
  FlatVector,
  NumberArray,
  NumberVector,
  ObjectVector,
  Validity,
  Vector,
  WideVector,
} from './vector.js';
import { widen, widthOf } from './wide.js';

/** One vector of all the rows of `vectors`, in a form that holds every one of them. */
export function concatenate(type: DataType, vectors: readonly Vector[]): FlatVector {
  const parts = vectors.filter((vector) => vector.length > 0).map(flatten);
  if (parts.length <= 1) return parts[0] ?? vectorOf(type, []);
  const length = parts.reduce((total, part) => total + part.length, 0);
  const common = { type, length, validity: joinValidity(parts, length) };
  switch (parts[0].form) {
    case 'numbers':
    case 'wide':
      return joinNumbers(parts as (NumberVector | WideVector)[], common);
    case 'bytes':
    case 'dictionary':
      return joinBytes(parts as (BytesVector | DictionaryVector)[], common);
    case 'objects':
      return {
        form: 'objects',
        ...common,
        values: (parts as ObjectVector[]).flatMap((part) => part.values),
      };
  }
}

export function concatenateBatches(types: readonly DataType[], batches: readonly Batch[]): Batch {
  const dense = batches.map(applySelection);
  const column = (type: DataType, index: number) =>
    concatenate(
      type,
      dense.map((batch) => batch.columns[index]),
    );
  return { columns: types.map(column), rowCount: countRows(batches) };
}

type Common = Pick<FlatVector, 'type' | 'length' | 'validity'>;

function joinValidity(parts: readonly FlatVector[], length: number): Validity {
  if (parts.every((part) => part.validity === null)) return null;
  const validity = new Uint8Array(length).fill(1);
  let at = 0;
  for (const part of parts) {
    if (part.validity) validity.set(part.validity, at);
    at += part.length;
  }
  return validity;
}

function fill<Target extends NumberArray>(target: Target, arrays: readonly NumberArray[]): Target {
  let at = 0;
  for (const array of arrays) {
    target.set(array, at);
    at += array.length;
  }
  return target;
}

function joinNumbers(parts: readonly (NumberVector | WideVector)[], common: Common): FlatVector {
  const { type, length } = common;
  if (parts.every((part) => part.form === 'numbers')) {
    const arrays = parts.map((part) => part.values);
    const target = arrays.some((array) => array instanceof Float64Array)
      ? new Float64Array(length)
      : new (type.kind === 'boolean' ? Uint8Array : Int32Array)(length);
    return { form: 'numbers', ...common, values: fill(target, arrays) };
  }
  const width = widthOf(type);
  const arrays = parts.map(
    (part) => (part.form === 'wide' ? part : widen(type, part.values, null)).words,
  );
  return { form: 'wide', ...common, width, words: fill(new Int32Array(length * width), arrays) };
}

function joinBytes(parts: readonly (BytesVector | DictionaryVector)[], common: Common): FlatVector {
  const coded = parts.every((part) => part.form === 'dictionary') && joinCodes(parts, common);
  if (coded) return coded;
  const plain = parts.map((part) => (part.form === 'dictionary' ? decodeDictionary(part) : part));
  const offsets = new Int32Array(common.length + 1);
  let row = 0;
  let size = 0;
  for (const part of plain) {
    const shift = size - part.offsets[0];
    for (let index = 1; index <= part.length; index++) offsets[++row] = part.offsets[index] + shift;
    size = part.offsets[part.length] + shift;
  }
  checkTotalBytes(size);
  const used = plain.map((part) => part.bytes.subarray(part.offsets[0], part.offsets[part.length]));
  return { form: 'bytes', ...common, bytes: fill(new Uint8Array(size), used), offsets };
}

/** Keeps the dictionary form where the parts share one dictionary, or have few entries in all. */
function joinCodes(parts: readonly DictionaryVector[], common: Common): FlatVector | undefined {
  const dictionaries = new Set(parts.map(({ dictionary }) => dictionary));
  const entryCount = [...dictionaries].reduce((count, { length }) => count + length, 0);
  if (dictionaries.size > 1 && entryCount > common.length / 4) return undefined;
  const codes = new Int32Array(common.length);
  if (dictionaries.size === 1) {
    const arrays = parts.map((part) => part.codes);
    return {
      form: 'dictionary',
      ...common,
      codes: fill(codes, arrays),
      dictionary: parts[0].dictionary,
    };
  }
  const index = new BytesIndex();
  let at = 0;
  for (const part of parts) {
    const rows = positionsOf({ columns: [part], rowCount: part.length });
    index.identify(part, rows, codes.subarray(at, (at += part.length)), true);
  }
  return { form: 'dictionary', ...common, codes, dictionary: index.toVector(common.type) };
}
