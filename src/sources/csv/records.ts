import type { DataFile } from '../../plan/table.js';
import type { OptionReader } from '../options.js';
import { isBlank, type Line, readLines } from '../text/lines.js';
import { announcedSeparator, detectSeparator, dialectOf } from './dialect.js';
import { type CsvRecord, Tokenizer } from './tokenizer.js';

/** The lines that decide a file's separator. */
const SAMPLE_LINES = 20;

/**
 * A file's records, header included, some at a time and never none. Where one column is expected,
 * the file is not searched for another separator than the comma.
 */
export async function* readRecords(
  file: DataFile,
  options: OptionReader,
  expectsOneColumn = false,
): AsyncGenerator<CsvRecord[]> {
  const checkSize = sizeChecker(options);
  for await (const records of tokenize(file, options, expectsOneColumn)) {
    if (checkSize) records.forEach(checkSize);
    if (records.length > 0) yield records;
  }
}

async function* tokenize(
  file: DataFile,
  options: OptionReader,
  expectsOneColumn: boolean,
): AsyncGenerator<CsvRecord[]> {
  const comment = options.character('comment');
  const isData = (line: Line): boolean => !isBlank(line) && line.text[0] !== comment;
  let head: Line[] = [];
  let tokenizer: Tokenizer | undefined;
  const start = (): CsvRecord[] => {
    const announced = announcedSeparator(head[0]);
    const sample = expectsOneColumn ? [] : head.filter(isData).slice(0, SAMPLE_LINES);
    const dialect = dialectOf(options, announced ?? detectSeparator(sample));
    tokenizer = new Tokenizer(dialect, options, head[0].ending);
    return tokenizer.push(announced === undefined ? head : head.slice(1));
  };
  for await (const lines of readLines(file, options)) {
    if (tokenizer) yield tokenizer.push(lines);
    else if ((head = head.concat(lines)).filter(isData).length >= SAMPLE_LINES) yield start();
  }
  if (!tokenizer && head.length > 0) yield start();
  if (tokenizer) yield tokenizer.finish();
}

function sizeChecker(options: OptionReader): ((record: CsvRecord) => void) | undefined {
  const [mostFields, longestField] = ['maxColumns', 'maxCharsPerColumn'].map((name) => {
    const limit = options.integer(name) ?? -1;
    return limit < 0 ? Infinity : limit;
  });
  if (mostFields === Infinity && longestField === Infinity) return undefined;
  return ({ fields, line }) => {
    if (fields.length > mostFields) {
      throw new Error(`line ${line} has more fields than the option maxColumns allows`);
    }
    if (fields.some((field) => field !== null && field.length > longestField)) {
      throw new Error(`line ${line} has a longer field than the option maxCharsPerColumn allows`);
    }
  };
}
