import { SparkError } from '../errors/spark-error.js';
import { shownPath } from '../errors/secrets.js';
import type { ReadRelation } from '../syntax/relation.js';
import type { DataFile, Table } from '../syntax/table.js';
import { foldName, type Settings } from '../settings/settings.js';
import { type Field, structType, type StructType } from '../types/data-type.js';
import { contextOf } from '../formats/context.js';
import type { Format, ReadContext, TableListing } from '../formats/format.js';
import { loadFormat } from './sources.js';
import { listRoots } from './folder/listing.js';
import { discoverPartitions } from './folder/partitions.js';
import { isIgnored } from '../formats/read-failure.js';
import { checkNames, nullableStruct } from '../formats/schema.js';

/** A listing, with the columns that its files hold. */
type Layout = TableListing & { readonly fileSchema: StructType };

/** Lists the files that a read names, and finds their schema. */
export async function openTable(read: ReadRelation, settings: Settings): Promise<Table> {
  const format = await loadFormat(read.format);
  const context = contextOf(read.options, settings);
  const source = { format: read.format.toLowerCase(), options: read.options };
  if (format.kind === 'external') {
    const { name, schema, ...rest } = await format.open(read.schema, context);
    return { name, schema, storage: { kind: 'external', ...source, ...rest } };
  }
  context.options.refuse({ paths: [] });
  format.checkOptions?.(context);
  const pathOption = context.options.text('path');
  const paths = read.paths.length === 0 && pathOption !== undefined ? [pathOption] : read.paths;
  const given = (read.contents ?? []).map(fileInMemory);
  const name = [...paths, ...given.map(({ path }) => path)].map(shownPath).join(', ');

  const layout = format.listTable
    ? withFileSchema(await format.listTable(paths, read.schema, context))
    : await discoverLayout(format, paths, given, read.schema, context);
  if (!layout) throw noSchema(read.format, name);
  const { schema, fileSchema, partitionOrdinals } = layout;
  checkNames(schema, name, settings);
  const {
    files,
    estimatedRowCount,
    statistics,
    details = layout.details,
  } = await inspect(format, layout, context);
  const statisticsOf = (field: Field, ordinal: number) =>
    partitionOrdinals.includes(ordinal)
      ? {
          distinctCount: new Set(
            files.map(({ partition }) => partition?.[partitionOrdinals.indexOf(ordinal)]),
          ).size,
        }
      : statistics[fileSchema.fields.indexOf(field)];
  return {
    name,
    schema,
    storage: {
      kind: 'files',
      ...source,
      files,
      fileSchema,
      partitionOrdinals,
      details,
      estimatedRowCount,
      statistics: schema.fields.map(statisticsOf),
    },
  };
}

function fileInMemory(contents: Blob, index: number): DataFile {
  const name = 'name' in contents ? String(contents.name) : `bytes ${index + 1}`;
  return { path: `memory:${name}`, size: contents.size, contents };
}

function withFileSchema(listing: TableListing): Layout {
  const { schema, partitionOrdinals } = listing;
  const fields = schema.fields.filter((_, ordinal) => !partitionOrdinals.includes(ordinal));
  return { ...listing, fileSchema: structType(fields) };
}

/** Partition columns come last, but one that inference also finds in the files keeps its place. */
async function discoverLayout(
  format: Format<unknown>,
  paths: readonly string[],
  inMemory: readonly DataFile[],
  given: StructType | undefined,
  context: ReadContext,
): Promise<Layout | undefined> {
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

async function inspect(format: Format<unknown>, layout: Layout, context: ReadContext) {
  const { files, result } = await onReadable(layout.files, context, (some) =>
    format.inspect(some, layout.fileSchema, { ...context, details: layout.details }),
  );
  return { files, ...result };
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
