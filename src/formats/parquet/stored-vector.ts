import type { LogicalType, SchemaElement } from 'hyparquet';
import { parseFloat16 } from 'hyparquet/src/convert.js';
import { SparkError } from '../../errors/spark-error.js';
import type { DataType } from '../../types/data-type.js';
import { toExact } from '../../types/exact.js';
import { formatDecimal } from '../../types/decimal.js';
import { formatUuid } from '../../types/stored-values.js';
import type { Value } from '../../types/value.js';
import { newInt32Array } from '../../vector/allocate.js';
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
import { int96Timestamps, rescaledTimes } from './stored-times.js';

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
        const millis = new Int32Array(buffer, byteOffset, length);
        return numbers(new Float64Array(millis).map((count) => 1000 * count));
      }
      return isUnsigned && type.kind === 'bigint'
        ? numbers(new Float64Array(new Uint32Array(buffer, byteOffset, length)))
        : numbers(new Int32Array(buffer, byteOffset, length));
    case 'INT64':
      if (isUnsigned) {
        return vectorOf(type, Array.from(new BigUint64Array(buffer, byteOffset, length), toExact));
      }
      return annotation && 'unit' in annotation && annotation.unit !== 'MICROS'
        ? rescaledTimes(type, new Int32Array(buffer, byteOffset, length * 2), annotation.unit)
        : exactVectorOfWords(type, new Int32Array(buffer, byteOffset, length * 2), 2, null);
    case 'INT96':
      return int96Timestamps(type, stored);
    default: {
      const offsets = stored.offsets ?? evenOffsets(length, element.type_length ?? 0);
      if (type.kind === 'decimal') {
        const width = !stored.offsets && bytes.length <= 8 * length ? 2 : 4;
        return exactVectorOfWords(type, decimalWords(bytes, offsets, width), width, null);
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

export function evenOffsets(count: number, width: number): Int32Array {
  const offsets = new Int32Array(count + 1);
  for (let index = 1; index <= count; index++) offsets[index] = index * width;
  return offsets;
}

/** From big-endian integers of any length to little-endian ones of `width` words. */
function decimalWords(bytes: Uint8Array, offsets: Int32Array, width: number): Int32Array {
  const view = viewOf(bytes);
  const words = newInt32Array((offsets.length - 1) * width);
  for (let row = 0, to = 0; to < words.length; row++) {
    const start = offsets[row];
    let end = offsets[row + 1];
    const sign = end > start ? view.getInt8(start) >> 31 : 0;
    for (const last = to + width; to < last; to++, end -= 4) {
      if (end - start >= 4) {
        words[to] = view.getInt32(end - 4);
      } else {
        let word = sign;
        for (let at = start; at < end; at++) word = (word << 8) | bytes[at];
        words[to] = word;
      }
    }
  }
  return words;
}
