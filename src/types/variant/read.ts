/** Looks into a variant one level at a time. The parts share the bytes of the whole. */
import { SparkError } from '../../errors/spark-error.js';
import { formatBytes } from '../binary-text.js';
import { compareBytes } from '../compare.js';
import * as types from '../data-type.js';
import { magnitudeOf } from '../decimal.js';
import { addExact, divideExact, type Exact, multiplyExact, remainderExact } from '../exact.js';
import { decodeUtf8 } from '../utf8.js';
import type { VariantValue } from '../value.js';
import {
  BASIC,
  type Content,
  NULL_CONTENT,
  PRIMITIVE,
  scalarContent,
  VARIANT_VERSION,
} from './layout.js';

/** Where the tables of an object or an array are. An array has no ids. */
interface Container {
  readonly count: number;
  readonly ids: number;
  readonly idSize: number;
  readonly offsets: number;
  readonly offsetSize: number;
  readonly data: number;
}

/** The bytes after the first, by the header of each primitive. Text and binaries tell their own. */
const PAYLOAD_SIZES = [0, 0, 0, 1, 2, 4, 8, 8, 5, 9, 17, 4, 8, 8, 4];
const UUID_SIZE = 16;

export function openVariant(variant: VariantValue): Content<VariantValue> {
  const { value, metadata } = variant;
  const basic = unsigned(value, 0, 1) & 3;
  if (basic === BASIC.primitive)
    return openPrimitive(value[0] >> 2, value.subarray(1, sizeAt(value, 0)));
  if (basic === BASIC.shortString) {
    return scalarContent(types.STRING, decodeUtf8(value.subarray(1, sizeAt(value, 0))));
  }
  const container = containerAt(value, 0);
  const items = Array.from({ length: container.count }, (_, at) => itemOf(variant, container, at));
  if (basic === BASIC.array) return { kind: 'array', items };
  const keys = items.map((_, at) => decodeUtf8(keyBytes(metadata, idOf(value, container, at))));
  return { kind: 'object', keys, items };
}

export function isVariantNull({ value }: VariantValue): boolean {
  return value[0] === 0;
}

/** An array's element by its index, or an object's field by the UTF-8 bytes of its name. */
export function variantPart(
  variant: VariantValue,
  step: number | Uint8Array,
): VariantValue | undefined {
  const { value, metadata } = variant;
  const isIndex = typeof step === 'number';
  if ((value[0] & 3) !== (isIndex ? BASIC.array : BASIC.object)) return undefined;
  const container = containerAt(value, 0);
  if (isIndex) return step < container.count ? itemOf(variant, container, step) : undefined;
  for (let at = 0; at < container.count; at++) {
    const key = keyBytes(metadata, idOf(value, container, at));
    if (key.length === step.length && compareBytes(key, step) === 0)
      return itemOf(variant, container, at);
  }
  return undefined;
}

function containerAt(bytes: Uint8Array, start: number): Container {
  const header = bytes[start] >> 2;
  const isObject = (bytes[start] & 3) === BASIC.object;
  const countSize = header & (isObject ? 0b10000 : 0b100) ? 4 : 1;
  const count = unsigned(bytes, start + 1, countSize);
  const idSize = isObject ? ((header >> 2) & 3) + 1 : 0;
  const offsetSize = (header & 3) + 1;
  const ids = start + 1 + countSize;
  const offsets = ids + count * idSize;
  const data = offsets + (count + 1) * offsetSize;
  if (data > bytes.length) throw malformed();
  return { count, ids, idSize, offsets, offsetSize, data };
}

function idOf(bytes: Uint8Array, { ids, idSize }: Container, at: number): number {
  return unsigned(bytes, ids + at * idSize, idSize);
}

function startOf(bytes: Uint8Array, { offsets, offsetSize, data }: Container, at: number): number {
  return data + unsigned(bytes, offsets + at * offsetSize, offsetSize);
}

function itemOf({ value, metadata }: VariantValue, container: Container, at: number): VariantValue {
  const start = startOf(value, container, at);
  return { value: value.subarray(start, start + sizeAt(value, start)), metadata };
}

