import type { LogicalType, SchemaElement, TimeUnit } from 'hyparquet';
import { parseFloat16 } from 'hyparquet/src/convert.js';
import { SparkError } from '../../errors/spark-error.js';
import { MICROS_PER_DAY } from '../../types/calendar.js';
import type { DataType } from '../../types/data-type.js';
import {
  addExact,
  floorDivideExact,
  multiplyExact,
  toExact,
  wrapInt64,
} from '../../types/exact.js';
import type { Exact } from '../../types/exact.js';
import { formatDecimal } from '../../types/decimal.js';
import { checkedMicroseconds, formatUuid } from '../../types/stored-values.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import {
  bytesVector,
  type FlatVector,
  type NumberArray,
  numberVector,
} from '../../vector/vector.js';
import { exactVectorOfWords } from '../../vector/wide.js';
import { viewOf } from '../../types/byte-view.js';
import type { StoredValues } from './encodings.js';
import { annotationOf } from './leaf-type.js';

export const JULIAN_DAY_OF_1970 = 2_440_588;

/** Reads stored values as `type`, which is the column's own type, or BINARY for a UUID. */
export function storedVector(
  stored: StoredValues,
  element: SchemaElement,
  type: DataType,
): FlatVector {
  const { count: length, bytes } = stored;
  const { buffer, byteOffset } = bytes;
  const annotation = annotationOf(element);
  const isUnsigned = annotation?.type === 'INTEGER' && !annotation.isSigned;
  const numbers = (values: NumberArray) => numberVector(type, values, null);

  switch (element.type) {
    case 'BOOLEAN':
      return numbers(bytes);
    case 'FLOAT':
      return numbers(new Float64Array(new Float32Array(buffer, byteOffset, length)));
    case 'DOUBLE':
      return numbers(new Float64Array(buffer, byteOffset, length));
    case 'INT32':
      if (annotation?.type === 'TIME') {
        return vectorOf(
          type,
          rescaled(new Int32Array(buffer, byteOffset, length), annotation.unit),
        );
      }
      return isUnsigned && type.kind === 'bigint'
        ? numbers(new Float64Array(new Uint32Array(buffer, byteOffset, length)))
        : numbers(new Int32Array(buffer, byteOffset, length));
    case 'INT64':
      if (isUnsigned) {
        return vectorOf(type, Array.from(new BigUint64Array(buffer, byteOffset, length), toExact));
      }
      return annotation && 'unit' in annotation && annotation.unit !== 'MICROS'
        ? vectorOf(type, rescaled(new BigInt64Array(buffer, byteOffset, length), annotation.unit))
        : exactVectorOfWords(type, new Int32Array(buffer, byteOffset, length * 2), 2, null);
    case 'INT96':
      return vectorOf(type, int96Timestamps(stored));
    default: {
      const offsets = stored.offsets ?? evenOffsets(length, element.type_length ?? 0);
      if (type.kind === 'decimal') {
        return exactVectorOfWords(type, decimalWords(bytes, offsets), 4, null);
      }
      const decode = type.kind === 'binary' ? undefined : decoderOf(annotation);
      if (!decode) return bytesVector(type, bytes, offsets, null);
      const valueAt = (index: number) => decode(bytes.subarray(offsets[index], offsets[index + 1]));
      return vectorOf(
        type,
        Array.from({ length }, (_, index) => valueAt(index)),
      );
    }
  }
}

/** For the types that Spark lacks. */
function decoderOf(
  annotation: LogicalType | undefined,
): ((bytes: Uint8Array) => Value) | undefined {
  switch (annotation?.type) {
    case 'UUID':
      return formatUuid;
    case 'FLOAT16':
      return (bytes) => parseFloat16(bytes) ?? null;
    case 'INTERVAL':
      return calendarInterval;
    case 'DECIMAL':
      return (bytes) => {
        const unsigned = bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
        return formatDecimal(toExact(BigInt.asIntN(8 * bytes.length, unsigned)), annotation.scale);
      };
    default:
      return undefined;
  }
}

/** Months, days and milliseconds, none of which can be negative. */
function calendarInterval(bytes: Uint8Array): Value {
  const [months, days, millis] = [0, 4, 8].map((at) => viewOf(bytes).getUint32(at, true));
  if (Math.max(months, days) < 2 ** 31) return { months, days, microseconds: millis * 1000 };
  const message = `An interval of ${months} months and ${days} days is out of range.`;
  throw new SparkError('DATETIME_OVERFLOW', message);
}

/** Nanoseconds are cut, towards the past. */
function toMicroseconds(count: Exact, unit: TimeUnit): Exact {
  if (unit === 'MICROS') return count;
  return unit === 'MILLIS' ? checkedMicroseconds(count, 1000) : floorDivideExact(count, 1000);
}

function rescaled(counts: Int32Array | BigInt64Array, unit: TimeUnit): Exact[] {
  return Array.from<number | bigint, Exact>(counts, (count) =>
    toMicroseconds(toExact(BigInt(count)), unit),
  );
}

/**
 * Nanoseconds within a Julian day. They go straight to microseconds, since 64 bits of nanoseconds
 * end in 2262. Spark's writer overflows near the top of the range, and its reader wraps back.
 */
function int96Timestamps({ bytes, count }: StoredValues): Exact[] {
  const view = viewOf(bytes);
  return Array.from({ length: count }, (_, index) => {
    const at = index * 12;
    const nanos = view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
    const days = view.getInt32(at + 8, true) - JULIAN_DAY_OF_1970;
    return wrapInt64(addExact(multiplyExact(days, MICROS_PER_DAY), Math.trunc(nanos / 1000) + 0));
  });
}

export function evenOffsets(count: number, width: number): Int32Array {
  const offsets = new Int32Array(count + 1);
  for (let index = 1; index <= count; index++) offsets[index] = index * width;
  return offsets;
}

/** From big-endian integers of any length to little-endian ones of 16 bytes. */
function decimalWords(bytes: Uint8Array, offsets: Int32Array): Int32Array {
  const count = offsets.length - 1;
  const words = new Int32Array(count * 4);
  const target = new Uint8Array(words.buffer);
  for (let index = 0; index < count; index++) {
    const start = offsets[index];
    const last = offsets[index + 1] - 1;
    const sign = last >= start && bytes[start] >= 0x80 ? 0xff : 0;
    for (let at = 0; at < 16; at++) {
      target[index * 16 + at] = last - at >= start ? bytes[last - at] : sign;
    }
  }
  return words;
}
