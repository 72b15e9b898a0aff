import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';
import type { DataFile, Options } from '../../syntax/table.js';
import { setting, type Settings } from '../../settings/settings.js';
import type { StructType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { Batch } from '../../vector/batch.js';
import { contextOf } from '../../formats/context.js';
import type { FileWriter, ReadContext, SaveMode } from '../../formats/format.js';
import { loadFormat } from '../sources.js';
import { checkNames } from '../../formats/schema.js';
import { joinPath, parentOf } from '../../storage/path.js';
import { PartFiles } from './part-files.js';
import { Partitioning } from './partitioning.js';
import { changeFolder, type Replaces, restoreSetAside, swapFolder } from './transaction.js';
import type { Transaction } from './transaction.js';

export interface WriteRequest {
  readonly format: string;
  /** The folder. Without it, the option `path` names it. */
  readonly path?: string;
  readonly mode: SaveMode;
  readonly options: Options;
  readonly schema: StructType;
  readonly partitionBy: readonly string[];
  /**
   * What an overwrite replaces: all, the partitions that get rows, or those with the given values.
   * Without it, `partitionOverwriteMode` chooses between the first two.
   */
  readonly replaces?: 'all' | 'written' | ReadonlyMap<string, Value>;
}

/**
 * Writes rows as Spark lays them out, and gives the new files. Nothing changes until the last row
 * is written, so the rows may come from the folder that they replace.
 */
export async function writeTable(
  request: WriteRequest,
  batches: AsyncIterable<Batch>,
  settings: Settings,
): Promise<DataFile[]> {
  const { schema, mode } = request;
  const format = await loadFormat(request.format);
  const context = contextOf(request.options, settings);
  if (format.kind === 'external') {
    await format.write(schema, batches, mode, context);
    return [];
  }
  if (!format.writer) throw notImplemented(`writing the ${request.format} format`);
  const path = request.path ?? context.options.text('path');
  if (path === undefined) throw new SparkError('INVALID_ARGUMENT', 'Give the path to write to.');
  if (schema.fields.length === 0) {
    const message = 'A table with no columns cannot be written.';
    throw new SparkError('EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE', message);
  }
  checkNames(schema, shownPath(path), settings);
  const partitioning = new Partitioning(schema, request.partitionBy, context);
  const writer = await format.writer(partitioning.fileSchema, context);
  const folder = context.files.resolve(path);
  try {
    if (!(await shouldWrite(folder, mode, context))) return [];
    return await writeFolder({ ...request, folder, writer, partitioning }, batches, context);
  } catch (cause) {
    if (cause instanceof SparkError || !isSystemFailure(cause)) throw cause;
    const message = `Cannot write ${shownPath(folder)}: ${cause.message}.`;
    throw new SparkError('TASK_WRITE_FAILED', message, { cause });
  }
}

interface Job extends WriteRequest {
  readonly folder: string;
  readonly writer: FileWriter;
  readonly partitioning: Partitioning;
}

/** As opposed to an abort or a bug, which pass through as they are. */
function isSystemFailure(error: unknown): error is Error {
  return error instanceof Error && error.name === 'Error';
}

async function shouldWrite(folder: string, mode: SaveMode, { files }: ReadContext) {
  await restoreSetAside(folder, files);
  const found = await files.status(folder);
  if (!found || mode === 'overwrite' || (mode === 'append' && found.isFolder)) return true;
  if (mode === 'ignore') return false;
  const hint =
    mode === 'append'
      ? 'It is a file, and rows are appended to folders.'
      : "To replace it, use mode('overwrite').";
  throw new SparkError('PATH_ALREADY_EXISTS', `${shownPath(folder)} already exists. ${hint}`);
}

async function writeFolder(
  job: Job,
  batches: AsyncIterable<Batch>,
  context: ReadContext,
): Promise<DataFile[]> {
  const { options, settings, files } = context;
  const limit =
    options.integer('maxRecordsPerFile') ?? setting(settings, 'spark.sql.files.maxRecordsPerFile');
  const id = crypto.randomUUID();
  const transaction = await begin(job, id, context);
  const parts = new PartFiles(
    { folder: transaction.staging, id, writer: job.writer, mostRows: limit > 0 ? limit : Infinity },
    files,
  );
  try {
    for await (const [partition, rows] of job.partitioning.split(batches)) {
      await parts.add(partition, rows);
    }
    if (parts.written.length === 0 && job.partitionBy.length === 0) await parts.addEmptyFile();
    await parts.finish();
    await transaction.commit(parts.written);
  } catch (error) {
    await parts.abort();
    // What a failed cleanup leaves is hidden from readers, and the first failure says more.
    await transaction.abort().catch(() => undefined);
    throw error;
  }
  const written = parts.written.map((path) => files.status(joinPath(job.folder, path)));
  return (await Promise.all(written))
    .filter((status) => status !== undefined)
    .map(({ path, size, modified }) => ({ path, size, modified }));
}

async function begin(job: Job, id: string, context: ReadContext): Promise<Transaction> {
  const { folder, mode } = job;
  const { files } = context;
  const replaces = mode === 'overwrite' ? scopeOf(job, context) : undefined;
  const isWhole = mode !== 'append' && (replaces?.([], []) ?? true);
  return isWhole && (await files.isReplaceable(folder))
    ? swapFolder(folder, id, mode === 'overwrite', files)
    : changeFolder(folder, id, replaces, files);
}

function scopeOf(job: Job, { options, settings }: ReadContext): Replaces {
  const overwriteMode =
    options.choice('partitionOverwriteMode', ['STATIC', 'DYNAMIC']) ??
    setting(settings, 'spark.sql.sources.partitionOverwriteMode');
  const scope = job.replaces ?? (overwriteMode === 'DYNAMIC' ? 'written' : 'all');
  if (scope === 'all' || job.partitionBy.length === 0) return () => true;
  if (scope === 'written') {
    return (names, written) => written.some((path) => parentOf(path) === names.join('/'));
  }
  const wanted = [...scope].map(([column, value]) => job.partitioning.folderName(column, value));
  return (names) => wanted.every((name) => names.includes(name));
}
