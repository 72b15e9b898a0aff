import type { Dialect } from '../../functions/csv/dialect.js';
import { splitRecord } from '../../functions/csv/fields.js';
import { isBlank, type Line, type TextRecord } from '../text/lines.js';
import type { CsvLayout } from './layout.js';
import { splitRegularLines } from './regular-lines.js';

export interface CsvRecord extends TextRecord {
  /** `null` for an empty field that has no quotes. */
  readonly fields: readonly (string | null)[];
  readonly lineCount: number;
  /** The dialect in which its quotes pair up, if they do in any. */
  readonly dialect: Dialect | undefined;
}

/** A record whose quote is not closed yet. */
interface OpenRecord {
  readonly lines: Line[];
  /** The position among the dialects of the one being tried, or their number for the last resort. */
  readonly attempt: number;
}

/** With `multiLine` unset, a quote that is still open after so many lines is taken for a slip. */
export const MOST_JOINED_LINES = 1000;

/**
 * Turns lines into records. A record is read in the first of the layout's dialects in which its
 * quotes pair up. The last resort is Spark's reading of stray quotes, in the layout's own dialect.
 */
export class Tokenizer {
  private readonly dialects: readonly Dialect[];
  private open: OpenRecord | undefined;
  private records: CsvRecord[] = [];

  constructor(private readonly layout: CsvLayout) {
    this.dialects = dialectsOf(layout);
  }

  /** Whether no record is waiting for more lines. */
  get isIdle(): boolean {
    return this.open === undefined;
  }

  /** The records that these lines complete. */
  push(lines: readonly Line[]): CsvRecord[] {
    const { dialect } = this.layout;
    const texts = lines.map(({ text }) => text);
    const split = splitRegularLines(texts, dialect);
    lines.forEach((line, at) => {
      const fields = split.at(at);
      if (!fields || this.open || this.isSkipped(line)) this.addLine(line);
      else this.records.push({ text: line.text, line: line.line, fields, lineCount: 1, dialect });
    });
    return this.records.splice(0);
  }

  finish(): CsvRecord[] {
    while (this.open) {
      if (this.open.attempt < this.dialects.length) this.retry(this.open);
      else this.close(this.open, true);
    }
    return this.records.splice(0);
  }

  private addLine(line: Line): void {
    if (this.open) this.continueRecord(this.open, line);
    else if (!this.isSkipped(line)) this.startRecord(line, 0);
  }

  private startRecord(line: Line, attempt: number): void {
    const { multiLine } = this.layout;
    const dialect = this.dialects.at(attempt);
    const { fields, isOpen, hasStray } = splitRecord(line.text, dialect ?? this.layout.dialect);
    if (dialect && (hasStray || (isOpen && multiLine === false))) {
      this.startRecord(line, attempt + 1);
    } else if (isOpen && (dialect || multiLine)) {
      this.open = { lines: [line], attempt };
    } else {
      this.records.push({ text: line.text, line: line.line, fields, lineCount: 1, dialect });
    }
  }

  private continueRecord(open: OpenRecord, line: Line): void {
    const { dialect: own, multiLine } = this.layout;
    const dialect = this.dialects.at(open.attempt);
    open.lines.push(line);
    const { isOpen, hasStray } = splitRecord(own.quote + line.text, dialect ?? own);
    const isTooLong = !multiLine && open.lines.length > MOST_JOINED_LINES;
    if (dialect && (hasStray || isTooLong)) this.retry(open);
    else if (!isOpen) this.close(open, false);
  }

  private retry({ lines, attempt }: OpenRecord): void {
    this.open = undefined;
    this.startRecord(lines[0], attempt + 1);
    for (const line of lines.slice(1)) this.addLine(line);
  }

  private close({ lines, attempt }: OpenRecord, keepsLastEnding: boolean): void {
    this.open = undefined;
    const { ownEnding } = this.layout;
    const parts = lines.flatMap(({ text, ending }) => [text, ending === ownEnding ? '\n' : ending]);
    const text = (keepsLastEnding ? parts : parts.slice(0, -1)).join('');
    const dialect = this.dialects.at(attempt);
    const { fields } = splitRecord(text, dialect ?? this.layout.dialect);
    this.records.push({ text, line: lines[0].line, fields, lineCount: lines.length, dialect });
  }

  private isSkipped(line: TextRecord): boolean {
    const { separator, trimsStart } = this.layout.dialect;
    // With `multiLine`, white space alone is a row, unless trimming leaves nothing of it.
    const isEmpty = this.layout.multiLine
      ? line.text === '' || (trimsStart && isBlank(line) && !line.text.includes(separator))
      : isBlank(line);
    return isEmpty || (this.layout.comment !== '' && line.text.startsWith(this.layout.comment));
  }
}

/** Quotes are escaped by a backslash, as Spark writes them, or doubled, as most programs do. */
export function withOtherEscape(dialect: Dialect): Dialect {
  const doublesQuotes = !dialect.doublesQuotes;
  return { ...dialect, doublesQuotes, escape: doublesQuotes ? '' : '\\' };
}

export function dialectsOf({ dialect, detectsEscape }: CsvLayout): Dialect[] {
  return detectsEscape ? [dialect, withOtherEscape(dialect)] : [dialect];
}

/** The records of a file's first lines. One that the sample cuts short is split line by line. */
export function sampleRecords(lines: readonly Line[], layout: CsvLayout): CsvRecord[] {
  const tokenizer = new Tokenizer(layout);
  return [...tokenizer.push(lines.slice(layout.preambleLines)), ...tokenizer.finish()];
}
