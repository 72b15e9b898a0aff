import { invalidOption, type OptionReader } from '../../functions/records/options.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { isUtf8 } from '../../platform/index.js';
import { concatenateBytes } from '../../types/bytes.js';
import { decodeUtf8, encodeUtf8, replaceInvalidUtf8 } from '../../types/utf8.js';
import type { ReadContext } from '../format.js';
import { type Stretch, WHOLE_FILE } from './bytes.js';
import { readUtf8, replacesBadBytes, undecodable } from './decode.js';

/** One row's worth of a text file. */
export interface TextRecord {
  readonly text: string;
  /** The line on which it starts. The first of the stretch that is being read is 1. */
  readonly line: number;
}

export interface Line extends TextRecord {
  /** Empty for a last line that has none. */
  readonly ending: string;
}

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
const ANY_LINE_ENDING = /(\r\n?|\n)/;
const PIECE_BYTES = 16 * 1024;

/** Where it is unset, LF, CRLF and CR all end a line. */
export function lineSeparatorOf(options: OptionReader): string | undefined {
  const separator = options.text('lineSep');
  if (separator === '') throw invalidOption('lineSep', separator, 'at least one character');
  return separator;
}

/** Valid UTF-8 in blocks of whole lines. A last line with no ending is never followed by more. */
export async function* readBlocks(
  file: DataFile,
  stretch: Stretch,
  context: ReadContext,
): AsyncGenerator<Uint8Array> {
  const replaces = replacesBadBytes(context);
  const chunks = readUtf8(file, stretch, context);
  for await (const block of wholeLines(chunks, lineSeparatorOf(context.options))) {
    if (isUtf8(block)) yield block;
    else if (replaces) yield encodeUtf8(replaceInvalidUtf8(decodeUtf8(block)));
    else throw await undecodable(file, context);
  }
}

async function* wholeLines(
  chunks: AsyncIterable<Uint8Array>,
  separator: string | undefined,
): AsyncGenerator<Uint8Array> {
  const ending = separator === undefined ? undefined : encodeUtf8(separator);
  const lastBytes = ending ? [...ending.slice(-1)] : [LINE_FEED, CARRIAGE_RETURN];
  let unended: Uint8Array[] = [];
  for await (const chunk of chunks) {
    unended.push(chunk);
    // The start of a long line is not copied again for each chunk.
    if (!lastBytes.some((byte) => chunk.includes(byte))) continue;
    const bytes = joined(unended);
    const cut = ending ? afterLastSeparator(bytes, ending) : afterLastLineBreak(bytes);
    unended = [bytes.subarray(cut)];
    if (cut > 0) yield bytes.subarray(0, cut);
  }
  const rest = concatenateBytes(unended);
  if (rest.length > 0) yield rest;
}

/** With no copy, where the chunks follow each other in one buffer. */
function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const [{ buffer, byteOffset: start }] = chunks;
  let end = start;
  for (const chunk of chunks) {
    if (chunk.buffer !== buffer || chunk.byteOffset !== end) return concatenateBytes(chunks);
    end += chunk.length;
  }
  return new Uint8Array(buffer, start, end - start);
}

/** A CR at the very end may be half of a CRLF, and so waits. */
function afterLastLineBreak(bytes: Uint8Array): number {
  let end = bytes.at(-1) === CARRIAGE_RETURN ? bytes.length - 1 : bytes.length;
  while (end > 0 && bytes[end - 1] !== LINE_FEED && bytes[end - 1] !== CARRIAGE_RETURN) end--;
  return end;
}

/** Searches forwards, because a separator such as `||` can overlap itself. */
function afterLastSeparator(bytes: Uint8Array, separator: Uint8Array): number {
  let end = 0;
  for (let at = bytes.indexOf(separator[0]); at >= 0;) {
    const isWhole = separator.every((byte, offset) => bytes[at + offset] === byte);
    if (isWhole) end = at + separator.length;
    at = bytes.indexOf(separator[0], isWhole ? end : at + 1);
  }
  return end;
}

/** The lines of a block, which has `linesBefore` others before it. */
export function linesOf(block: Uint8Array, separator: string | undefined, linesBefore = 0): Line[] {
  const text = decodeUtf8(block);
  const ending = separator ?? (text.includes('\r') ? undefined : '\n');
  const parts = text.split(ending ?? ANY_LINE_ENDING);
  const lines: Line[] = [];
  let line = linesBefore;
  for (let at = 0; at < parts.length - 1; at += ending === undefined ? 2 : 1) {
    lines.push({ text: parts[at], line: ++line, ending: ending ?? parts[at + 1] });
  }
  const last = parts[parts.length - 1];
  if (last !== '') lines.push({ text: last, line: line + 1, ending: '' });
  return lines;
}

/** The lines of a stretch, some at a time and never none. */
export async function* readLines(
  file: DataFile,
  stretch: Stretch,
  context: ReadContext,
): AsyncGenerator<Line[]> {
  let count = 0;
  for await (const block of readBlocks(file, stretch, context)) {
    const lines = linesOf(block, lineSeparatorOf(context.options), count);
    count += lines.length;
    yield lines;
  }
}

/** The file's first lines, up to and with the one that `isLast`. Little more is decoded. */
export async function firstLines(
  file: DataFile,
  context: ReadContext,
  isLast: (line: Line) => boolean,
): Promise<Line[]> {
  const separator = lineSeparatorOf(context.options);
  const head: Line[] = [];
  for await (const block of readBlocks(file, WHOLE_FILE, context)) {
    for (const piece of separator === undefined ? piecesOf(block) : [block]) {
      for (const line of linesOf(piece, separator, head.length)) {
        head.push(line);
        if (isLast(line)) return head;
      }
    }
  }
  return head;
}

function* piecesOf(block: Uint8Array): Generator<Uint8Array> {
  for (let start = 0, end; start < block.length; start = end) {
    end = block.indexOf(LINE_FEED, start + PIECE_BYTES) + 1 || block.length;
    yield block.subarray(start, end);
  }
}

export async function readText(file: DataFile, context: ReadContext): Promise<string> {
  let text = '';
  for await (const block of readBlocks(file, WHOLE_FILE, context)) text += decodeUtf8(block);
  return text;
}

export function isBlank({ text }: TextRecord): boolean {
  return /^[\0- ]*$/.test(text);
}

export function countLineBreaks(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}
