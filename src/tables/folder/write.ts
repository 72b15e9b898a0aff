/** Writing rows to a folder: `part-…` files, in `key=value` folders where there are partitions. */
import { throwIfCancelled } from '../../errors/cancelled.js';
import { shownPath } from '../../errors/secrets.js';
import { internalError, SparkError } from '../../errors/spark-error.js';
import { contextOf } from '../../formats/context.js';
import type { Format } from '../../formats/format.js';
import { checkNames } from '../../formats/schema.js';
import type { Change, Transaction } from '../../logical/table.js';
import type { FileStatus } from '../../platform/file-system.js';
import { setting, type Settings } from '../../settings/settings.js';
import type { Files } from '../../storage/files.js';
import { parentOf } from '../../storage/path.js';
import type { SaveMode } from '../../syntax/statement.js';
import { pathsOf, type TableAddress } from '../address.js';
import { PartFiles } from '../files/part-files.js';
import { writing } from '../files/write-failure.js';
import { type CommitPlan, FolderCommit } from './commit.js';
import { isUnborn } from './listing.js';
import { Partitioning } from './partitioning.js';
import { checkOutsideTables, checkOverwritable } from './protected.js';
import { restoreSetAside } from './recovery.js';
import { findReplaced, type OverwriteScope } from './replaced.js';

export interface FolderWrite {
  readonly format: Format<unknown>;
  readonly address: TableAddress;
  readonly change: Change;
  readonly settings: Settings;
  readonly signal?: AbortSignal;
}

export async function beginFolderWrite(write: FolderWrite): Promise<Transaction | undefined> {
  const { format, address, change, settings, signal } = write;
  const context = contextOf(address.options, settings);
  const { options, files } = context;
  const folder = files.resolve(checkedPath(write));
  const partitioning = new Partitioning(change.schema, change.partitionedBy, context);
  if (!format.writer) throw internalError(`The ${address.format} format has no writer.`);
  const writer = await format.writer(partitioning.fileSchema, context);
  const limit =
    options.integer('maxRecordsPerFile') ?? setting(settings, 'spark.sql.files.maxRecordsPerFile');

  const commit = await writing(folder, async () => {
    const plan = await planCommit(folder, write, partitioning, files);
    return plan && FolderCommit.begin(plan, files);
  });
  if (!commit) return undefined;
  const mostRows = limit > 0 ? limit : Infinity;
  const parts = new PartFiles({ folder: commit.staging, id: commit.id, writer, mostRows }, files);
  const abort = async () => {
    await parts.abort();
    await commit.abort(parts.written);
  };
  return {
    write: (batches) =>
      writing(folder, async () => {
        for await (const [partition, rows] of partitioning.split(batches)) {
          throwIfCancelled(signal);
          await parts.add(partition, rows);
        }
        if (parts.written.length + change.partitionedBy.length === 0) await parts.addEmptyFile();
        await parts.finish();
      }),
    async commit() {
      if (await writing(folder, () => commit.commit(parts.written))) return;
      if (change.mode !== 'ignore') throw alreadyExists(folder, change.mode);
      await abort();
    },
    abort,
  };
}

function checkedPath({ address, change: { schema }, settings }: FolderWrite): string {
  const [path] = pathsOf(address);
  if (path === undefined) throw new SparkError('INVALID_ARGUMENT', 'Give the path to write to.');
  if (schema.fields.length === 0) {
    const message = 'A table with no columns cannot be written.';
    throw new SparkError('EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE', message);
  }
  checkNames(schema, shownPath(path), settings);
  return path;
}

/** Nothing, where the mode says to leave the folder alone. */
async function planCommit(
  folder: string,
  { change, settings, signal }: FolderWrite,
  partitioning: Partitioning,
  files: Files,
): Promise<CommitPlan | undefined> {
  const { mode } = change;
  await restoreSetAside(folder, files);
  const found = await files.status(folder);
  const isTaken = async (entry: FileStatus | undefined) =>
    entry !== undefined && !(entry.isFolder && (await isUnborn(folder, files)));
  const mayExist = mode === 'overwrite' || (mode === 'append' && found?.isFolder);
  if (!mayExist && (await isTaken(found))) {
    if (mode === 'ignore') return undefined;
    throw alreadyExists(folder, mode);
  }
  await checkOutsideTables(folder, files);
  const plan = { folder, found, signal, replacesAll: false };
  if (mode === 'append') return plan;
  if (mode !== 'overwrite') {
    // Of two writers who both found nothing there, only the first may commit.
    const findRemovals = async () =>
      (await isTaken(await files.status(folder))) ? undefined : { removed: [], emptied: [] };
    return { ...plan, findRemovals };
  }
  await checkOverwritable(folder, files, settings);
  return {
    ...plan,
    replacesAll: !change.partitions,
    findRemovals: (written) =>
      findReplaced(folder, written, scopeOf(change, written, partitioning), files),
  };
}

function scopeOf(
  { partitions }: Change,
  written: readonly string[],
  partitioning: Partitioning,
): OverwriteScope {
  if (!partitions) return () => true;
  if (partitions === 'written') {
    const folders = new Set(written.map(parentOf));
    return (names) => folders.has(names.join('/'));
  }
  const wanted = [...partitions].map(([column, value]) => partitioning.folderName(column, value));
  return (names) => wanted.every((name) => names.includes(name));
}

function alreadyExists(folder: string, mode: SaveMode): SparkError {
  const hint =
    mode === 'append'
      ? 'It is a file, and rows are appended to folders.'
      : "To replace it, use mode('overwrite').";
  return new SparkError('PATH_ALREADY_EXISTS', `${shownPath(folder)} already exists. ${hint}`);
}
