import { checkMachineMemory } from '../platform/heap.js';
import { runtime } from '../platform/index.js';
import { countSharedArray } from './allocate.js';
import { type Batch, withColumns } from './batch.js';
import { detach } from './reshape.js';
import { constantVector, type NumberArray, type Vector, withValidity } from './vector.js';

type ArrayKind = new (buffer: ArrayBufferLike, offset: number, length: number) => NumberArray;

/** Well below the largest buffer that V8 can make. */
const MOST_BUFFER_BYTES = 2 ** 30;

/** A column's vectors in memory that other threads can read with no copy, where there are any. */
export function inSharedMemory(column: readonly Vector[]): readonly Vector[] {
  if (!runtime.startThread) return column;
  const vectors = column.map((vector) => (vector.form === 'bytes' ? detach(vector) : vector));
  let left = 0;
  for (const [, array] of vectors.flatMap(arraysOf)) if (!isShared(array)) left += roomFor(array);
  checkMachineMemory(left);
  let buffer = new SharedArrayBuffer(0);
  let offset = 0;

  function copy(array: NumberArray): NumberArray {
    if (isShared(array)) return array;
    const room = roomFor(array);
    if (offset + room > buffer.byteLength) {
      buffer = new SharedArrayBuffer(Math.max(room, Math.min(left, MOST_BUFFER_BYTES)));
      offset = 0;
    }
    const shared = new (array.constructor as ArrayKind)(buffer, offset, array.length);
    shared.set(array);
    offset += room;
    left -= room;
    return shared;
  }
  return vectors.map((vector) => {
    const copies = arraysOf(vector).map(([name, array]) => [name, copy(array)] as const);
    return remade({ ...vector, ...Object.fromEntries(copies) });
  });
}

/** Gives a copy, such as one from another thread, the hidden class of its form. */
export function remade(vector: Vector): Vector {
  if (vector.form === 'constant') return constantVector(vector.type, vector.value, vector.length);
  return withValidity(vector, vector.validity);
}

/** A batch that came from another thread, as if this one had made it. */
export function adopted(batch: Batch): Batch {
  for (const [, { buffer, byteLength }] of batch.columns.flatMap(arraysOf))
    if (buffer instanceof SharedArrayBuffer) countSharedArray(buffer, byteLength);
  return withColumns(batch, batch.columns.map(remade));
}

function arraysOf(vector: Vector): [name: string, array: NumberArray][] {
  if (vector.form === 'constant') return [];
  return Object.entries(vector).filter(([, part]) => ArrayBuffer.isView(part));
}

/** Not so a part of a shared buffer, which would keep all the rest alive. */
function isShared({ buffer, byteLength }: NumberArray): boolean {
  return buffer instanceof SharedArrayBuffer && buffer.byteLength === byteLength;
}

/** Each array starts at a multiple of eight bytes. */
function roomFor({ byteLength }: NumberArray): number {
  return Math.ceil(byteLength / 8) * 8;
}
