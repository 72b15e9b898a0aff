/** From the cells of a column to a vector. */
import { fieldParser } from '../../functions/csv/reading.js';
import type { RecordContext } from '../../functions/records/options.js';
import { BIGINT, type DataType } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { representationOf, type Value } from '../../types/value.js';
import { newBytes, newInt32Array } from '../../vector/allocate.js';
import { BATCH_SIZE } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { bytesVector, type NumberArray, numberVector, type Vector } from '../../vector/vector.js';
import { exactVectorOfWords, writeWide } from '../../vector/wide.js';
import { copyRange, viewOf } from '../../types/byte-view.js';
import { ABSENT, type Cells } from './cells.js';
import { readLongAt } from '../../types/plain-numbers.js';
import { plainReaderOf } from './plain-values.js';
import { respell, type Spelling } from './spellings.js';

/** Hears of a cell that is no value of the column's type, and so is NULL. */
export type OnMisfit = (row: number, text: string) => void;

/** A column's numbers pass through here, one column at a time. */
export const NUMBERS = new Float64Array(BATCH_SIZE);

/** Applies `emptyValue`, `nullValue` and the column's spelling to its cells, where they lie. */
export function cellNormalizer(
  { options }: RecordContext,
  spelling?: Spelling,
): (cells: Cells, column: number) => void {
  const nullValue = encodeUtf8(options.text('nullValue') ?? '');
  const emptyValue = options.text('emptyValue') ?? '';
  return (cells, column) => {
    const bounds = cells.column(column);
    for (let at = 0; emptyValue !== '' && at < bounds.length; at += 2) {
      if (bounds[at] !== ABSENT && bounds[at] === bounds[at + 1])
        cells.set(column, at >> 1, emptyValue);
    }
    markNulls(cells.bytes, bounds, nullValue);
    for (let row = 0; spelling && row < cells.rowCount; row++) {
      const text = cells.isPlainNumber(column, row, false) ? null : cells.textAt(column, row);
      if (text !== null) cells.set(column, row, respell(text, spelling) ?? text);
    }
  };
}

function markNulls(bytes: Uint8Array, bounds: Int32Array, nullValue: Uint8Array): void {
  const { length } = nullValue;
  for (let at = 0; at < bounds.length; at += 2) {
    if (bounds[at + 1] - bounds[at] !== length) continue;
    let same = 0;
    while (same < length && bytes[bounds[at] + same] === nullValue[same]) same++;
    if (same === length) bounds[at] = bounds[at + 1] = ABSENT;
  }
}

export function columnReader(
  type: DataType,
  context: RecordContext,
): (cells: Cells, column: number, onMisfit: OnMisfit) => Vector {
  if (representationOf(type) === 'bytes') return (cells, column) => copyBytes(type, cells, column);
  const parse = fieldParser(type, context);
  const readPlain = plainReaderOf(type, context);
  return (cells, column, onMisfit) => {
    const valueAt = (row: number): Value => {
      const text = cells.textAt(column, row);
      const value = text === null ? null : parse(text);
      if (value === undefined) onMisfit(row, text ?? '');
      return value ?? null;
    };
    const { rowCount: length } = cells;
    if (!readPlain)
      return vectorOf(
        type,
        Array.from({ length }, (_, row) => valueAt(row)),
      );
    const bounds = cells.column(column);
    readPlain(cells.bytes, bounds, NUMBERS);
    const numbers = NUMBERS.subarray(0, length);
    return type.kind === 'bigint' && nextNaN(numbers, 0) < length
      ? completeLongs(numbers, cells.bytes, bounds, valueAt)
      : completeNumbers(type, numbers, valueAt);
  };
}

/** Like `completeNumbers`. Hashes and random ids are past 2^53, and need no string or BigInt. */
function completeLongs(
  numbers: Float64Array,
  bytes: Uint8Array,
  bounds: Int32Array,
  valueAt: (row: number) => Value,
): Vector {
  const words = new Int32Array(2 * numbers.length);
  let validity: Uint8Array | null = null;
  for (let row = 0; row < numbers.length; row++) {
    const isLeft = Number.isNaN(numbers[row]);
    if (isLeft && readLongAt(bytes, bounds[2 * row], bounds[2 * row + 1], words, 2 * row)) continue;
    const value = isLeft ? (valueAt(row) as Exact | null) : numbers[row];
    if (value === null) (validity ??= new Uint8Array(numbers.length).fill(1))[row] = 0;
    else writeWide(words, 2, row, value);
  }
  return exactVectorOfWords(BIGINT, words, 2, validity);
}

/** Asks `valueAt` for each row that is NaN, which is how a plain reader marks those that it left. */
function completeNumbers(
  type: DataType,
  numbers: Float64Array,
  valueAt: (row: number) => Value,
): Vector {
  const { length } = numbers;
  let validity: Uint8Array | null = null;
  const wide = new Map<number, bigint>();
  for (let row = nextNaN(numbers, 0); row < length; row = nextNaN(numbers, row + 1)) {
    const value = valueAt(row);
    numbers[row] = Number(value);
    if (typeof value === 'bigint') wide.set(row, value);
    if (value === null) (validity ??= new Uint8Array(length).fill(1))[row] = 0;
  }
  if (wide.size === 0) return numberVector(type, arrayFor(type, numbers), validity);
  const valueOf = (number: number, row: number) =>
    validity?.[row] === 0 ? null : (wide.get(row) ?? number);
  return vectorOf(type, Array.from(numbers, valueOf));
}

/** The first row from `start` on that is NaN, or else the length. */
export function nextNaN(numbers: Float64Array, start: number): number {
  let row = start;
  while (row < numbers.length && !Number.isNaN(numbers[row])) row++;
  return row;
}

function arrayFor(type: DataType, numbers: Float64Array): NumberArray {
  switch (representationOf(type)) {
    case 'boolean':
      return new Uint8Array(numbers);
    case 'int32':
      return new Int32Array(numbers);
    default:
      return numbers.slice();
  }
}

function copyBytes(type: DataType, cells: Cells, column: number): Vector {
  const { rowCount: length, bytes: source } = cells;
  const bounds = cells.column(column);
  const offsets = newInt32Array(length + 1);
  let validity: Uint8Array | null = null;
  for (let row = 0; row < length; row++) {
    offsets[row + 1] = offsets[row] + bounds[2 * row + 1] - bounds[2 * row];
    if (bounds[2 * row] === ABSENT) (validity ??= new Uint8Array(length).fill(1))[row] = 0;
  }
  const bytes = newBytes(offsets[length]);
  const [sourceView, view] = [viewOf(source), viewOf(bytes)];
  for (let row = 0; row < length; row++)
    copyRange(sourceView, bounds[2 * row], bounds[2 * row + 1], view, offsets[row]);
  return bytesVector(type, bytes, offsets, validity);
}