function sizeAt(bytes: Uint8Array, start: number): number {
  const first = unsigned(bytes, start, 1);
  let size: number;
  if ((first & 3) === BASIC.primitive) size = 1 + payloadSize(first >> 2, bytes, start + 1);
  else if ((first & 3) === BASIC.shortString) size = 1 + (first >> 2);
  else {
    const container = containerAt(bytes, start);
    size = startOf(bytes, container, container.count) - start;
  }
  if (start + size > bytes.length) throw malformed();
  return size;
}

function payloadSize(header: number, bytes: Uint8Array, start: number): number {
  if (header < PAYLOAD_SIZES.length) return PAYLOAD_SIZES[header];
  if (header <= PRIMITIVE.string) return 4 + unsigned(bytes, start, 4);
  if (header === PRIMITIVE.uuid) return UUID_SIZE;
  const message = `A variant holds a value of the unknown type ${header}.`;
  throw new SparkError('UNKNOWN_PRIMITIVE_TYPE_IN_VARIANT', message);
}

function keyBytes(metadata: Uint8Array, id: number): Uint8Array {
  const size = (metadata[0] >> 6) + 1;
  const count = unsigned(metadata, 1, size);
  const names = 1 + (count + 2) * size;
  const start = names + unsigned(metadata, 1 + (id + 1) * size, size);
  const end = names + unsigned(metadata, 1 + (id + 2) * size, size);
  if ((metadata[0] & 0xf) !== VARIANT_VERSION || id >= count || end > metadata.length)
    throw malformed();
  return metadata.subarray(start, end);
}

function openPrimitive(header: number, payload: Uint8Array): Content<never> {
  switch (header) {
    case PRIMITIVE.null:
      return NULL_CONTENT;
    case PRIMITIVE.true:
    case PRIMITIVE.false:
      return scalarContent(types.BOOLEAN, header === PRIMITIVE.true);
    case PRIMITIVE.double:
      return scalarContent(types.DOUBLE, viewOf(payload).getFloat64(0, true));
    case PRIMITIVE.float:
      return scalarContent(types.FLOAT, viewOf(payload).getFloat32(0, true));
    case PRIMITIVE.decimal4:
    case PRIMITIVE.decimal8:
    case PRIMITIVE.decimal16:
      return decimalContent(signed(payload.subarray(1)), payload[0]);
    case PRIMITIVE.date:
      return scalarContent(types.DATE, signed(payload));
    case PRIMITIVE.timestamp:
      return scalarContent(types.TIMESTAMP, signed(payload));
    case PRIMITIVE.timestamp_ntz:
      return scalarContent(types.TIMESTAMP_NTZ, signed(payload));
    case PRIMITIVE.binary:
      return scalarContent(types.BINARY, payload.subarray(4));
    case PRIMITIVE.string:
      return scalarContent(types.STRING, decodeUtf8(payload.subarray(4)));
    case PRIMITIVE.uuid: {
      const digits = formatBytes(payload, 'HEX').toLowerCase();
      return scalarContent(
        types.STRING,
        digits.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
      );
    }
    default:
      return scalarContent(types.BIGINT, signed(payload));
  }
}

/** A decimal in a variant has no trailing zeros, and the least type that holds it. */
function decimalContent(written: Exact, writtenScale: number): Content<never> {
  let [unscaled, scale] = [written, writtenScale];
  for (; scale > 0 && remainderExact(unscaled, 10) === 0; scale--)
    unscaled = divideExact(unscaled, 10);
  const precision = Math.max(String(magnitudeOf(unscaled)).length, scale);
  if (precision > types.MAX_DECIMAL_PRECISION) throw malformed();
  return scalarContent(types.decimalType(precision, scale), unscaled);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function unsigned(bytes: Uint8Array, start: number, size: number): number {
  if (start + size > bytes.length) throw malformed();
  let value = 0;
  for (let at = start + size - 1; at >= start; at--) value = value * 256 + bytes[at];
  return value;
}

function signed(bytes: Uint8Array): Exact {
  let value: Exact = (bytes[bytes.length - 1] << 24) >> 24;
  for (let at = bytes.length - 2; at >= 0; at--)
    value = addExact(multiplyExact(value, 256), bytes[at]);
  return value;
}

function malformed(): SparkError {
  return new SparkError('MALFORMED_VARIANT', 'The bytes of a variant are damaged.');
}
