/** Rules for the schema of any file, read or written. */
import { SparkError } from '../errors/spark-error.js';
import { foldName, type Settings } from '../settings/settings.js';
import { arrayType, BIGINT, innerTypes, mapType, structType, typeSql } from '../types/data-type.js';
import type { DataType, Field, StructType } from '../types/data-type.js';

/** A Parquet reader fills this column with each row's position in its file. The name is Spark's. */
export const ROW_INDEX: Field = { name: '_tmp_metadata_row_index', type: BIGINT, nullable: false };

export function checkNames(type: DataType, place: string, settings: Settings): void {
  for (const inner of innerTypes(type)) checkNames(inner, place, settings);
  const seen = new Set<string>();
  for (const { name } of type.kind === 'struct' ? type.fields : []) {
    if (seen.has(foldName(name, settings))) {
      const message = `The schema of ${place} has two columns named \`${name}\`.`;
      throw new SparkError('COLUMN_ALREADY_EXISTS', message);
    }
    seen.add(foldName(name, settings));
  }
}

export function checkTypes(
  { fields }: StructType,
  format: string,
  canHold: (type: DataType) => boolean,
): void {
  const field = fields.find(({ type }) => !canHold(type));
  if (!field) return;
  throw new SparkError(
    'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
    `${format} cannot hold the column \`${field.name}\` of type ${typeSql(field.type)}. Make it a STRING.`,
  );
}

/** Spark trusts no file to be free of NULLs, at any depth, whatever its schema says. */
export function nullableStruct({ fields }: StructType): StructType {
  return structType(
    fields.map((field) => ({ ...field, type: nullable(field.type), nullable: true })),
  );
}

function nullable(type: DataType): DataType {
  if (type.kind === 'array') return arrayType(nullable(type.element));
  if (type.kind === 'map') return mapType(nullable(type.key), nullable(type.value));
  return type.kind === 'struct' ? nullableStruct(type) : type;
}
