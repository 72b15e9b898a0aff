import type { DataFile } from '../../plan/table.js';
import { invalidOption, type OptionReader } from '../options.js';
import { readText } from './decode.js';

/** One row's worth of a text file. */
export interface TextRecord {
  readonly text: string;
  /** The line on which it starts, from 1. */
  readonly line: number;
}

const ANY_LINE_ENDING = /\r\n?|\n/;

/** A file's lines, some at a time. LF, CRLF and CR all end a line, unless `lineSep` is set. */
export async function* readLines(
  file: DataFile,
  options: OptionReader,
): AsyncGenerator<TextRecord[]> {
  const separator = options.text('lineSep');
  if (separator === '') throw invalidOption('lineSep', separator, 'at least one character');
  let line = 0;
  let rest = '';
  let endedInReturn = false;
  for await (const chunk of readText(file, options)) {
    const isSplitEnding = separator === undefined && endedInReturn && chunk.startsWith('\n');
    const text = rest + (isSplitEnding ? chunk.slice(1) : chunk);
    endedInReturn = chunk.endsWith('\r');
    const lines = text.split(separator ?? (text.includes('\r') ? ANY_LINE_ENDING : '\n'));
    rest = lines.pop() ?? '';
    yield lines.map((content) => ({ text: content, line: ++line }));
  }
  if (rest !== '') yield [{ text: rest, line: line + 1 }];
}

export function isBlank({ text }: TextRecord): boolean {
  return /^[\0- ]*$/.test(text);
}
