/** What becomes of records that do not fit their schema, and what a scan has to tell the user. */
import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import { corruptColumnOf, type ParseMode, parseModeOf } from '../../functions/records/malformed.js';
import { warn } from '../../platform/index.js';
import type { DataFile } from '../../syntax/snapshot.js';
import type { MalformedRecords, MorselScan, ReadContext } from '../format.js';
import type { Stretch } from './bytes.js';
import { keyOfRemark, type Remark, warnOfRemarks } from './detection.js';
import { readLines } from './lines.js';

/** A report with a remark counts no records. */
interface ScanReport extends MalformedRecords {
  readonly remark?: Remark;
}

/** Counts the malformed records of one stretch, and acts on them as the parse mode says. */
export class MalformedTally {
  readonly mode: ParseMode;
  /** The position of the corrupt-record column among those that are read, or -1. */
  readonly corruptPosition: number;
  private count = 0;
  private first: Pick<MalformedRecords, 'line' | 'problem'> | undefined;
  private readonly remarked: Set<string>;

  /** `remarked` has the keys of the remarks that were made when the table was opened. */
  constructor(
    private readonly scan: MorselScan<Stretch>,
    private readonly context: ReadContext,
    remarked: readonly string[] = [],
  ) {
    const { schema, ordinals } = scan;
    this.remarked = new Set(remarked);
    this.mode = parseModeOf(context);
    const name = corruptColumnOf(context);
    this.corruptPosition = ordinals.findIndex((ordinal) => schema.fields[ordinal].name === name);
    if (this.readsOnlyCorrupt && schema.fields.length > 1) {
      throw this.onlyCorruptColumn('Select another column too, or cache the table first.');
    }
  }

  add(line: number, problem: string): void {
    this.count++;
    if (!this.first || line < this.first.line) this.first = { line, problem };
  }

  readonly remark = (remark: Remark): void => {
    if (this.remarked.has(keyOfRemark(remark))) return;
    this.remarked.add(keyOfRemark(remark));
    this.send({ line: 0, problem: '' }, 0, remark);
  };

  /** Comes before each batch is handed on, because the query may ask for no other. */
  async settle(): Promise<void> {
    const { first, count, scan } = this;
    if (!first) return;
    [this.first, this.count] = [undefined, 0];
    if (this.mode === 'FAILFAST' || this.readsOnlyCorrupt) {
      const place = { file: scan.file, from: scan.part.start, line: first.line };
      const line = await lineInFile(place, this.context);
      if (!this.readsOnlyCorrupt) throw malformedRecord(scan.file, line, first.problem);
      throw this.onlyCorruptColumn(
        `No record of it could be parsed, starting at line ${line} (${first.problem}): check ` +
          'its format. If one record spans many lines, set the option multiLine to true.',
      );
    }
    // A query that drops such records, or reads their text, already knows of them.
    if (this.mode === 'PERMISSIVE' && this.corruptPosition < 0) this.send(first, count);
  }

  private get readsOnlyCorrupt(): boolean {
    return this.corruptPosition >= 0 && this.scan.ordinals.length === 1;
  }

  private send(first: Pick<ScanReport, 'line' | 'problem'>, count: number, remark?: Remark): void {
    const { file, part, onMalformed } = this.scan;
    const report: ScanReport = { ...first, file, from: part.start, count, remark };
    onMalformed?.(report);
  }

  /** Whether a record is malformed depends on the other columns that are read, so Spark wants one. */
  private onlyCorruptColumn(hint: string): SparkError {
    const path = shownPath(this.scan.file.path);
    return new SparkError(
      'UNSUPPORTED_FEATURE.QUERY_ONLY_CORRUPT_RECORD_COLUMN',
      `The query reads only \`${corruptColumnOf(this.context)}\` from ${path}. ${hint}`,
    );
  }
}

export function malformedRecord({ path }: DataFile, line: number, problem: string): SparkError {
  return new SparkError(
    'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
    `Line ${line} of ${shownPath(path)} is malformed: ${problem}. ` +
      'FAILFAST detects nothing, so check options such as multiLine. ' +
      'To read on, set the option mode to PERMISSIVE or DROPMALFORMED.',
  );
}

/** One warning for all that a scan remarked on, and one for all its malformed records. */
export async function warnOfLosses(
  reports: readonly ScanReport[],
  context: ReadContext,
): Promise<void> {
  warnOfRemarks(reports.map(({ file, remark }) => ({ file, remarks: remark ? [remark] : [] })));
  const first = reports.find(({ count }) => count > 0);
  if (!first) return;
  const count = reports.reduce((sum, report) => sum + report.count, 0);
  const place = `line ${await lineInFile(first, context)} of ${shownPath(first.file.path)}`;
  warn(
    `${count === 1 ? '1 malformed record was' : `${count} malformed records were`} cut or ` +
      `filled with NULLs. The first is ${place}: ${first.problem}. ` +
      'To stop at such a record, set the option mode to FAILFAST.',
  );
}

/** The lines before a stretch are counted only when one has to be named. */
export async function lineInFile(
  { file, from, line }: Pick<MalformedRecords, 'file' | 'from' | 'line'>,
  context: ReadContext,
): Promise<number> {
  let count = line;
  if (from === 0) return count;
  for await (const lines of readLines(file, { start: 0, end: from }, context))
    count += lines.length;
  return count;
}
