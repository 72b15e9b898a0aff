import { type Data, DataType as Arrow, makeVector, TimeUnit, DateUnit } from 'apache-arrow';
import { notImplemented } from '../../errors/spark-error.js';
import { BINARY, type DataType, innerTypes } from '../../types/data-type.js';
import { type Exact, floorDivideExact, multiplyExact, toExact } from '../../types/exact.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import type { Value, VariantValue } from '../../types/value.js';

type Reader = (row: number) => Value;

const MILLIS_PER_DAY = 86_400_000;

/** The values of an Arrow array, whose contents have the SQL type `type`. */
export function valuesFromArrow(data: Data, type: DataType): Value[] {
  const read = readerOf(data, type);
  return Array.from({ length: data.length }, (_, row) => read(row));
}

function readerOf(data: Data, type: DataType): Reader {
  if (Arrow.isNull(data.type)) return () => null;
  const read = nestedReader(data, type) ?? leafReader(data, type);
  return (row) => (data.getValid(row) ? read(row) : null);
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

/** Arrow's own getter drops the scale of decimals and rounds timestamps, so those read buffers. */
function leafReader(data: Data, type: DataType): Reader {
  const arrowType = data.type;
  const integers = data.values as Int32Array | BigInt64Array;
  const integerAt = (row: number): Exact => toExact(BigInt(integers[row]));
  if (Arrow.isDictionary(arrowType)) {
    const entries = data.dictionary?.data.flatMap((chunk: Data) => valuesFromArrow(chunk, type));
    return (row) => entries?.[Number(integers[row])] ?? null;
  }
  if (Arrow.isDecimal(arrowType)) return (row) => decimalAt(data, row);
  if (Arrow.isInt(arrowType) || type.kind === 'yearMonthInterval') return integerAt;
  if (Arrow.isDate(arrowType)) {
    const isScaled = arrowType.unit === DateUnit.MILLISECOND && type.kind === 'date';
    return (row) => floorDivideExact(integerAt(row), isScaled ? MILLIS_PER_DAY : 1);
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

function microseconds(count: Exact, unit: TimeUnit): Exact {
  if (unit === TimeUnit.NANOSECOND) return floorDivideExact(count, 1000);
  if (unit === TimeUnit.MICROSECOND) return count;
  return multiplyExact(count, unit === TimeUnit.SECOND ? 1_000_000 : 1000);
}
