/** What becomes of records that do not fit their schema. */
import { SparkError } from '../../errors/spark-error.js';
import { corruptColumnOf, type ParseMode, parseModeOf } from '../../functions/records/malformed.js';
import { shownPath } from '../../errors/secrets.js';
import type { DataFile } from '../../syntax/table.js';
import { warn } from '../../platform/index.js';
import type { MalformedRecords, MorselScan, ReadContext } from '../format.js';
import type { Stretch } from './decode.js';
import { readLines } from './lines.js';

/** Counts the malformed records of one stretch, and acts on them as the parse mode says. */
export class MalformedTally {
  readonly mode: ParseMode;
  /** The position of the corrupt-record column among those that are read, or -1. */
  readonly corruptPosition: number;
  private count = 0;
  private first: Pick<MalformedRecords, 'line' | 'problem'> | undefined;

  constructor(
    private readonly scan: MorselScan<Stretch>,
    private readonly context: ReadContext,
  ) {
    const { schema, ordinals } = scan;
    this.mode = parseModeOf(context);
    const name = corruptColumnOf(context);
    this.corruptPosition = ordinals.findIndex((ordinal) => schema.fields[ordinal].name === name);
    if (this.corruptPosition >= 0 && ordinals.length === 1) throw onlyCorruptColumn(scan, name);
  }

  add(line: number, problem: string): void {
    this.count++;
    if (!this.first || line < this.first.line) this.first = { line, problem };
  }

  /** Comes before the rows so far are handed on. */
  async failIfStrict(): Promise<void> {
    const records = this.records();
    if (!records || this.mode !== 'FAILFAST') return;
    const line = await lineInFile(records, this.context);
    throw malformedRecord(records.file, line, records.problem);
  }

  /** A query that drops such records, or reads their text, already knows of them. */
  report(): void {
    const records = this.records();
    if (records && this.mode === 'PERMISSIVE' && this.corruptPosition < 0) {
      this.scan.onMalformed?.(records);
    }
  }

  private records(): MalformedRecords | undefined {
    const { file, part } = this.scan;
    return this.first && { ...this.first, file, from: part.start, count: this.count };
  }
}

export function malformedRecord({ path }: DataFile, line: number, problem: string): SparkError {
  return new SparkError(
    'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
    `Line ${line} of ${shownPath(path)} is malformed: ${problem}. ` +
      'To read on, set the option mode to PERMISSIVE or DROPMALFORMED.',
  );
}

export async function warnOfLosses(
  reports: readonly MalformedRecords[],
  context: ReadContext,
): Promise<void> {
  const [first] = reports;
  const count = reports.reduce((sum, report) => sum + report.count, 0);
  const place = `line ${await lineInFile(first, context)} of ${shownPath(first.file.path)}`;
  warn(
    `${count === 1 ? '1 malformed record was' : `${count} malformed records were`} cut or ` +
      `filled with NULLs. The first is ${place}: ${first.problem}. ` +
      'To stop at such a record, set the option mode to FAILFAST.',
  );
}

/** The lines before a stretch are counted only when one has to be named. */
async function lineInFile({ file, from, line }: MalformedRecords, context: ReadContext) {
  let count = line;
  if (from === 0) return count;
  for await (const lines of readLines(file, { start: 0, end: from }, context))
    count += lines.length;
  return count;
}

/** Whether a record is malformed depends on the other columns that are read, so Spark wants one. */
function onlyCorruptColumn({ file, schema }: MorselScan<Stretch>, name: string): SparkError {
  const hint =
    schema.fields.length > 1
      ? 'Select another column too, or cache the table first.'
      : 'No line of it could be parsed: check its format. If one record spans many lines, set the option multiLine to true.';
  return new SparkError(
    'UNSUPPORTED_FEATURE.QUERY_ONLY_CORRUPT_RECORD_COLUMN',
    `The query reads only \`${name}\` from ${shownPath(file.path)}. ${hint}`,
  );
}
