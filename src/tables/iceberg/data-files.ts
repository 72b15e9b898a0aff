/** Reads columns by their ids from a table's data and delete files. */
import type { SchemaTree } from 'hyparquet';
import { notImplemented } from '../../errors/spark-error.js';
import { readHeader, readValues } from '../../formats/avro/container.js';
import type { ReadContext } from '../../formats/format.js';
import { footerOf } from '../../formats/parquet/footer.js';
import { firstRowOf, listRowGroups, readRowGroup } from '../../formats/parquet/row-group.js';
import type { RuntimeFilter } from '../../formats/runtime-filter.js';
import type { ScanFilter } from '../../logical/scan-filter.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { type Field, structType } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { batchOf } from '../../vector/build.js';
import { converterById } from './avro-rows.js';
import { withStoredNames } from './name-mapping.js';
import type { TableState } from './state.js';

export interface ContentFile {
  readonly file: DataFile;
  readonly format: string;
}

/** A row group, or a whole Avro file. */
export interface Part {
  readonly index: number;
  readonly firstRow: number;
}

export interface Projection {
  readonly fields: readonly Field[];
  readonly ordinals: readonly number[];
  readonly runtimeFilters?: readonly RuntimeFilter[];
}

export async function listParts(
  { file, format }: ContentFile,
  fields: readonly Field[],
  filters: readonly ScanFilter[],
  context: ReadContext,
): Promise<Part[]> {
  if (format === 'avro') return [{ index: 0, firstRow: 0 }];
  if (format !== 'parquet') throw notImplemented(`Iceberg tables with ${format} files`);
  const { schema, matching } = await parquetSchemaOf(file, fields, context);
  const indexes = await listRowGroups({ file, schema, filters }, context, matching);
  return Promise.all(
    indexes.map(async (index) => ({
      index,
      firstRow: await firstRowOf(file, index, context.files),
    })),
  );
}

/** With no runtime filters, it gives all rows in order. A column that the file lacks is NULL. */
export async function* readPart(
  { file, format }: ContentFile,
  { index: part }: Part,
  { fields, ordinals, runtimeFilters }: Projection,
  context: ReadContext,
): AsyncGenerator<Batch> {
  if (format === 'parquet') {
    const { schema, matching } = await parquetSchemaOf(file, fields, context);
    const scan = { file, part, schema, ordinals, runtimeFilters, filters: [] };
    yield* readRowGroup(scan, context, matching);
    return;
  }
  await context.files.checkUnchanged(file);
  const wanted = ordinals.map((ordinal) => fields[ordinal]);
  const types = wanted.map(({ type }) => type);
  const header = await readHeader(file, context.files);
  const convert = converterById(header.schema, wanted);
  for await (const values of readValues(file, context.files, header)) {
    yield batchOf(types, values.map(convert));
  }
}

async function parquetSchemaOf(file: DataFile, fields: readonly Field[], context: ReadContext) {
  const { columns } = await footerOf(file, context.files);
  if (columns.some(({ element }) => element.field_id !== undefined)) {
    return { schema: structType(fields), matching: 'id' as const };
  }
  const { nameMapping } = context.details as TableState;
  if (!nameMapping) {
    throw new Error('it has no field ids, and the table has no schema.name-mapping.default');
  }
  const pathsIn = ({ children, path }: SchemaTree): string[][] =>
    children.length > 0 ? children.flatMap(pathsIn) : [path];
  const paths = columns.flatMap(pathsIn);
  const named = fields.map((field) => withStoredNames(field, nameMapping, paths));
  return { schema: structType(named), matching: 'name' as const };
}
