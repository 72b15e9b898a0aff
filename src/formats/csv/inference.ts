import { nullFilter } from '../../functions/csv/reading.js';
import { foldName } from '../../settings/settings.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { type Field, STRING, structType, VOID } from '../../types/data-type.js';
import type { Inferred, ReadContext } from '../format.js';
import { reading } from '../read-failure.js';
import { TypeSurvey } from './column-types.js';
import {
  type CsvDetails,
  type FileReading,
  readingOf,
  readingsByPath,
  withSpellings,
} from './file-reading.js';
import { findLayout } from './find-layout.js';
import type { FoundLayout } from './layout.js';
import { firstRecordOf } from './records.js';
import type { CsvRecord } from './tokenizer.js';

/** The table's first record, and the file that has it. */
interface Start extends FoundLayout {
  readonly file: DataFile;
  readonly record: CsvRecord;
}

/** The first record gives the columns. With `inferSchema`, every record has a say in the types. */
export async function inferCsvSchema(
  files: readonly DataFile[],
  context: ReadContext,
): Promise<Inferred | undefined> {
  const start = await startOf(files, context);
  if (!start) return undefined;
  const { options } = context;
  const infersTypes = options.flag('inferSchema') ?? options.flag('autoDetect') ?? false;
  const type = infersTypes ? VOID : STRING;
  const fields = columnNames(start, context).map((name): Field => ({ name, type, nullable: true }));
  const survey = new TypeSurvey(start.record, files, context);
  const readings: (FileReading | undefined)[] = [];
  const details: CsvDetails = { readings: {}, firstFields: start.record.fields };
  for (const [at, file] of files.entries()) {
    if (!infersTypes && file !== start.file) continue;
    await reading(file.path, async () => {
      const found = await (file === start.file
        ? withSpellings(file, start, fields, context)
        : readingOf(file, fields, { ...context, details }));
      readings[at] = found;
      if (infersTypes) await survey.addFile(file, found);
    });
  }
  const types = await survey.finish();
  const typeAt = (at: number) => (types[at].kind === 'void' ? STRING : types[at]);
  return {
    ...structType(fields.map((field, at) => ({ ...field, type: typeAt(at) }))),
    details: { ...details, readings: readingsByPath(files, readings) },
  };
}

async function startOf(
  files: readonly DataFile[],
  context: ReadContext,
): Promise<Start | undefined> {
  for (const file of files) {
    const found = await reading(file.path, () => findLayout(file, undefined, context));
    const record = await reading(file.path, () => firstRecordOf(file, found.layout, context));
    if (record) return { ...found, file, record };
  }
  return undefined;
}

/** A column with no name is `_c` and its position. Names that repeat get their positions too. */
function columnNames({ record, layout }: Start, context: ReadContext): string[] {
  const trims = context.options.flag('autoDetect') ?? false;
  const names = record.fields
    .map(nullFilter(context))
    .map((name) => (layout.hasHeader ? (name ?? '') : ''))
    .map((name) => (trims ? name.trim() : name));
  const folded = names.map((name) => foldName(name, context.settings));
  return names.map((name, at) => {
    if (name === '') return `_c${at}`;
    return folded.indexOf(folded[at]) === folded.lastIndexOf(folded[at]) ? name : `${name}${at}`;
  });
}
