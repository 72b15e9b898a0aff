/** The fast way through CSV: finds the fields of ordinary lines in their bytes, and copies nothing. */
import { viewOf } from '../../types/byte-view.js';
import { ABSENT, type Cells } from './cells.js';
import type { Layout } from './tokenizer.js';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const NO_BYTE = -1;
const EVERY_BYTE = 0x01010101;

/** A layout's special characters, as bytes. */
export interface Marks {
  readonly separator: number;
  readonly quote: number;
  readonly escape: number;
  readonly comment: number;
}

/** `undefined` for a layout that only the tokenizer can follow. */
export function marksOf({ dialect, comment }: Layout): Marks | undefined {
  const texts = [dialect.separator, dialect.quote, dialect.escape, comment];
  const isOneByte = texts.every((text) => /^[^\r\n\x80-\uffff]?$/.test(text));
  if (!isOneByte || dialect.trimsStart || dialect.trimsEnd) return undefined;
  if (dialect.separator === dialect.quote) return undefined;
  const [separator, quote, escape, commentByte] = texts.map(
    (text) => text.codePointAt(0) ?? NO_BYTE,
  );
  return { separator, quote, escape, comment: commentByte };
}

/**
 * Adds a record for each line from `start` on, and gives where it stopped: at `end`, with the cells
 * full, or at a line that is blank, is a comment, or has quotes that do more than enclose a field.
 * A line break must end the bytes before `end`.
 */
export function scanPlainLines(
  bytes: Uint8Array,
  start: number,
  end: number,
  firstLine: number,
  { separator, quote, escape, comment }: Marks,
  cells: Cells,
): number {
  const { bounds, stride, width, capacity } = cells;
  const view = viewOf(bytes);
  const separators = Math.imul(separator, EVERY_BYTE);
  let at = start;
  for (let row = cells.rowCount, line = firstLine; at < end && row < capacity; row++, line++) {
    const lineStart = at;
    if (bytes[at] === comment || (bytes[at] <= SPACE && isBlankFrom(bytes, at))) return lineStart;
    let count = 0;
    let slot = 2 * row;
    let byte: number;
    do {
      let from = at;
      let to: number;
      byte = bytes[at];
      if (byte === quote) {
        from++;
        do byte = bytes[++at];
        while (byte !== quote && byte !== escape && !isLineBreak(byte));
        if (byte !== quote) return lineStart;
        to = at;
        byte = bytes[++at];
        if (byte !== separator && !isLineBreak(byte)) return lineStart;
      } else {
        at = skipOrdinary(view, at, end, separators);
        byte = bytes[at];
        while (byte !== separator && !isLineBreak(byte)) byte = bytes[++at];
        to = at;
        if (from === to) from = to = ABSENT;
      }
      if (count++ < width) {
        bounds[slot] = from;
        bounds[slot + 1] = to;
        slot += stride;
      }
      at++;
    } while (byte === separator);
    for (let missing = count; missing < width; missing++, slot += stride) {
      bounds[slot] = bounds[slot + 1] = ABSENT;
    }
    cells.fieldCounts[row] = count;
    cells.lines[row] = line;
    cells.extents[2 * row] = lineStart;
    cells.extents[2 * row + 1] = at - 1;
    cells.rowCount = row + 1;
    if (byte === CARRIAGE_RETURN && at < end && bytes[at] === LINE_FEED) at++;
  }
  return at;
}

/**
 * Goes four bytes at a time towards the first that is the separator, or as low as a line break.
 * Subtracting from each byte of a word sets the top bit of those that were less.
 */
function skipOrdinary(view: DataView, start: number, end: number, separators: number): number {
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    const others = word ^ separators;
    const isLow = (word - (CARRIAGE_RETURN + 1) * EVERY_BYTE) & ~word;
    const found = (((others - EVERY_BYTE) & ~others) | isLow) & (EVERY_BYTE << 7);
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
  return at;
}

/** Where the line that `start` lies in ends, after its line break. */
export function afterLine(bytes: Uint8Array, start: number): number {
  let at = start;
  while (at < bytes.length && !isLineBreak(bytes[at])) at++;
  const isPair = bytes[at] === CARRIAGE_RETURN && bytes[at + 1] === LINE_FEED;
  return Math.min(bytes.length, at + (isPair ? 2 : 1));
}

/** Where the last line that has a line break ends. */
export function afterEndedLines(bytes: Uint8Array): number {
  return bytes.findLastIndex(isLineBreak) + 1;
}

function isLineBreak(byte: number): boolean {
  return byte <= CARRIAGE_RETURN && (byte === LINE_FEED || byte === CARRIAGE_RETURN);
}

function isBlankFrom(bytes: Uint8Array, start: number): boolean {
  let at = start;
  while (bytes[at] <= SPACE && !isLineBreak(bytes[at])) at++;
  return isLineBreak(bytes[at]);
}
