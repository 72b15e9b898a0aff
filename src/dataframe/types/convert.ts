/** The engine's types, from those that users give. */
import { SparkError } from '../../errors/spark-error.js';
import { parseSchema } from '../../parser/parse.js';
import type { Settings } from '../../settings/settings.js';
import type { DataType, StructType } from '../../types/data-type.js';
import * as types from './data-types.js';
import { typeOfDdl } from './text-forms.js';

/** A type that a user gave as an object or as DDL. */
export function engineTypeOf(type: types.DataType | string, settings: Settings): DataType {
  if (typeof type === 'string') return typeOfDdl(type, settings);
  if (type instanceof types.DataType) return type.engineType;
  const message = "A type must be text such as 'int', or an object such as new IntegerType().";
  throw new SparkError('INVALID_ARGUMENT', message);
}

export function engineSchemaOf(schema: types.StructType | string, settings: Settings): StructType {
  if (typeof schema === 'string') return parseSchema(schema, settings);
  if (schema instanceof types.StructType) return schema.engineType as StructType;
  const message = "A schema must be text such as 'id INT, name STRING', or a StructType.";
  throw new SparkError('INVALID_ARGUMENT', message);
}
