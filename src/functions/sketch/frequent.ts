/** The frequent items sketch of Apache DataSketches, after Misra and Gries, with Spark's count of NULLs. */
import { notImplemented } from '../../errors/spark-error.js';
import { type DataType, typeSql } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { SketchReader, SketchWriter } from './bytes.js';

export interface Frequent {
  /** Of a hash table, which is full at three quarters. */
  lgSlots: number;
  readonly counts: Map<Value, number>;
  total: number;
  /** What has been taken off every count so far, and so the most that one can be wrong by. */
  offset: number;
  nulls: number;
}

const FAMILY = 10;
const EMPTY = 5;

export function emptyFrequent(tracked: number): Frequent {
  const lgSlots = Math.max(3, Math.ceil(Math.log2(Math.ceil(tracked / 0.75))));
  return { lgSlots, counts: new Map(), total: 0, offset: 0, nulls: 0 };
}

export function addItem(sketch: Frequent, item: Value, times = 1): void {
  if (item === null) return void (sketch.nulls += times);
  const { counts } = sketch;
  sketch.total += times;
  if (counts.set(item, (counts.get(item) ?? 0) + times).size <= 0.75 * 2 ** sketch.lgSlots) return;
  const median = Float64Array.from(counts.values()).sort()[counts.size >> 1];
  for (const [each, count] of counts) {
    if (count > median) counts.set(each, count - median);
    else counts.delete(each);
  }
  sketch.offset += median;
}

export function mergeFrequent(sketch: Frequent, other: Frequent): void {
  const total = sketch.total + other.total;
  for (const [item, count] of other.counts) addItem(sketch, item, count);
  sketch.total = total;
  sketch.offset += other.offset;
  sketch.nulls += other.nulls;
}

/** Pairs of an item and its count. It leaves out those that may not be frequent at all. */
export function mostFrequent({ counts, offset, nulls }: Frequent, k: number): Value[] {
  const pairs = [...counts]
    .filter(([, count]) => count >= offset)
    .map(([item, count]): [Value, number] => [item, count + offset]);
  if (nulls > 0) pairs.push([null, nulls]);
  return pairs.sort(([, a], [, b]) => b - a).slice(0, k);
}

/** Numbers of up to four bytes have a byte before them that tells their type. */
function layoutOf(type: DataType): { tag?: number; size: number } {
  if (type.kind === 'decimal' && type.precision > 18)
    throw notImplemented(`a stored sketch of ${typeSql(type)}`);
  if (type.kind === 'tinyint') return { tag: 2, size: 1 };
  if (type.kind === 'smallint') return { tag: 3, size: 2 };
  if (type.kind === 'float') return { tag: 6, size: 4 };
  const isInt =
    type.kind === 'int' || type.kind === 'date' || (type.kind === 'decimal' && type.precision <= 9);
  return isInt ? { tag: 9, size: 4 } : { size: 8 };
}

function writeItems(writer: SketchWriter, items: readonly Value[], type: DataType): void {
  const { tag, size } = layoutOf(type);
  if (type.kind === 'boolean')
    return void writer.integer(Number(items[0]) + 2 * Number(items[1] ?? false), 1);
  for (const item of items) {
    if (tag) writer.integer(tag, 1);
    if (typeof item === 'string')
      writer.integer(encodeUtf8(item).length, 4).bytes(encodeUtf8(item));
    else if (type.kind === 'float' || type.kind === 'double')
      writer.float(item as number, size as 4 | 8);
    else writer.integer(item as Exact, size);
  }
}

function readItems(reader: SketchReader, count: number, type: DataType): Value[] {
  const { tag, size } = layoutOf(type);
  const bits = type.kind === 'boolean' ? reader.integer(1) : 0;
  let index = 0;
  return reader.list(count, () => {
    if (type.kind === 'boolean') return ((bits >> index++) & 1) === 1;
    if (type.kind === 'string') return decodeUtf8(reader.bytes(reader.integer(4)));
    if (tag) reader.require(reader.integer(1) === tag);
    if (type.kind === 'float' || type.kind === 'double') return reader.float(size as 4 | 8);
    return size === 8
      ? reader.exact()
      : Number(BigInt.asIntN(8 * size, BigInt(reader.integer(size))));
  });
}

export function writeFrequent(
  { lgSlots, counts, total, offset, nulls }: Frequent,
  type: DataType,
): Uint8Array {
  const writer = new SketchWriter();
  const lgUsed = Math.max(3, Math.ceil(Math.log2(counts.size / 0.75)));
  writer.bytes([
    counts.size > 0 ? 4 : 1,
    1,
    FAMILY,
    lgSlots,
    lgUsed,
    counts.size > 0 ? 0 : EMPTY,
    0,
    0,
  ]);
  if (counts.size > 0) {
    for (const figure of [counts.size, total, offset, ...counts.values()])
      writer.integer(figure, 8);
    writeItems(writer, [...counts.keys()], type);
  }
  // Spark appends this, with its high byte first.
  return writer.bytes(new SketchWriter().integer(nulls, 8).finish().reverse()).finish();
}

export function readFrequent(bytes: Uint8Array, type: DataType): Frequent {
  const reader = new SketchReader(bytes, 'INVALID_ARGUMENT');
  const [, , family, lgSlots, , flags] = reader.bytes(8);
  reader.require(family === FAMILY);
  const [size, total, offset] = reader.list(3, () => (flags & EMPTY ? 0 : reader.integer(8)));
  const counts = reader.list(size, () => reader.integer(8));
  const items = size > 0 ? readItems(reader, size, type) : [];
  const nulls = reader.bytes(8).reduce((value, byte) => value * 256 + byte, 0);
  return {
    lgSlots,
    counts: new Map(items.map((item, at) => [item, counts[at]])),
    total,
    offset,
    nulls,
  };
}
