import { checkTotalBytes } from '../types/bytes.js';
import { type DataType, innerTypes } from '../types/data-type.js';
import { newFloat64Array, newInt32Array } from './allocate.js';
import { type Batch, countRows, positionsOf } from './batch.js';
import { vectorOf } from './build.js';
import { BytesIndex } from './bytes-index.js';
import { joinText, rejoinSlices } from './join-text.js';
import { countItems, packList } from './list.js';
import { applySelection, flatten } from './reshape.js';
import {
  type BytesVector,
  constantVector,
  dictionaryVector,
  type DictionaryVector,
  type FlatVector,
  type ListVector,
  listVector,
  type NumberArray,
  numberVector,
  type NumberVector,
  objectVector,
  type ObjectVector,
  type StructVector,
  structVector,
  type Validity,
  type Vector,
  wideVector,
  type WideVector,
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
    case 'dictionary': {
      const coded = parts.every((part) => part.form === 'dictionary') && joinCodes(parts, common);
      const texts = parts as (BytesVector | DictionaryVector)[];
      const { validity } = common;
      return coded || (rejoinSlices(type, texts, validity) ?? joinText(type, texts, validity));
    }
    case 'list':
      return joinLists(parts as ListVector[], common);
    case 'struct': {
      const children = joinChildren(type, parts as StructVector[]);
      return structVector(type, length, children, common.validity);
    }
    case 'objects': {
      const values = (parts as ObjectVector[]).flatMap((part) => part.values);
      return objectVector(type, values, common.validity);
    }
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
  const { type, length, validity } = common;
  if (parts.every((part) => part.form === 'numbers')) {
    const arrays = parts.map((part) => part.values);
    const target = arrays.some((array) => array instanceof Float64Array)
      ? newFloat64Array(length)
      : type.kind === 'boolean'
        ? new Uint8Array(length)
        : newInt32Array(length);
    return numberVector(type, fill(target, arrays), validity);
  }
  const width = widthOf(type);
  const arrays = parts.map(
    (part) => (part.form === 'wide' ? part : widen(type, part.values, null)).words,
  );
  return wideVector(type, width, fill(newInt32Array(length * width), arrays), validity);
}

function joinChildren(type: DataType, parts: readonly Pick<ListVector, 'children'>[]): Vector[] {
  return innerTypes(type).map((inner, at) => {
    const columns = parts.map(({ children }) => children[at]);
    // A field that a scan has left out goes on taking no room.
    if (!columns.every((column) => column.form === 'constant' && column.value === null))
      return concatenate(inner, columns);
    return constantVector(
      inner,
      null,
      columns.reduce((total, { length }) => total + length, 0),
    );
  });
}

/** Children that the parts use in full, or more than once, are taken whole and only once. */
function joinLists(parts: readonly ListVector[], { type, length, validity }: Common): ListVector {
  const uses = new Map<readonly Vector[], number>();
  for (const part of parts)
    uses.set(part.children, (uses.get(part.children) ?? 0) + countItems(part));
  const [starts, ends] = [newInt32Array(length), newInt32Array(length)];
  const shifts = new Map<readonly Vector[], number>();
  let [first, itemCount] = [0, 0];
  for (const part of parts) {
    const isSparse = (uses.get(part.children) ?? 0) < part.children[0].length;
    const own = isSparse ? packList(part) : part;
    const shift = shifts.get(own.children) ?? itemCount;
    if (!shifts.has(own.children)) checkTotalBytes((itemCount += own.children[0].length));
    shifts.set(own.children, shift);
    for (let row = 0; row < own.length; row++) {
      starts[first + row] = own.starts[row] + shift;
      ends[first + row] = own.ends[row] + shift;
    }
    first += own.length;
  }
  const sources = Array.from(shifts.keys(), (children) => ({ children }));
  return listVector(type, { starts, ends }, joinChildren(type, sources), validity);
}

/** Keeps the dictionary form where the parts share one dictionary, or have few entries in all. */
function joinCodes(parts: readonly DictionaryVector[], common: Common): FlatVector | undefined {
  const { type, length, validity } = common;
  const dictionaries = new Set(parts.map(({ dictionary }) => dictionary));
  const entryCount = [...dictionaries].reduce((count, entries) => count + entries.length, 0);
  if (dictionaries.size > 1 && entryCount > length / 4) return undefined;
  const codes = newInt32Array(length);
  if (dictionaries.size === 1) {
    const arrays = parts.map((part) => part.codes);
    return dictionaryVector(type, fill(codes, arrays), parts[0].dictionary, validity);
  }
  const index = new BytesIndex();
  let at = 0;
  for (const part of parts) {
    const rows = positionsOf({ columns: [part], rowCount: part.length });
    index.identify(part, rows, codes.subarray(at, (at += part.length)), true);
  }
  return dictionaryVector(type, codes, index.toVector(type), validity);
}
