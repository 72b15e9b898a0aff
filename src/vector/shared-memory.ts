import { checkMachineMemory } from '../platform/heap.js';
import { runtime } from '../platform/index.js';
import { countAdoptedArray, countSharedArray } from './allocate.js';
import { type Batch, withColumns } from './batch.js';
import { detach, detachBatch } from './detach.js';
import {
  constantVector,
  hasChildren,
  type NumberArray,
  type Vector,
  withChildren,
  withValidity,
} from './vector.js';

type ArrayKind = new (buffer: ArrayBufferLike, offset: number, length: number) => NumberArray;

/** Well below the largest buffer that V8 can make. */
const MOST_BUFFER_BYTES = 2 ** 30;

/** A column's vectors in memory that other threads can read with no copy, where there are any. */
export function inSharedMemory(column: readonly Vector[]): readonly Vector[] {
  if (!runtime.startThread) return column;
  const vectors = column.map((vector) => (vector.form === 'dictionary' ? vector : detach(vector)));
  let left = 0;
  for (const array of vectors.flatMap(arraysIn)) if (!isShared(array)) left += roomFor(array);
  checkMachineMemory(left);
  let buffer = new SharedArrayBuffer(0);
  let offset = 0;

  function copy(array: NumberArray): NumberArray {
    if (isShared(array)) return array;
    const room = roomFor(array);
    if (offset + room > buffer.byteLength) {
      buffer = new SharedArrayBuffer(Math.max(room, Math.min(left, MOST_BUFFER_BYTES)));
      countSharedArray(buffer, buffer.byteLength);
      offset = 0;
    }
    const shared = new (array.constructor as ArrayKind)(buffer, offset, array.length);
    shared.set(array);
    offset += room;
    left -= room;
    return shared;
  }
  return vectors.map((vector) => withArrays(vector, copy));
}

/** A batch that crosses threads with no further copy, and that keeps no other rows alive. */
export function sharedBatch(batch: Batch): Batch {
  const { columns, rowCount } = detachBatch(batch);
  return { columns: inSharedMemory(columns), rowCount };
}

/** Gives a copy, such as one from another thread, the hidden class of its form. */
export function remade(vector: Vector): Vector {
  if (vector.form === 'constant') return constantVector(vector.type, vector.value, vector.length);
  if (hasChildren(vector)) return withChildren(vector, vector.children.map(remade));
  return withValidity(vector, vector.validity);
}

/** A batch that came from another thread, as if this one had made it. */
export function adopted(batch: Batch): Batch {
  for (const { buffer, byteLength } of batch.columns.flatMap(arraysIn))
    if (buffer instanceof SharedArrayBuffer) countAdoptedArray(buffer, byteLength);
  return withColumns(batch, batch.columns.map(remade));
}

/** With a changed array in the place of each of its own, and of its children's. */
function withArrays(vector: Vector, change: (array: NumberArray) => NumberArray): Vector {
  const arrays = arraysOf(vector).map(([name, array]) => [name, change(array)] as const);
  const own = remade({ ...vector, ...Object.fromEntries(arrays) });
  if (!hasChildren(own)) return own;
  return withChildren(
    own,
    own.children.map((child) => withArrays(child, change)),
  );
}

function arraysOf(vector: Vector): [name: string, array: NumberArray][] {
  if (vector.form === 'constant') return [];
  return Object.entries(vector).filter(([, part]) => ArrayBuffer.isView(part));
}

function arraysIn(vector: Vector): NumberArray[] {
  const own = arraysOf(vector).map(([, array]) => array);
  return hasChildren(vector) ? [...own, ...vector.children.flatMap(arraysIn)] : own;
}

/** Not so a part of a shared buffer, which would keep all the rest alive. */
function isShared({ buffer, byteLength }: NumberArray): boolean {
  return buffer instanceof SharedArrayBuffer && buffer.byteLength === byteLength;
}

/** Each array starts at a multiple of eight bytes. */
function roomFor({ byteLength }: NumberArray): number {
  return Math.ceil(byteLength / 8) * 8;
}
