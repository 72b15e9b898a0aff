/** What becomes of a record that does not fit its schema. */
import { SparkError } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import { type Field, type StructType, typeSql } from '../../types/data-type.js';
import type { RecordContext } from './options.js';

/** The first thing found wrong with a record. The rest of the record is still read. */
export interface Findings {
  problem?: string;
}

export type ParseMode = 'PERMISSIVE' | 'DROPMALFORMED' | 'FAILFAST';

export function parseModeOf({ options }: RecordContext): ParseMode {
  return options.choice('mode', ['PERMISSIVE', 'DROPMALFORMED', 'FAILFAST']) ?? 'PERMISSIVE';
}

/** The name of the column that receives the text of malformed records, if the schema has it. */
export function corruptColumnOf({ options, settings }: RecordContext): string {
  return (
    options.text('columnNameOfCorruptRecord') ??
    setting(settings, 'spark.sql.columnNameOfCorruptRecord')
  );
}

export function checkCorruptColumn({ fields }: StructType, context: RecordContext): void {
  const field = fields.find(({ name }) => name === corruptColumnOf(context));
  if (!field || field.type.kind === 'string') return;
  const message = `The column \`${field.name}\` holds malformed records, so it must be a STRING.`;
  throw new SparkError('INVALID_CORRUPT_RECORD_TYPE', message);
}

export function describeMismatch(text: string, { name, type }: Field): string {
  const shown = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return `${shown} is not a valid ${typeSql(type)} for \`${name}\``;
}
