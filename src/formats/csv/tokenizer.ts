import type { Dialect } from '../../functions/csv/dialect.js';
import { splitRecord } from '../../functions/csv/fields.js';
import { isBlank, type Line, type TextRecord } from '../text/lines.js';

/** How one file is laid out: what the options say, and else what the file shows. */
export interface Layout {
  readonly dialect: Dialect;
  /** Empty where there is none. */
  readonly comment: string;
  /** Whether quotes may hold line breaks. `undefined` allows those whose quotes pair up properly. */
  readonly multiLine: boolean | undefined;
  /** Inside quotes, the file's own line ending is read as a line feed, and any other stays. */
  readonly ownEnding: string | undefined;
  /** The lines above the table: a `sep=` line, or a title. */
  readonly preambleLines: number;
  readonly hasTitle?: boolean;
}

export interface CsvRecord extends TextRecord {
  /** `null` for an empty field that has no quotes. */
  readonly fields: readonly (string | null)[];
}

/** With `multiLine` unset, a quote that is still open after so many lines is taken for a slip. */
export const MOST_JOINED_LINES = 1000;

/** Turns lines into records, by all of Spark's rules. */
export class Tokenizer {
  /** The lines of a record whose quote is not closed yet. */
  private pending: Line[] = [];

  constructor(private readonly layout: Layout) {}

  /** Whether no record is waiting for more lines. */
  get isIdle(): boolean {
    return this.pending.length === 0;
  }

  /** The records that this line completes. */
  push(line: Line): CsvRecord[] {
    const records: CsvRecord[] = [];
    this.addLine(line, records);
    return records;
  }

  finish(): CsvRecord[] {
    const records: CsvRecord[] = [];
    while (this.pending.length > 0) {
      if (this.layout.multiLine) records.push(this.recordOf(this.takePending(true)));
      else this.abandonPending(records);
    }
    return records;
  }

  private addLine(line: Line, records: CsvRecord[]): void {
    if (this.pending.length > 0) {
      this.continueRecord(line, records);
    } else if (!this.isSkipped(line)) {
      const { fields, quoting } = splitRecord(line.text, this.layout.dialect);
      if (quoting === 'open' && this.layout.multiLine !== false) this.pending.push(line);
      else records.push({ text: line.text, line: line.line, fields });
    }
  }

  /** With `multiLine` unset, lines are joined only if their quotes then pair up properly. */
  private continueRecord(line: Line, records: CsvRecord[]): void {
    const { pending } = this;
    const { dialect, multiLine } = this.layout;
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
      ending === this.layout.ownEnding ? '\n' : ending,
    ]);
    return { text: (keepsLastEnding ? parts : parts.slice(0, -1)).join(''), line: lines[0].line };
  }

  private recordOf({ text, line }: TextRecord): CsvRecord {
    return { text, line, fields: splitRecord(text, this.layout.dialect).fields };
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
