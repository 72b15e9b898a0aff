/** The fast way through CSV: finds the fields of ordinary lines in their bytes, and copies nothing. */
import { CARRIAGE_RETURN, LINE_FEED } from '../text/lines.js';
import { ABSENT, type Cells } from './cells.js';
import type { MarkPlaces } from './marks.js';

const SPACE = 0x20;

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
  found: MarkPlaces,
  cells: Cells,
): number {
  const { bounds, stride, width, capacity } = cells;
  const { separator, quote, escape, comment } = found.marks;
  const { places } = found;
  let at = start;
  let { next } = found;
  for (let row = cells.rowCount, line = firstLine; at < end && row < capacity; row++, line++) {
    const lineStart = at;
    while (places[next] < at) next++;
    found.next = next;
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
        do byte = bytes[(at = places[++next])];
        while (byte !== quote && byte !== escape && !isLineBreak(byte));
        if (byte !== quote) return lineStart;
        to = at;
        byte = bytes[++at];
        if (byte !== separator && !isLineBreak(byte)) return lineStart;
        next += 2;
      } else {
        do byte = bytes[(at = places[next++])];
        while (byte !== separator && !isLineBreak(byte));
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
