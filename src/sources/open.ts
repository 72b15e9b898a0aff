import { SparkError } from '../errors/spark-error.js';
import type { ReadRelation } from '../plan/syntax/relation.js';
import type { Table } from '../plan/table.js';
import { foldName, type Settings } from '../settings/settings.js';
import { arrayType, innerTypes, mapType, structType } from '../types/data-type.js';
import type { DataType, StructType } from '../types/data-type.js';
import { loadFormat } from './formats.js';
import { listFiles } from './listing.js';
import { OptionReader, refuseSettings } from './options.js';

/** Options of every format that are not built, with the values that change nothing. */
const UNBUILT_OPTIONS = {
  basePath: [],
  paths: [],
  pathGlobFilter: ['*'],
  modifiedBefore: [],
  modifiedAfter: [],
  ignoreCorruptFiles: ['false'],
  ignoreMissingFiles: ['false'],
};

/** Lists the files that a read names, and finds their schema. */
export async function openTable(read: ReadRelation, settings: Settings): Promise<Table> {
  const format = await loadFormat(read.format);
  const options = new OptionReader(read.options);
  const context = { options, settings };
  options.refuse(UNBUILT_OPTIONS);
  refuseSettings(settings, {
    'spark.sql.files.ignoreCorruptFiles': 'false',
    'spark.sql.files.ignoreMissingFiles': 'false',
  });
  format.checkOptions?.(context);
  const pathOption = options.text('path');
  const paths = read.paths.length === 0 && pathOption !== undefined ? [pathOption] : read.paths;
  const files = await listFiles(paths, options.flag('recursiveFileLookup') ?? false);

  const found = read.schema ?? (await format.inferSchema(files, context));
  if (!found) throw noSchema(read.format, paths);
  checkNames(found, paths, settings);
  const schema = nullableStruct(found);
  return {
    name: paths.join(', '),
    schema,
    storage: {
      kind: 'files',
      format: read.format.toLowerCase(),
      files,
      options: read.options,
      ...(await format.inspect(files, schema, context)),
    },
  };
}

function noSchema(format: string, paths: readonly string[]): SparkError {
  const reason = paths.length === 0 ? 'No path was given' : `${paths.join(', ')} holds no data`;
  const message = `${reason}, so the ${format} schema cannot be inferred. Give a schema.`;
  return new SparkError('UNABLE_TO_INFER_SCHEMA', message);
}

function checkNames(type: DataType, paths: readonly string[], settings: Settings): void {
  for (const inner of innerTypes(type)) checkNames(inner, paths, settings);
  const seen = new Set<string>();
  for (const { name } of type.kind === 'struct' ? type.fields : []) {
    if (seen.has(foldName(name, settings))) {
      const message = `The schema of ${paths.join(', ')} has two columns named \`${name}\`.`;
      throw new SparkError('COLUMN_ALREADY_EXISTS', message);
    }
    seen.add(foldName(name, settings));
  }
}

/** Spark trusts no file to be free of NULLs, at any depth, whatever its schema says. */
function nullableStruct({ fields }: StructType): StructType {
  return structType(
    fields.map((field) => ({ ...field, type: nullable(field.type), nullable: true })),
  );
}

function nullable(type: DataType): DataType {
  if (type.kind === 'array') return arrayType(nullable(type.element));
  if (type.kind === 'map') return mapType(nullable(type.key), nullable(type.value));
  return type.kind === 'struct' ? nullableStruct(type) : type;
}
