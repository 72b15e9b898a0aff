import Papa from 'papaparse';
import type { OptionReader } from '../options.js';
import { isBlank, type Line, type TextRecord } from '../text/lines.js';
import type { Dialect } from './dialect.js';
import { splitRecord } from './fields.js';

export interface CsvRecord extends TextRecord {
  /** `null` for an empty field that has no quotes. */
  readonly fields: readonly (string | null)[];
}

/** With `multiLine` unset, a quote that is still open after so many lines is taken for a slip. */
const MOST_JOINED_LINES = 1000;

/**
 * Turns lines into records. Papa Parse splits those without quotes. It knows neither Spark's
 * escapes nor `""` from an empty field, and lets one stray quote swallow the rows that follow.
 */
export class Tokenizer {
  /** The lines of a record whose quote is not closed yet. */
  private pending: Line[] = [];
  private readonly multiLine: boolean | undefined;
  private readonly comment: string;
  /** Inside quotes, the file's own line ending is read as a line feed, and any other stays. */
  private readonly ownEnding: string | undefined;

  constructor(
    private readonly dialect: Dialect,
    options: OptionReader,
    firstEnding: string,
  ) {
    this.ownEnding = options.text('lineSep') === undefined ? firstEnding : undefined;
    this.multiLine = options.flag('multiLine');
    this.comment = options.character('comment') ?? '';
  }

  push(lines: readonly Line[]): CsvRecord[] {
    const plain = this.pending.length === 0 ? this.splitPlain(lines) : undefined;
    if (plain) return plain;
    const records: CsvRecord[] = [];
    for (const line of lines) this.addLine(line, records);
    return records;
  }

  finish(): CsvRecord[] {
    const records: CsvRecord[] = [];
    while (this.pending.length > 0) {
      if (this.multiLine) records.push(this.recordOf(this.takePending(true)));
      else this.abandonPending(records);
    }
    return records;
  }

  private splitPlain(lines: readonly TextRecord[]): CsvRecord[] | undefined {
    const { separator, quote, trimsStart, trimsEnd } = this.dialect;
    if (trimsStart || trimsEnd || Papa.BAD_DELIMITERS.includes(separator)) return undefined;
    if (quote !== '' && lines.some(({ text }) => text.includes(quote))) return undefined;
    const kept = lines.filter((line) => !this.isSkipped(line));
    // Papa Parse would drop a U+FEFF that starts its input.
    if (kept[0]?.text.startsWith('\ufeff')) return undefined;
    const { data } = Papa.parse<string[]>(kept.map(({ text }) => text).join('\n'), {
      delimiter: separator,
      newline: '\n',
      fastMode: true,
    });
    // With a `lineSep` of another kind, a line feed is ordinary text.
    if (data.length !== kept.length) return undefined;
    return kept.map(({ text, line }, at) => ({ text, line, fields: data[at].map(nullIfEmpty) }));
  }

  private addLine(line: Line, records: CsvRecord[]): void {
    if (this.pending.length > 0) {
      this.continueRecord(line, records);
    } else if (!this.isSkipped(line)) {
      const { fields, quoting } = splitRecord(line.text, this.dialect);
      if (quoting === 'open' && this.multiLine !== false) this.pending.push(line);
      else records.push({ text: line.text, line: line.line, fields });
    }
  }

  /** With `multiLine` unset, lines are joined only if their quotes then pair up properly. */
  private continueRecord(line: Line, records: CsvRecord[]): void {
    const { pending, dialect, multiLine } = this;
    pending.push(line);
    const { quoting } = splitRecord(dialect.quote + line.text, dialect);
    if (!multiLine && (quoting === 'stray' || pending.length > MOST_JOINED_LINES)) {
      this.abandonPending(records);
    } else if (quoting !== 'open') {
      records.push(this.recordOf(this.takePending(false)));
    }
  }

  /** Ends the first pending line where it ends, as Spark does, and reads the others afresh. */
  private abandonPending(records: CsvRecord[]): void {
    const [first, ...rest] = this.pending.splice(0);
    records.push(this.recordOf(first));
    for (const line of rest) this.addLine(line, records);
  }

  private takePending(keepsLastEnding: boolean): TextRecord {
    const lines = this.pending.splice(0);
    const parts = lines.flatMap(({ text, ending }) => [
      text,
      ending === this.ownEnding ? '\n' : ending,
    ]);
    return { text: (keepsLastEnding ? parts : parts.slice(0, -1)).join(''), line: lines[0].line };
  }

  private recordOf({ text, line }: TextRecord): CsvRecord {
    return { text, line, fields: splitRecord(text, this.dialect).fields };
  }

  private isSkipped(line: TextRecord): boolean {
    const { separator, trimsStart } = this.dialect;
    // With `multiLine`, white space alone is a row, unless trimming leaves nothing of it.
    const isEmpty = this.multiLine
      ? line.text === '' || (trimsStart && isBlank(line) && !line.text.includes(separator))
      : isBlank(line);
    return isEmpty || (this.comment !== '' && line.text.startsWith(this.comment));
  }
}

function nullIfEmpty(field: string): string | null {
  return field === '' ? null : field;
}
