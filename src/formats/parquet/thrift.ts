/** A file's footer as it is stored, in Thrift's compact protocol, with its fields by number. */
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { viewOf } from '../../types/byte-view.js';
import { concatenateBytes } from '../../types/bytes.js';
import { encodeUtf8 } from '../../types/utf8.js';

/** A `number` is an `i32`, a `bigint` an `i64`, and an `Int8Array` one `i8`. */
export interface ThriftStruct {
  readonly [id: `field_${number}`]: ThriftValue | undefined;
}

type ThriftValue =
  | boolean
  | number
  | bigint
  | string
  | Int8Array
  | Uint8Array
  | readonly ThriftValue[]
  | ThriftStruct;

export const MAGIC = encodeUtf8('PAR1');
/** A file ends with the length of its footer, and then the magic bytes. */
const TRAILER_BYTES = 8;

const TYPES = { true: 1, false: 2, i8: 3, i32: 5, i64: 6, binary: 8, list: 9, struct: 12 };
const LONGEST_SHORT_LIST = 14;

/** The bytes from the start of the footer to the end of the file, which `tail` also has. */
export function footerLength(tail: Uint8Array): number {
  return viewOf(tail).getUint32(tail.length - TRAILER_BYTES, true) + TRAILER_BYTES;
}

/** Every integer but an `i64` comes back as a `number`. */
export function decodeFooter(tail: Uint8Array): ThriftStruct {
  const offset = tail.length - footerLength(tail);
  return deserializeTCompactProtocol({ view: viewOf(tail), offset });
}

export function encodeFooter(footer: ThriftStruct): Uint8Array {
  const bytes: number[] = [];
  writeStruct(bytes, footer);
  const length = new Uint8Array(4);
  viewOf(length).setUint32(0, bytes.length, true);
  return concatenateBytes([Uint8Array.from(bytes), length, MAGIC]);
}

function writeStruct(bytes: number[], struct: ThriftStruct): void {
  const ids = Object.keys(struct).map((key) => Number(key.slice('field_'.length)));
  let previous = 0;
  for (const id of ids.sort((a, b) => a - b)) {
    const value = struct[`field_${id}`];
    if (value === undefined) continue;
    const isNear = id - previous <= 15;
    bytes.push((isNear ? (id - previous) << 4 : 0) | typeOf(value));
    if (!isNear) writeValue(bytes, id);
    // A boolean field is all in its type.
    if (typeof value !== 'boolean') writeValue(bytes, value);
    previous = id;
  }
  bytes.push(0);
}

function writeValue(bytes: number[], value: ThriftValue): void {
  if (typeof value === 'boolean') {
    bytes.push(typeOf(value));
  } else if (typeof value === 'number' || typeof value === 'bigint') {
    writeVarint(bytes, value < 0 ? -2 * Number(value) - 1 : 2 * Number(value));
  } else if (value instanceof Int8Array) {
    bytes.push(value[0]);
  } else if (typeof value === 'string' || value instanceof Uint8Array) {
    const contents = typeof value === 'string' ? encodeUtf8(value) : value;
    writeVarint(bytes, contents.length);
    for (const byte of contents) bytes.push(byte);
  } else if (isList(value)) {
    bytes.push((Math.min(value.length, LONGEST_SHORT_LIST + 1) << 4) | typeOf(value.at(0) ?? {}));
    if (value.length > LONGEST_SHORT_LIST) writeVarint(bytes, value.length);
    for (const item of value) writeValue(bytes, item);
  } else {
    writeStruct(bytes, value);
  }
}

function writeVarint(bytes: number[], value: number): void {
  let rest = value;
  for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) bytes.push((rest % 0x80) | 0x80);
  bytes.push(rest);
}

function isList(value: ThriftValue): value is readonly ThriftValue[] {
  return Array.isArray(value);
}

function typeOf(value: ThriftValue): number {
  if (typeof value === 'boolean') return value ? TYPES.true : TYPES.false;
  if (typeof value === 'number') return TYPES.i32;
  if (typeof value === 'bigint') return TYPES.i64;
  if (value instanceof Int8Array) return TYPES.i8;
  if (typeof value === 'string' || value instanceof Uint8Array) return TYPES.binary;
  return isList(value) ? TYPES.list : TYPES.struct;
}
