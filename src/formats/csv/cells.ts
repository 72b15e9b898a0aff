import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { newInt32Array } from '../../vector/allocate.js';
import { BATCH_SIZE } from '../../vector/batch.js';
import type { CsvRecord } from './tokenizer.js';

/** Both bounds of a cell that has no text: it is empty and unquoted, missing, or NULL. */
export const ABSENT = -1;

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const MOST_CELLS = 2 ** 20;
/** Columns that lie a power of two apart would compete for the same lines of the cache. */
const PADDING = 16;

/**
 * Some records, with each field as a range of UTF-8. The ranges point into the file's own bytes
 * where they can, and else at text that is appended to those. One object is filled over and over.
 */
export class Cells {
  rowCount = 0;
  bytes: Uint8Array = new Uint8Array(0);
  readonly capacity: number;
  /** A cell starts at `bounds[column * stride + 2 * row]`, and the next number is its end. */
  readonly bounds: Int32Array;
  readonly stride: number;
  readonly fieldCounts: Int32Array;
  readonly lines: Int32Array;
  /** The start and the end of each record's whole text. */
  readonly extents: Int32Array;
  private block = this.bytes;
  private used = 0;

  /** Fields past the first `width` of a record are counted, but not kept. */
  constructor(readonly width: number) {
    this.capacity = Math.min(BATCH_SIZE, Math.ceil(MOST_CELLS / Math.max(1, width)));
    this.stride = 2 * this.capacity + PADDING;
    this.bounds = newInt32Array(width * this.stride);
    this.fieldCounts = new Int32Array(this.capacity);
    this.lines = new Int32Array(this.capacity);
    this.extents = new Int32Array(2 * this.capacity);
  }

  get isFull(): boolean {
    return this.rowCount === this.capacity;
  }

  /** Forgets the records, and takes the bytes that the next will point into. */
  reset(block = this.block): void {
    if (block !== this.block) this.block = this.bytes = block;
    this.used = block.length;
    this.rowCount = 0;
  }

  /** The start and the end of each row's cell. */
  column(column: number): Int32Array {
    return this.bounds.subarray(column * this.stride, column * this.stride + 2 * this.rowCount);
  }

  textAt(column: number, row: number): string | null {
    const at = column * this.stride + 2 * row;
    return this.bounds[at] === ABSENT ? null : this.decode(this.bounds, at);
  }

  /** Whether a cell has nothing but digits, a minus sign and, if they are allowed, points. */
  isPlainNumber(column: number, row: number, allowsPoints: boolean): boolean {
    const { bytes, bounds } = this;
    const slot = column * this.stride + 2 * row;
    for (let at = bounds[slot]; at < bounds[slot + 1]; at++) {
      const byte = bytes[at];
      const isDigit = byte >= ZERO && byte <= ZERO + 9;
      const isSign = byte === MINUS && at === bounds[slot];
      if (!isDigit && !isSign && !(allowsPoints && byte === POINT)) return false;
    }
    return true;
  }

  recordText(row: number): string {
    return this.decode(this.extents, 2 * row);
  }

  add({ text, line, fields }: CsvRecord): void {
    const row = this.rowCount++;
    this.lines[row] = line;
    this.fieldCounts[row] = fields.length;
    this.store(text, this.extents, 2 * row);
    for (let column = 0; column < this.width; column++)
      this.set(column, row, fields[column] ?? null);
  }

  set(column: number, row: number, text: string | null): void {
    const at = column * this.stride + 2 * row;
    if (text === null) this.bounds[at] = this.bounds[at + 1] = ABSENT;
    else this.store(text, this.bounds, at);
  }

  private store(text: string, bounds: Int32Array, at: number): void {
    if (this.used + 3 * text.length > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.used + 3 * text.length));
      larger.set(this.bytes.subarray(0, this.used));
      this.bytes = larger;
    }
    const { bytes, used } = this;
    let length = 0;
    for (; length < text.length && text.charCodeAt(length) < 0x80; length++) {
      bytes[used + length] = text.charCodeAt(length);
    }
    if (length < text.length) {
      const encoded = encodeUtf8(text);
      bytes.set(encoded, used);
      length = encoded.length;
    }
    bounds[at] = used;
    bounds[at + 1] = this.used = used + length;
  }

  private decode(bounds: Int32Array, at: number): string {
    return decodeUtf8(this.bytes.subarray(bounds[at], bounds[at + 1]));
  }
}
