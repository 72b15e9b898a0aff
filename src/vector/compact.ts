/** The forms in which tables rest in memory: the smallest, which are also the fastest to scan. */
import { checkMachineMemory } from '../platform/heap.js';
import { isNested } from '../types/data-type.js';
import { representationOf } from '../types/value.js';
import { type Batch, MORSEL_SIZE, positionsOf } from './batch.js';
import { BytesIndex } from './bytes-index.js';
import { concatenateBatches } from './concatenate.js';
import { detach } from './detach.js';
import { decodeDictionary, flatten, sliceBatch } from './reshape.js';
import { inSharedMemory } from './shared-memory.js';
import { sizeOfColumn } from './size.js';
import {
  dictionaryVector,
  type FlatVector,
  hasChildren,
  numberVector,
  SMALL_DICTIONARY,
  type Vector,
  withChildren,
  withValidity,
} from './vector.js';
import { exactVectorOfWords } from './wide.js';

/** A table of this size may be scanned by several threads. */
const LEAST_SHARED_BATCHES = 4;
/** A batch ends early once it has this much text, since a vector can hold only 2 GB. */
const ENOUGH_TEXT_BYTES = 2 ** 26;

/** The same rows in full batches, with narrow integers and a dictionary for repetitive strings. */
export function compactBatches(batches: readonly Batch[]): Batch[] {
  const full = refill(batches);
  if (full.length === 0) return [];
  const columns = full[0].columns.map((_, index) => {
    const compact = compactColumn(full.map((batch) => batch.columns[index]));
    return full.length >= LEAST_SHARED_BATCHES ? inSharedMemory(compact) : compact;
  });
  return full.map(({ rowCount }, index) => ({
    columns: columns.map((vectors) => vectors[index]),
    rowCount,
  }));
}

function compactColumn(column: readonly Vector[]): Vector[] {
  const vectors = column.map((vector) => dropIdleValidity(flatten(vector)));
  if (!vectors.every(hasChildren)) return shareDictionary(vectors) ?? vectors.map(narrow);
  const parents = vectors.map(detach) as typeof vectors;
  const children = parents[0].children.map((_, at) =>
    compactColumn(parents.map((parent) => parent.children[at])),
  );
  return parents.map((parent, index) =>
    withChildren(
      parent,
      children.map((child) => child[index]),
    ),
  );
}

function refill(batches: readonly Batch[]): Batch[] {
  const types = batches[0]?.columns.map((column) => column.type);
  const full: Batch[] = [];
  let pieces: Batch[] = [];
  let room = MORSEL_SIZE;
  let text = 0;
  for (const batch of batches) {
    for (let start = 0; start < batch.rowCount;) {
      const count = Math.min(room, batch.rowCount - start);
      const piece = sliceBatch(batch, start, start + count);
      pieces.push(piece);
      text += textBytesOf(piece);
      start += count;
      room -= count;
      if (room > 0 && text < ENOUGH_TEXT_BYTES) continue;
      checkMachineMemory(text);
      full.push(concatenateBatches(types, pieces));
      pieces = [];
      room = MORSEL_SIZE;
      text = 0;
    }
  }
  if (pieces.length > 0) full.push(concatenateBatches(types, pieces));
  return full;
}

function textBytesOf(batch: Batch): number {
  const texts = batch.columns.filter(
    ({ type }) => representationOf(type) === 'bytes' || isNested(type),
  );
  return texts.reduce((total, vector) => total + sizeOfColumn(vector, batch), 0);
}

function dropIdleValidity(vector: FlatVector): FlatVector {
  return vector.validity?.includes(0) === false ? withValidity(vector, null) : vector;
}

function narrow(vector: FlatVector): Vector {
  if (vector.form === 'dictionary') {
    checkMachineMemory();
    return decodeDictionary(vector);
  }
  if (vector.form === 'wide') {
    return exactVectorOfWords(vector.type, vector.words, vector.width, vector.validity);
  }
  if (vector.form !== 'numbers' || representationOf(vector.type) !== 'exact') return vector;
  const { values } = vector;
  if (values instanceof Int32Array) return vector;
  for (let row = 0; row < values.length; row++)
    if ((values[row] | 0) !== values[row]) return vector;
  return numberVector(vector.type, new Int32Array(values), vector.validity);
}

/** The vectors over one dictionary, if they are strings of which few are distinct. */
function shareDictionary(vectors: readonly FlatVector[]): Vector[] | undefined {
  const rowCount = vectors.reduce((count, { length }) => count + length, 0);
  if (rowCount === 0) return undefined;
  const index = new BytesIndex();
  const codes: Int32Array[] = [];
  for (const vector of vectors) {
    if (vector.form !== 'bytes' && vector.form !== 'dictionary') return undefined;
    const ids = new Int32Array(vector.length);
    index.identify(vector, positionsOf({ columns: [vector], rowCount: vector.length }), ids, true);
    if (index.size > SMALL_DICTIONARY || index.size > rowCount / 2) return undefined;
    codes.push(ids);
  }
  const dictionary = index.toVector(vectors[0].type);
  return vectors.map(({ type, validity }, at) =>
    dictionaryVector(type, codes[at], dictionary, validity),
  );
}
