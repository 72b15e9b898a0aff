import type { OptionReader } from '../../functions/records/options.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { ReadContext } from '../format.js';
import { type Stretch, WHOLE_FILE } from '../text/bytes.js';
import type { Remark } from '../text/detection.js';
import { type Line, lineSeparatorOf, linesOf, readBlocks, readLines } from '../text/lines.js';
import { divideFile } from '../text/stretches.js';
import { Cells } from './cells.js';
import type { FileReading } from './file-reading.js';
import type { CsvLayout } from './layout.js';
import { markBytesOf, MarkPlaces } from './marks.js';
import { afterEndedLines, afterLine, scanPlainLines } from './plain-lines.js';
import { opensQuote, quotingRemarks } from './quoting.js';
import { type CsvRecord, MOST_JOINED_LINES, Tokenizer } from './tokenizer.js';

export interface RecordRequest {
  readonly file: DataFile;
  readonly stretch: Stretch;
  readonly layout: CsvLayout;
  /** How many fields of each record to keep. */
  readonly width: number;
  /** Whether to leave out the file's first record. */
  readonly skipsHeader: boolean;
  /** Is shown the record that is left out. */
  readonly onHeader?: (header: CsvRecord) => void;
  /** Hears of records that Spark would split otherwise. */
  readonly onRemark?: (remark: Remark) => void;
}

/** The records of a stretch, some at a time and never none. Each lot lasts until the next is asked for. */
export async function* readCells(
  request: RecordRequest,
  context: ReadContext,
): AsyncGenerator<Cells> {
  const reader = new RecordReader(request, context.options);
  for await (const block of readBlocks(request.file, request.stretch, context))
    yield* reader.push(block);
  yield* reader.finish();
}

export async function firstRecordOf(
  file: DataFile,
  layout: CsvLayout,
  context: ReadContext,
): Promise<CsvRecord | undefined> {
  const tokenizer = new Tokenizer(layout);
  for await (const lines of readLines(file, WHOLE_FILE, context)) {
    for (const line of lines.filter(({ line }) => line > layout.preambleLines)) {
      const records = tokenizer.push([line]);
      if (records.length > 0) return records[0];
    }
  }
  return tokenizer.finish().at(0);
}

/** Ordinary lines go through `scanPlainLines`, and all others through the tokenizer. */
class RecordReader {
  private readonly cells: Cells;
  private readonly tokenizer: Tokenizer;
  private readonly lineSeparator: string | undefined;
  private readonly checkSize: ((record: CsvRecord) => void) | undefined;
  private readonly marks: MarkPlaces | undefined;
  private readonly preambleLines: number;
  private awaitsHeader: boolean;
  private lineCount = 0;

  constructor(
    private readonly request: RecordRequest,
    options: OptionReader,
  ) {
    const { stretch, layout, width, skipsHeader } = request;
    this.cells = new Cells(width);
    this.tokenizer = new Tokenizer(layout);
    this.lineSeparator = lineSeparatorOf(options);
    this.checkSize = sizeChecker(options);
    const marks =
      this.lineSeparator === undefined && !this.checkSize ? markBytesOf(layout) : undefined;
    this.marks = marks && new MarkPlaces(marks);
    this.preambleLines = stretch.start === 0 ? layout.preambleLines : 0;
    this.awaitsHeader = skipsHeader && stretch.start === 0;
  }

  *push(block: Uint8Array): Generator<Cells> {
    this.cells.reset(block);
    if (this.marks) yield* this.scan(block, this.marks);
    else yield* this.tokenize(linesOf(block, this.lineSeparator, this.lineCount));
    yield* this.flush();
  }

  *finish(): Generator<Cells> {
    yield* this.add(this.tokenizer.finish());
    yield* this.flush();
  }

  private *scan(block: Uint8Array, marks: MarkPlaces): Generator<Cells> {
    const { cells } = this;
    const end = afterEndedLines(block);
    marks.findIn(block);
    for (let at = 0; at < block.length;) {
      const before = cells.rowCount;
      if (this.tokenizer.isIdle && !this.awaitsHeader && this.lineCount >= this.preambleLines) {
        at = scanPlainLines(block, at, end, this.lineCount + 1, marks, cells);
        this.lineCount += cells.rowCount - before;
      }
      if (cells.isFull) {
        yield* this.flush();
      } else if (at < block.length) {
        const line = block.subarray(at, afterLine(block, at));
        at += line.length;
        yield* this.tokenize(linesOf(line, undefined, this.lineCount));
      }
    }
  }

  private *tokenize(lines: readonly Line[]): Generator<Cells> {
    const table = lines.slice(Math.max(0, this.preambleLines - this.lineCount));
    this.lineCount += lines.length;
    yield* this.add(this.tokenizer.push(table));
  }

  private *add(records: readonly CsvRecord[]): Generator<Cells> {
    const { layout, onHeader, onRemark } = this.request;
    for (const record of records) {
      this.checkSize?.(record);
      if (onRemark) quotingRemarks(record, layout).forEach(onRemark);
      if (this.awaitsHeader) onHeader?.(record);
      else this.cells.add(record);
      this.awaitsHeader = false;
      if (this.cells.isFull) yield* this.flush();
    }
  }

  private *flush(): Generator<Cells> {
    if (this.cells.rowCount > 0) yield this.cells;
    this.cells.reset();
  }
}

export function sizeChecker(options: OptionReader): ((record: CsvRecord) => void) | undefined {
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

export async function divideCsvFile(
  file: DataFile,
  { layout }: Pick<FileReading, 'layout'>,
  context: ReadContext,
): Promise<Stretch[]> {
  // The errors for records that are too large count lines from the start of the file.
  if (context.options.flag('multiLine') || sizeChecker(context.options)) return [WHOLE_FILE];
  const mayStart = (text: string) => opensQuote(text, layout);
  const { quote } = layout.dialect;
  if (layout.multiLine === false || quote === '') return divideFile(file, context);
  const [mark] = encodeUtf8(quote);
  return divideFile(file, context, { lines: MOST_JOINED_LINES + 1, mark, mayStart });
}
