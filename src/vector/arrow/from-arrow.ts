import { type Data, DataType as Arrow, makeVector, TimeUnit, DateUnit } from 'apache-arrow';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { BINARY, type DataType, innerTypes } from '../../types/data-type.js';
import { type Exact, floorDivideExact, toExact } from '../../types/exact.js';
import { checkedMicroseconds, formatUuid } from '../../types/stored-values.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import type { Value, VariantValue } from '../../types/value.js';
import { vectorOf } from '../build.js';
import { bytesVector, numberVector, type Vector } from '../vector.js';
import { exactVectorOfWords, readWide } from '../wide.js';

type Reader = (row: number) => Value;

const MILLIS_PER_DAY = 86_400_000;

/** Like `valuesFromArrow`. The vector may share the array's buffers. */
export function vectorFromArrow(data: Data, type: DataType): Vector {
  const { length, nullCount, type: arrowType } = data;
  const values: unknown = data.values;
  if (nullCount === 0 && !Arrow.isDictionary(arrowType)) {
    if (values instanceof Float64Array || (values instanceof Int32Array && type.kind === 'int')) {
      return numberVector(type, values.subarray(0, length), null);
    }
    if (values instanceof BigInt64Array && type.kind === 'bigint') {
      const words = new Int32Array(values.buffer, values.byteOffset, length * 2);
      return exactVectorOfWords(type, words, 2, null);
    }
    if (Arrow.isUtf8(arrowType)) {
      const offsets = (data.valueOffsets as Int32Array).subarray(0, length + 1);
      return bytesVector(type, values as Uint8Array, offsets, null);
    }
  }
  return vectorOf(type, valuesFromArrow(data, type));
}

/** The values of an Arrow array, whose contents have the SQL type `type`. */
export function valuesFromArrow(data: Data, type: DataType): Value[] {
  const read = readerOf(data, type);
  return Array.from({ length: data.length }, (_, row) => read(row));
}

function readerOf(data: Data, type: DataType): Reader {
  if (Arrow.isNull(data.type)) return () => null;
  const read = Arrow.isDictionary(data.type)
    ? dictionaryReader(data, type)
    : (nestedReader(data, type) ?? leafReader(data, type));
  return (row) => (data.getValid(row) ? read(row) : null);
}

/** The entries may be of any type. Only those that are used are read, since others may not fit. */
function dictionaryReader({ dictionary, values }: Data, type: DataType): Reader {
  const codes = values as Int32Array | BigInt64Array;
  const chunks = (dictionary?.data ?? []).map((chunk: Data) => ({
    length: chunk.length,
    read: readerOf(chunk, type),
  }));
  const entryAt = (code: number): Value => {
    let rest = code;
    for (const { length, read } of chunks) {
      if (rest >= 0 && rest < length) return read(rest);
      rest -= length;
    }
    throw new Error('a value is not in its dictionary');
  };
  const entries = new Map<number, Value>();
  return (row) => {
    const code = Number(codes[row]);
    if (!entries.has(code)) entries.set(code, entryAt(code));
    return entries.get(code) ?? null;
  };
}

function nestedReader(data: Data, type: DataType): Reader | undefined {
  const inner = innerTypes(type);
  const readersOf = ({ children }: Data): Reader[] =>
    children.map((child, at) => readerOf(child, inner[at]));
  switch (type.kind) {
    case 'struct': {
      const fields = readersOf(data);
      return (row) => fields.map((field) => field(row));
    }
    case 'variant': {
      const [value, metadata] = data.children.map((child) => readerOf(child, BINARY));
      return (row) => ({ value: value(row), metadata: metadata(row) }) as VariantValue;
    }
    case 'array': {
      const [element] = readersOf(data);
      return (row) => itemsOf(data, row, element);
    }
    case 'map': {
      const [key, value] = readersOf(data.children[0]);
      return (row) => ({ keys: itemsOf(data, row, key), values: itemsOf(data, row, value) });
    }
    default:
      return undefined;
  }
}

