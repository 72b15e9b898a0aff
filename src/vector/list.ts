/** The items of arrays and maps, as columns of their own. */
import { checkTotalBytes } from '../types/bytes.js';
import { innerTypes } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import { newInt32Array } from './allocate.js';
import { slice, take } from './reshape.js';
import {
  constantVector,
  type ListVector,
  listVector,
  rangesOf,
  type StructVector,
  type Vector,
} from './vector.js';

/** A list vector whose children hold the items of each row in turn, and no others. */
export interface PackedList {
  readonly offsets: Int32Array;
  readonly children: readonly Vector[];
}

export function countItems({ starts, ends }: ListVector): number {
  let count = 0;
  for (let row = 0; row < starts.length; row++) count += ends[row] - starts[row];
  return count;
}

/** Copies no item where the lists already lie end to end. */
export function packItems({ starts, ends, children, length }: ListVector): PackedList {
  const offsets = newInt32Array(length + 1);
  let count = 0;
  let first = 0;
  let isContiguous = true;
  for (let row = 0; row < length; row++) {
    const size = ends[row] - starts[row];
    if (count === 0) first = starts[row];
    else if (size > 0 && starts[row] !== first + count) isContiguous = false;
    offsets[row + 1] = count += size;
  }
  checkTotalBytes(count);
  if (isContiguous)
    return { offsets, children: children.map((child) => slice(child, first, first + count)) };
  const items = newInt32Array(count);
  for (let row = 0, next = 0; row < length; row++)
    for (let item = starts[row]; item < ends[row]; item++) items[next++] = item;
  return { offsets, children: children.map((child) => take(child, items)) };
}

export function packList(list: ListVector): ListVector {
  const { offsets, children } = packItems(list);
  return listVector(list.type, rangesOf(offsets), children, list.validity);
}

/** Without the items that no row has. Those that rows share stay shared. */
export function withOwnItems(list: ListVector): ListVector {
  return countItems(list) < list.children[0].length ? packList(list) : list;
}

/** For each item of packed lists, the row that it is in. */
export function rowsOfItems(offsets: Int32Array): Int32Array {
  const rows = newInt32Array(offsets[offsets.length - 1]);
  for (let row = 0; row + 1 < offsets.length; row++)
    for (let item = offsets[row]; item < offsets[row + 1]; item++) rows[item] = row;
  return rows;
}

/** For each item of packed lists, its position in its list. */
export function positionsOfItems(offsets: Int32Array): Int32Array {
  const positions = newInt32Array(offsets[offsets.length - 1]);
  for (let row = 0; row + 1 < offsets.length; row++) {
    const start = offsets[row];
    for (let item = start; item < offsets[row + 1]; item++) positions[item] = item - start;
  }
  return positions;
}

/** A field of structs, whatever their form. */
export function fieldVector(structs: Vector, index: number): Vector {
  if (structs.form !== 'constant') return (structs as StructVector).children[index];
  const value = (structs.value as readonly Value[] | null)?.[index] ?? null;
  return constantVector(innerTypes(structs.type)[index], value, structs.length);
}
