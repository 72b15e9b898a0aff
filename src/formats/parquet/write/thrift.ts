/** Thrift's compact protocol, as far as Parquet's headers and footer use it. */
import { encodeUtf8 } from '../../../types/utf8.js';
import { ByteSink } from '../../../codecs/byte-sink.js';

/** Fields go by number. A `number` is an `i32`, a `bigint` an `i64`, and an `Int8Array` one `i8`. */
export interface ThriftStruct {
  readonly [id: number]: ThriftValue | undefined;
}

type ThriftValue =
  boolean | number | bigint | string | Int8Array | Uint8Array | ThriftValue[] | ThriftStruct;

const TYPES = { true: 1, false: 2, i8: 3, i32: 5, i64: 6, binary: 8, list: 9, struct: 12 };
const LONGEST_SHORT_LIST = 14;

export function encodeThrift(struct: ThriftStruct): Uint8Array {
  const sink = new ByteSink();
  writeStruct(sink, struct);
  return sink.finish();
}

function writeStruct(sink: ByteSink, struct: ThriftStruct): void {
  let previous = 0;
  for (const id of Object.keys(struct).map(Number)) {
    const value = struct[id];
    if (value === undefined) continue;
    const isNear = id - previous <= 15;
    sink.byte((isNear ? (id - previous) << 4 : 0) | typeOf(value));
    if (!isNear) writeValue(sink, id);
    // A boolean field is all in its type.
    if (typeof value !== 'boolean') writeValue(sink, value);
    previous = id;
  }
  sink.byte(0);
}

function writeValue(sink: ByteSink, value: ThriftValue): void {
  if (typeof value === 'boolean') {
    sink.byte(typeOf(value));
  } else if (typeof value === 'number' || typeof value === 'bigint') {
    sink.varint(value < 0 ? -2 * Number(value) - 1 : 2 * Number(value));
  } else if (value instanceof Int8Array) {
    sink.byte(value[0]);
  } else if (typeof value === 'string' || value instanceof Uint8Array) {
    const bytes = typeof value === 'string' ? encodeUtf8(value) : value;
    sink.varint(bytes.length);
    sink.append(bytes);
  } else if (Array.isArray(value)) {
    sink.byte((Math.min(value.length, LONGEST_SHORT_LIST + 1) << 4) | typeOf(value.at(0) ?? {}));
    if (value.length > LONGEST_SHORT_LIST) sink.varint(value.length);
    for (const item of value) writeValue(sink, item);
  } else {
    writeStruct(sink, value);
  }
}

function typeOf(value: ThriftValue): number {
  if (typeof value === 'boolean') return value ? TYPES.true : TYPES.false;
  if (typeof value === 'number') return TYPES.i32;
  if (typeof value === 'bigint') return TYPES.i64;
  if (value instanceof Int8Array) return TYPES.i8;
  if (typeof value === 'string' || value instanceof Uint8Array) return TYPES.binary;
  return Array.isArray(value) ? TYPES.list : TYPES.struct;
}
