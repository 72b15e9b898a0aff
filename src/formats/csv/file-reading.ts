/** How each file of a table is read. That is decided once for a file, from that file alone. */
import type { DataFile } from '../../syntax/snapshot.js';
import type { Field } from '../../types/data-type.js';
import type { ReadContext } from '../format.js';
import { keyOfRemark, warnOfRemarks } from '../text/detection.js';
import { findLayout } from './find-layout.js';
import type { FoundLayout } from './layout.js';
import { type FoundSpellings, surveySpellings } from './spelling-survey.js';

export type FileReading = FoundLayout & FoundSpellings;

/** A CSV table's details. */
export interface CsvDetails {
  /** By path. Other files are looked at when they are read. */
  readonly readings: Readonly<Partial<Record<string, FileReading>>>;
  /** The record that the columns were taken from, if no schema was given. */
  readonly firstFields?: readonly (string | null)[];
  /** The keys of the remarks that the user has been warned of. */
  readonly remarked?: readonly string[];
}

/** A query may skip most files of a large table, so that opening it looks at no more. */
const MOST_OPENED_FILES = 32;

export function csvDetailsOf({ details }: ReadContext): CsvDetails {
  return (details as CsvDetails | undefined) ?? { readings: {} };
}

/** `fields` are the stored ones. */
export async function readingOf(
  file: DataFile,
  fields: readonly Field[],
  context: ReadContext,
): Promise<FileReading> {
  const { readings, firstFields } = csvDetailsOf(context);
  const known = readings[file.path];
  if (known) return known;
  // An inferred schema says nothing of a file's separator, unless it has only one column.
  const types = firstFields && fields.length > 1 ? undefined : fields.map(({ type }) => type);
  return withSpellings(file, await findLayout(file, types, context), fields, context);
}

export async function withSpellings(
  file: DataFile,
  { layout, remarks }: FoundLayout,
  fields: readonly Field[],
  context: ReadContext,
): Promise<FileReading> {
  const found = await surveySpellings(file, layout, fields, context);
  return { layout, spellings: found.spellings, remarks: [...remarks, ...found.remarks] };
}

/** Files in memory may share a name, and those are left out. */
export function readingsByPath(
  files: readonly DataFile[],
  readings: readonly (FileReading | undefined)[],
): CsvDetails['readings'] {
  const byPath = new Map<string, FileReading | undefined>();
  files.forEach(({ path }, at) => byPath.set(path, byPath.has(path) ? undefined : readings[at]));
  return Object.fromEntries([...byPath].filter(([, reading]) => reading));
}

/** Decides for the table's first files, and gives one warning for all that is known by then. */
export async function openFiles(
  files: readonly DataFile[],
  fields: readonly Field[],
  context: ReadContext,
): Promise<CsvDetails> {
  const { readings: known, firstFields } = csvDetailsOf(context);
  // A file that cannot be read fails the query that needs it. So does a pipe, whose size is 0.
  const readings = await Promise.all(
    files.map(async (file, at) =>
      at < MOST_OPENED_FILES && file.size > 0
        ? readingOf(file, fields, context).catch(() => undefined)
        : known[file.path],
    ),
  );
  const remarks = files.map((file, at) => ({ file, remarks: readings[at]?.remarks ?? [] }));
  warnOfRemarks(remarks);
  const remarked = new Set(remarks.flatMap((each) => each.remarks.map(keyOfRemark)));
  return { readings: readingsByPath(files, readings), firstFields, remarked: [...remarked] };
}
