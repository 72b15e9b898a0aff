import type { DataFile } from '../../plan/table.js';
import { invalidOption, type OptionReader } from '../options.js';
import { readText } from './decode.js';

/** One row's worth of a text file. */
export interface TextRecord {
  readonly text: string;
  /** The line on which it starts, from 1. */
  readonly line: number;
}

export interface Line extends TextRecord {
  /** Empty for a last line that has none. */
  readonly ending: string;
}

const ANY_LINE_ENDING = /(\r\n?|\n)/;

/** A file's lines, some at a time. LF, CRLF and CR all end a line, unless `lineSep` is set. */
export async function* readLines(file: DataFile, options: OptionReader): AsyncGenerator<Line[]> {
  const separator = options.text('lineSep');
  if (separator === '') throw invalidOption('lineSep', separator, 'at least one character');
  let line = 0;
  /** The start of a line that has not ended. It is never searched again, however long it grows. */
  let unended = '';
  const split = (text: string): Line[] => {
    const ending = separator ?? (text.includes('\r') ? undefined : '\n');
    const parts = text.split(ending ?? ANY_LINE_ENDING);
    parts[0] = unended + parts[0];
    const lines: Line[] = [];
    for (let at = 0; at < parts.length - 1; at += ending === undefined ? 2 : 1) {
      lines.push({ text: parts[at], line: ++line, ending: ending ?? parts[at + 1] });
    }
    unended = parts[parts.length - 1];
    return lines;
  };

  /** What may be the start of a line ending waits for the next chunk. */
  let held = '';
  for await (const chunk of readText(file, options)) {
    const text = held + chunk;
    const cut = startOfPartialEnding(text, separator);
    held = text.slice(cut);
    yield split(text.slice(0, cut));
  }
  yield split(held);
  if (unended !== '') yield [{ text: unended, line: line + 1, ending: '' }];
}

function startOfPartialEnding(text: string, separator: string | undefined): number {
  if (separator === undefined) return text.endsWith('\r') ? text.length - 1 : text.length;
  const unendedLength = text.split(separator).pop()?.length ?? 0;
  return text.length - Math.min(unendedLength, separator.length - 1);
}

export function isBlank({ text }: TextRecord): boolean {
  return /^[\0- ]*$/.test(text);
}
