import { SparkError } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import { type DataType, type Field, type StructType, typeSql } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { Batch } from '../../vector/batch.js';
import { batchOf } from '../../vector/build.js';
import type { MorselScan, ReadContext } from '../format.js';
import type { TextRecord } from './lines.js';

export type ParseMode = 'PERMISSIVE' | 'DROPMALFORMED' | 'FAILFAST';

export function parseModeOf({ options }: ReadContext): ParseMode {
  return options.choice('mode', ['PERMISSIVE', 'DROPMALFORMED', 'FAILFAST']) ?? 'PERMISSIVE';
}

/** The name of the column that receives the text of malformed records, if the schema has it. */
export function corruptColumnOf({ options, settings }: ReadContext): string {
  return (
    options.text('columnNameOfCorruptRecord') ??
    setting(settings, 'spark.sql.columnNameOfCorruptRecord')
  );
}

export function checkCorruptColumn({ fields }: StructType, context: ReadContext): void {
  const field = fields.find(({ name }) => name === corruptColumnOf(context));
  if (!field || field.type.kind === 'string') return;
  const message = `The column \`${field.name}\` holds malformed records, so it must be a STRING.`;
  throw new SparkError('INVALID_CORRUPT_RECORD_TYPE', message);
}

/** Whether a record is malformed depends on the other columns that are read, so Spark wants one. */
export function checkNotOnlyCorruptColumn(
  { file, schema, ordinals }: MorselScan,
  context: ReadContext,
): void {
  const name = corruptColumnOf(context);
  if (ordinals.length !== 1 || schema.fields[ordinals[0]].name !== name) return;
  const hint =
    schema.fields.length > 1
      ? 'Select another column too, or cache the table first.'
      : 'No line of it could be parsed: check its format. If one record spans many lines, set the option multiLine to true.';
  throw new SparkError(
    'UNSUPPORTED_FEATURE.QUERY_ONLY_CORRUPT_RECORD_COLUMN',
    `The query reads only \`${name}\` from ${file.path}. ${hint}`,
  );
}

export function describeMismatch(text: string, { name, type }: Field): string {
  const shown = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return `${shown} is not a valid ${typeSql(type)} for \`${name}\``;
}

export function malformedRecord(path: string, { line }: TextRecord, problem: string): SparkError {
  return new SparkError(
    'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
    `Line ${line} of ${path} is malformed: ${problem}. ` +
      'To read on, set the option mode to PERMISSIVE or DROPMALFORMED.',
  );
}

/** Gathers parsed rows into batches, and treats malformed ones as the parse mode says. */
export class RowCollector {
  private rows: Value[][] = [];
  private readonly path: string;
  private readonly types: readonly DataType[];
  private readonly mode: ParseMode;
  private readonly corruptPosition: number;

  constructor({ file, schema, ordinals }: MorselScan, context: ReadContext) {
    const fields = ordinals.map((ordinal) => schema.fields[ordinal]);
    this.path = file.path;
    this.types = fields.map(({ type }) => type);
    this.mode = parseModeOf(context);
    this.corruptPosition = fields.findIndex(({ name }) => name === corruptColumnOf(context));
  }

  /** A row with a `problem` has NULL for whatever could not be read. */
  add(row: Value[], record: TextRecord, problem: string | undefined): void {
    if (problem !== undefined) {
      if (this.mode === 'FAILFAST') throw malformedRecord(this.path, record, problem);
      if (this.mode === 'DROPMALFORMED') return;
    }
    if (this.corruptPosition >= 0) {
      row[this.corruptPosition] = problem === undefined ? null : record.text;
    }
    this.rows.push(row);
  }

  /** The rows added since the last call, if there are any. */
  *flush(): Generator<Batch> {
    const { rows } = this;
    this.rows = [];
    if (rows.length > 0) yield batchOf(this.types, rows);
  }
}
