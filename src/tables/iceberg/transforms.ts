/** What a filter on a column says of the partition values that are derived from it. */
import { standardBytes } from '../../functions/hash/murmur3.js';
import type { ScanFilter } from '../../logical/scan-filter.js';
import { civilOf, dayOfMicros, MICROS_PER_HOUR } from '../../types/calendar.js';
import { type DataType, INT } from '../../types/data-type.js';
import { type Exact, floorDivideExact, multiplyExact } from '../../types/exact.js';
import { bytesOfInteger } from '../../types/signed-bytes.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';

export type Test = Pick<ScanFilter, 'test' | 'values'>;

const TIME_UNITS = ['year', 'month', 'day', 'hour'];
const EPOCH_YEAR = 1970;

/** Nothing for a transform that is not known, or whose value is always NULL. */
export function resultTypeOf(transform: string, source: DataType): DataType | undefined {
  if (transform === 'identity' || transform.startsWith('truncate[')) return source;
  return TIME_UNITS.includes(transform) || transform.startsWith('bucket[') ? INT : undefined;
}

/** A test that the partition value of every wanted row meets, if there is one. */
export function projected(transform: string, source: DataType, filter: Test): Test | undefined {
  const { test, values } = filter;
  if (!resultTypeOf(transform, source)) return undefined;
  if (transform === 'identity' || values.length === 0) return filter;
  const size = Number(/\[(\d+)\]$/.exec(transform)?.[1]);
  if (transform.startsWith('bucket[')) {
    if (test !== 'in') return undefined;
    return { test, values: values.map((value) => bucketOf(value, source, size)) };
  }
  const isTime = TIME_UNITS.includes(transform);
  const images = values.map((value) =>
    isTime ? unitsOf(value as Exact, source, transform) : truncated(value, size),
  );
  if (test === '>' || test === '>=') return { test: '>=', values: images };
  // Writers before Iceberg 0.11 put times before 1970 one unit too late.
  const late = images.map((image) => (isTime && Number(image) < 0 ? Number(image) + 1 : image));
  return test === 'in' ? { test, values: [...images, ...late] } : { test: '<=', values: late };
}

function unitsOf(value: Exact, source: DataType, unit: string): Exact {
  if (unit === 'hour') return floorDivideExact(value, MICROS_PER_HOUR);
  const days = source.kind === 'date' ? Number(value) : dayOfMicros(value);
  if (unit === 'day') return days;
  const { year, month } = civilOf(days);
  return unit === 'year' ? year - EPOCH_YEAR : (year - EPOCH_YEAR) * 12 + month - 1;
}

function truncated(value: Value, width: number): Value {
  if (typeof value === 'string') return Array.from(value).slice(0, width).join('');
  if (value instanceof Uint8Array) return value.subarray(0, width);
  return multiplyExact(floorDivideExact(value as Exact, width), width);
}

export function bucketOf(value: Value, source: DataType, count: number): number {
  return (standardBytes(hashedBytes(value, source), 0) & 0x7fffffff) % count;
}

/** An INT is hashed as a BIGINT, so that a column keeps its buckets when it is widened. */
function hashedBytes(value: Value, { kind }: DataType): Uint8Array {
  if (typeof value === 'string') return encodeUtf8(value);
  if (value instanceof Uint8Array) return value;
  const integer = value as Exact;
  return kind === 'decimal' ? bytesOfInteger(integer) : bytesOfInteger(integer, 8).reverse();
}
