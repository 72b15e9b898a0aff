/** Reads a file as an import says: for the dialog's preview, or for good. */
import type { DataFrame } from '../../../../src/dataframe/data-frame.js';
import { shownPath } from '../../../../src/errors/secrets.js';
import { optionsForName, whyUnreadable } from '../../../../src/formats/extensions.js';
import { nameOf } from '../../../../src/storage/path.js';
import { typeSql } from '../../../../src/types/data-type.js';
import { withSchema } from '../../imports/read-call.js';
import { disk, filesAt } from '../disk/disk.js';
import { fileSystem } from '../disk/file-system.js';
import type { Column, Import, Preview, ReadOptions } from '../protocol.js';
import { readRows, textRows } from '../results.js';
import { spark } from '../session.js';
import { checkFree } from '../tables.js';
import { gatheringWarnings, ignoreCancellation, taskOptions } from '../task.js';
import { importAt, makeView, storeNote } from './views.js';

const PREVIEW_ROWS = 50;
/** Formats whose files name no types. Finding them takes a pass over the file. */
const UNTYPED = new Set<unknown>(['csv', 'json', 'xlsx']);

/** Gives the way to take the files back. */
export function holdFiles({ path, files }: Pick<Import, 'path' | 'files'>): () => void {
  if (!files) return () => {};
  const modified = Date.now();
  return disk.hold(
    path,
    files.map(({ path, file }) => ({ path, blob: file, modified })),
  );
}

/** Those of the workbook, or of the first in a folder. */
export async function sheetsOf(source: Import): Promise<string[]> {
  const { sheetNamesOf } = await import('../../../../src/formats/xlsx/workbook.js');
  const takeBack = holdFiles(source);
  const [{ blob }] = await filesAt(source.path, disk).finally(takeBack);
  return sheetNamesOf(blob);
}

/** For `FROM 'path' WITH (options)`. An imported file is read as its view reads it. */
export async function openFile(path: string, given: ReadOptions): Promise<DataFrame> {
  const imported = importAt(fileSystem.resolve(path));
  const asImported = Object.keys(given).length === 0 ? imported?.settled : imported?.options;
  const options = { ...(asImported ?? optionsForName(nameOf(path))), ...given };
  if (options.format) return spark.read.load(path, options);
  throw unknownFormat(path);
}

function unknownFormat(path: string): Error {
  return new Error(`Cannot tell the format of ${shownPath(path)}: ${whyUnreadable(nameOf(path))}.`);
}

export async function previewOf(source: Import): Promise<Preview> {
  const takeBack = holdFiles(source);
  const { value, warnings } = await gatheringWarnings(async () => {
    const inferred = await inferredColumns(source);
    const frame = spark.read.load(source.path, settledOptions(source, inferred));
    const rows = textRows(await readRows(frame.limit(PREVIEW_ROWS)), 0, PREVIEW_ROWS);
    return { inferred, rows };
  }).finally(takeBack);
  return { ...value, warnings };
}

export async function load(source: Import): Promise<string[]> {
  const { name, path, options, types } = source;
  if (importAt(path)?.name.toLowerCase() !== name.toLowerCase()) await checkFree(name);
  const takeBack = holdFiles(source);
  try {
    const { value: note, warnings } = await gatheringWarnings(async () => {
      const inferred = await inferredColumns(source);
      const settled = settledOptions(source, inferred);
      // Inference stops once all columns are text, and bad bytes may come later.
      const isAllText =
        UNTYPED.has(options.format) && inferred.every(({ type }) => type === 'STRING');
      const frame = spark.read.load(path, settled);
      await (isAllText ? frame.count(taskOptions()) : readRows(frame.limit(1)));
      return { name, path, options, types, settled };
    });
    await storeNote(note);
    ignoreCancellation();
    await gatheringWarnings(() => makeView(note));
    return warnings;
  } catch (error) {
    takeBack();
    throw error;
  }
}

async function inferredColumns({ path, options }: Import): Promise<Column[]> {
  const shown = path.slice(1);
  if (!options.format) throw unknownFormat(shown);
  const { fields } = await spark.read.load(path, options).analyze(taskOptions());
  if (fields.length === 1 && fields[0].name === '_corrupt_record') {
    throw new Error(`Cannot read ${shown}: it holds no JSON objects.`);
  }
  return fields.map(({ name, type }) => ({ name, type: typeSql(type) }));
}

function settledOptions(source: Import, inferred: readonly Column[]): ReadOptions {
  const needsSchema = UNTYPED.has(source.options.format) || source.types.length > 0;
  return needsSchema ? withSchema(source, inferred) : source.options;
}
