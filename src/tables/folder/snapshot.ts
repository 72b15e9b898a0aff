/** Lists the files that a read names, and finds their schema. */
import { SparkError } from '../../errors/spark-error.js';
import { contextOf } from '../../formats/context.js';
import type { Format, ReadContext } from '../../formats/format.js';
import { isIgnored } from '../../formats/read-failure.js';
import { checkNames, nullableStruct } from '../../formats/schema.js';
import { workersForThreads } from '../../platform/workers.js';
import { foldName, setting, type Settings } from '../../settings/settings.js';
import type { DataFile, Snapshot } from '../../syntax/snapshot.js';
import { type Field, structType, type StructType } from '../../types/data-type.js';
import { pathsOf, shownPaths, type TableAddress } from '../address.js';
import { type FileLayout, fileSnapshot } from '../files/snapshot.js';
import { listRoots } from './listing.js';
import { discoverPartitions } from './partitions.js';

export async function folderSnapshot(
  format: Format<unknown>,
  address: TableAddress,
  settings: Settings,
): Promise<Snapshot> {
  const context = contextOf(address.options, settings);
  context.options.refuse({ paths: [], ignoreInvalidPartitionPaths: ['false'] });
  format.checkOptions?.(context);
  const inMemory = (address.contents ?? []).map(fileInMemory);
  const name = shownPaths([...pathsOf(address), ...inMemory.map(({ path }) => path)]);
  const layout = await discoverLayout(format, pathsOf(address), inMemory, address.schema, context);
  if (!layout) throw noSchema(address.format, name);
  checkNames(layout.schema, name, settings);
  startWorkersFor(layout.files, settings);
  const { files, result } = await onReadable(layout.files, context, (some) =>
    format.inspect(some, layout.fileSchema, { ...context, details: layout.details }),
  );
  const details = result.details ?? layout.details;
  return fileSnapshot(name, address, { ...layout, files }, { ...result, details });
}

/** A thread takes as long to start as this much takes to read. */
const BYTES_WORTH_A_THREAD = 2 ** 23;

/** They start while the query is planned, so that its first scan finds them ready. */
function startWorkersFor(files: readonly DataFile[], settings: Settings): void {
  const size = files.reduce((total, file) => total + file.size, 0);
  workersForThreads(
    Math.min(setting(settings, 'kindling.threads'), 1 + Math.floor(size / BYTES_WORTH_A_THREAD)),
  );
}

function fileInMemory(contents: Blob, index: number): DataFile {
  const name = 'name' in contents ? String(contents.name) : `bytes ${index + 1}`;
  return { path: `memory:${name}`, size: contents.size, contents };
}

/** Partition columns come last, but one that inference also finds in the files keeps its place. */
async function discoverLayout(
  format: Format<unknown>,
  paths: readonly string[],
  inMemory: readonly DataFile[],
  given: StructType | undefined,
  context: ReadContext,
): Promise<(FileLayout & { readonly details?: unknown }) | undefined> {
  const found = discoverPartitions(await listRoots(paths, context), given, context);
  const { fields: columns } = nullableStruct(structType(found.columns));
  const blank = { partition: columns.map(() => null) };
  const files = [...found.files, ...inMemory.map((file) => ({ ...file, ...blank }))];
  const fold = ({ name }: Field) => foldName(name, context.settings);
  const partitionFor = (field: Field) => columns.find((column) => fold(column) === fold(field));

  const inferred = given
    ? undefined
    : (await onReadable(files, context, (some) => format.inferSchema(some, context))).result;
  const stored = given?.fields.filter((field) => !partitionFor(field)) ?? inferred?.fields;
  if (!stored) return undefined;
  const fileSchema = nullableStruct(structType(stored));
  const fields = [...new Set([...fileSchema.fields.map((f) => partitionFor(f) ?? f), ...columns])];
  return {
    schema: structType(fields),
    fileSchema,
    files,
    partitionOrdinals: columns.map((column) => fields.indexOf(column)),
    details: inferred?.details,
  };
}

/** Runs `action` on the files, or else on those of them whose failure is not to be ignored. */
async function onReadable<Result>(
  files: readonly DataFile[],
  context: ReadContext,
  action: (files: readonly DataFile[]) => Promise<Result>,
): Promise<{ files: readonly DataFile[]; result: Result }> {
  const outcome = async (some: readonly DataFile[]) => ({
    files: some,
    result: await action(some),
  });
  const ignore = (error: unknown): undefined => {
    if (!isIgnored(error, context)) throw error;
  };
  const whole = await outcome(files).catch(ignore);
  if (whole) return whole;
  const readable: DataFile[] = [];
  for (const file of files) if (await outcome([file]).catch(ignore)) readable.push(file);
  return outcome(readable);
}

function noSchema(format: string, name: string): SparkError {
  const reason = name === '' ? 'No path was given' : `${name} holds no data`;
  const message = `${reason}, so the ${format} schema cannot be inferred. Give a schema.`;
  return new SparkError('UNABLE_TO_INFER_SCHEMA', message);
}
