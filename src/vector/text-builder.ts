/** Making text as bytes, with no JavaScript string for each value. */
import { copyRange, viewOf } from '../types/byte-view.js';
import { checkTotalBytes } from '../types/bytes.js';
import type { DataType } from '../types/data-type.js';
import { MAX_SAFE } from '../types/exact.js';
import { encodeUtf8 } from '../types/utf8.js';
import { newBytes, newInt32Array } from './allocate.js';
import { textRowsOf } from './text.js';
import {
  type BytesVector,
  bytesVector,
  type FlatVector,
  type NumberVector,
  type Validity,
  type Vector,
} from './vector.js';
import { nearestDouble } from './wide.js';

const ZERO = 0x30;
const MINUS = 0x2d;
const BILLION = 1e9;
/** Rows that come to more than this are better made one at a time, in batches that end early. */
const MOST_BUILT_BYTES = 2 ** 25;

/** Writes the text of one row, which is not NULL. */
export type RowWriter = (out: TextBuilder, row: number) => void;

export class TextBuilder {
  bytes: Uint8Array;
  view: DataView;
  /** Lowering it takes back what was written. */
  length = 0;

  constructor(capacity = 2 ** 10) {
    this.bytes = newBytes(capacity);
    this.view = viewOf(this.bytes);
  }

  /** Makes room for so many more bytes. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.#grow(this.length + count);
  }

  byte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  range(source: DataView, start: number, end: number): void {
    this.reserve(end - start);
    copyRange(source, start, end, this.view, this.length);
    this.length += end - start;
  }

  text(text: string): void {
    this.reserve(text.length);
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= 0x80) return this.#encode(text);
      bytes[length + at] = code;
    }
    this.length += text.length;
  }

  /** Exactly `count` digits of a number from zero up to 2^31. */
  digits(value: number, count: number): void {
    this.reserve(count);
    const { bytes, length } = this;
    for (let at = length + count - 1, rest = value | 0; at >= length; at--) {
      const next = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * next;
      rest = next;
    }
    this.length += count;
  }

  /** A safe integer. */
  integer(value: number): void {
    if (value < 0) this.byte(MINUS);
    const magnitude = Math.abs(value);
    if (magnitude < BILLION) return this.digits(magnitude, digitCount(magnitude));
    const upper = Math.floor(magnitude / BILLION);
    const lower = magnitude - upper * BILLION;
    this.#billions(lower < 0 ? upper - 1 : upper, lower < 0 ? lower + BILLION : lower);
  }

  /** A 64-bit integer, from its halves. */
  long(low: number, high: number): void {
    const nearest = nearestDouble(low, high);
    if (Math.abs(nearest) <= MAX_SAFE) return this.integer(nearest);
    if (high < 0) this.byte(MINUS);
    // The quotient of doubles is off by at most one, which the exact remainder then shows.
    const upper = Math.floor(Math.abs(nearest) / BILLION);
    const lower = ((high < 0 ? -low : low) - Math.imul(upper, BILLION)) | 0;
    const excess = Math.floor(lower / BILLION);
    this.#billions(upper + excess, lower - excess * BILLION);
  }

  /** What has been written, in a buffer that is not much larger. */
  finish(): Uint8Array {
    const { bytes, length } = this;
    return 2 * length < bytes.length ? bytes.slice(0, length) : bytes.subarray(0, length);
  }

  #billions(upper: number, lower: number): void {
    this.integer(upper);
    this.digits(lower, 9);
  }

  #encode(text: string): void {
    const encoded = encodeUtf8(text);
    this.range(viewOf(encoded), 0, encoded.length);
  }

  #grow(needed: number): void {
    checkTotalBytes(needed);
    const larger = newBytes(Math.min(2 * needed, 2 ** 31 - 1));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.view = viewOf(larger);
  }
}

function digitCount(value: number): number {
  if (value < 1e4) return value < 100 ? 1 + +(value >= 10) : 3 + +(value >= 1e3);
  return 5 + +(value >= 1e5) + +(value >= 1e6) + +(value >= 1e7) + +(value >= 1e8);
}

/** A vector of the text that `write` gives for each row, unless that is very long. */
export function buildText(
  type: DataType,
  length: number,
  validity: Validity,
  write: RowWriter,
): BytesVector | undefined {
  const out = new TextBuilder();
  const offsets = newInt32Array(length + 1);
  for (let row = 0; row < length; row++) {
    reserveForRest(out, row, length);
    if (validity === null || validity[row] !== 0) write(out, row);
    if (out.length > MOST_BUILT_BYTES) return undefined;
    offsets[row + 1] = out.length;
  }
  return bytesVector(type, out.finish(), offsets, validity);
}

const SAMPLED_ROWS = 64;

/** Comes before each of `count` rows. The first of them tell how much room the rest will take. */
export function reserveForRest(out: TextBuilder, done: number, count: number): void {
  if (done !== SAMPLED_ROWS) return;
  // Growing doubles what is asked for.
  out.reserve(Math.min(MOST_BUILT_BYTES, Math.ceil((0.6 * out.length * count) / done)));
}

/** For a vector of an integral type. */
export function integerWriter(vector: FlatVector): RowWriter {
  if (vector.form !== 'wide') {
    const { values } = vector as NumberVector;
    return (out, row) => out.integer(values[row]);
  }
  const { words } = vector;
  return (out, row) => out.long(words[2 * row], words[2 * row + 1]);
}

/** For a vector of strings or binaries: copies each row. */
export function textWriter(vector: Vector): RowWriter {
  return eachText(vector, (out, view, start, end) => out.range(view, start, end));
}

/** Writes something for the text that lies in a range of bytes. */
export type TextBody = (out: TextBuilder, view: DataView, start: number, end: number) => void;

export function eachText(vector: Vector, body: TextBody): RowWriter {
  const { bytes, offsets, codes } = textRowsOf(vector);
  const view = viewOf(bytes);
  if (!codes) return (out, row) => body(out, view, offsets[row], offsets[row + 1]);
  return (out, row) => body(out, view, offsets[codes[row]], offsets[codes[row] + 1]);
}