function itemsOf(list: Data, row: number, read: Reader): Value[] {
  const offsets = list.valueOffsets as Int32Array | BigInt64Array;
  const startOf = (at: number): number =>
    Arrow.isFixedSizeList(list.type) ? at * list.stride : Number(offsets[at]);
  const start = startOf(row);
  return Array.from({ length: startOf(row + 1) - start }, (_, index) => read(start + index));
}

/** Arrow's own getter drops a decimal's scale and a byte-order mark, and rounds timestamps. */
function leafReader(data: Data, type: DataType): Reader {
  const arrowType = data.type;
  const integers = data.values as Int32Array | BigInt64Array;
  const integerAt = (row: number): Exact => toExact(BigInt(integers[row]));
  if (type.kind === 'string' && Arrow.isFixedSizeBinary(arrowType)) {
    const [bytes, width] = [data.values as Uint8Array, arrowType.byteWidth];
    return (row) => formatUuid(bytes.subarray(row * width, (row + 1) * width));
  }
  if (type.kind === 'boolean' && Arrow.isInt(arrowType)) return (row) => integerAt(row) !== 0;
  if (type.kind === 'string' && (Arrow.isUtf8(arrowType) || Arrow.isLargeUtf8(arrowType))) {
    const [bytes, offsets] = [data.values as Uint8Array, data.valueOffsets as Int32Array];
    return (row) => decodeUtf8(bytes.subarray(Number(offsets[row]), Number(offsets[row + 1])));
  }
  if (type.kind === 'calendarInterval') return (row) => intervalAt(data, row);
  if (Arrow.isDecimal(arrowType)) return (row) => decimalAt(data, row);
  if (Arrow.isInt(arrowType) || type.kind === 'yearMonthInterval') return integerAt;
  if (Arrow.isDate(arrowType)) {
    const isScaled = arrowType.unit === DateUnit.MILLISECOND && type.kind === 'date';
    return (row) => (isScaled ? dayOf(integerAt(row)) : integerAt(row));
  }
  if (Arrow.isTimestamp(arrowType) || Arrow.isTime(arrowType) || Arrow.isDuration(arrowType))
    return (row) => microseconds(integerAt(row), arrowType.unit);
  return getterReader(data, type);
}

function getterReader(data: Data, type: DataType): Reader {
  const vector = makeVector(data);
  switch (type.kind) {
    case 'boolean':
    case 'float':
    case 'double':
      return (row) => vector.get(row) as Value;
    case 'string':
    case 'binary':
      return (row) => {
        const value = vector.get(row) as string | Uint8Array;
        if (typeof value === 'string') return type.kind === 'string' ? value : encodeUtf8(value);
        return type.kind === 'string' ? decodeUtf8(value) : value;
      };
    default:
      throw notImplemented(`reading an Arrow array as ${type.kind}`);
  }
}

function decimalAt({ values, stride }: Data, row: number): Exact {
  const words = (values as Uint32Array).subarray(row * stride, (row + 1) * stride);
  const unsigned = words.reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n);
  return toExact(BigInt.asIntN(32 * stride, unsigned));
}

/** Four words: the months, the days, and 64 bits of nanoseconds. */
function intervalAt({ values }: Data, row: number): Value {
  const words = (values as Int32Array).subarray(row * 4, row * 4 + 4);
  const nanos = readWide(words, 2, 1);
  return { months: words[0], days: words[1], microseconds: floorDivideExact(nanos, 1000) };
}

function microseconds(count: Exact, unit: TimeUnit): Exact {
  if (unit === TimeUnit.NANOSECOND) return floorDivideExact(count, 1000);
  if (unit === TimeUnit.MICROSECOND) return count;
  return checkedMicroseconds(count, unit === TimeUnit.SECOND ? 1_000_000 : 1000);
}

function dayOf(millis: Exact): number {
  const day = Number(floorDivideExact(millis, MILLIS_PER_DAY));
  if (day === (day | 0)) return day;
  throw new SparkError('DATETIME_OVERFLOW', `A date ${day} days from 1970 is out of range.`);
}
