import type { DataFile } from '../../plan/table.js';
import type { OptionReader } from '../options.js';
import { isBlank, readLines, type TextRecord } from '../text/lines.js';
import { announcedSeparator, detectSeparator, dialectOf } from './dialect.js';
import { type CsvRecord, Tokenizer } from './tokenizer.js';

/**
 * A file's records, header included, some at a time and never none. Where one column is expected,
 * the file is not searched for another separator than the comma.
 */
export async function* readRecords(
  file: DataFile,
  options: OptionReader,
  expectsOneColumn = false,
): AsyncGenerator<CsvRecord[]> {
  let tokenizer: Tokenizer | undefined;
  for await (let lines of readLines(file, options)) {
    if (lines.length === 0) continue;
    if (!tokenizer) {
      const announced = announcedSeparator(lines[0]);
      const found = announced ?? (expectsOneColumn ? ',' : detectSeparator(data(lines, options)));
      tokenizer = new Tokenizer(dialectOf(options, found), options);
      if (announced !== undefined) lines = lines.slice(1);
    }
    const records = tokenizer.push(lines);
    if (records.length > 0) yield records;
  }
  const last = tokenizer?.finish() ?? [];
  if (last.length > 0) yield last;
}

function data(lines: readonly TextRecord[], options: OptionReader): TextRecord[] {
  const comment = options.character('comment');
  return lines.filter((line) => !isBlank(line) && line.text[0] !== comment);
}
