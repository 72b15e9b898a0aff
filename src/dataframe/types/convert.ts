/** Between the public types and the engine's. */
import { SparkError } from '../../errors/spark-error.js';
import { parseDataType, parseSchema } from '../../parser/parse.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import type { Settings } from '../../settings/settings.js';
import type { DataType, Field, StringType, StructType } from '../../types/data-type.js';
import * as types from './data-types.js';

/** Reads one type, such as `array<int>`, or else a list of columns, such as `a INT, b STRING`. */
export function typeOfDdl(ddl: string, settings = DEFAULT_SETTINGS): DataType {
  try {
    return parseDataType(ddl, settings);
  } catch (error) {
    const isOneWord = /^\s*\w+\s*($|[<(])/.test(ddl);
    if (isOneWord) throw error;
    return parseSchema(ddl, settings);
  }
}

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

export function publicSchemaOf({ fields }: StructType): types.StructType {
  return new types.StructType(fields.map(fieldOfEngine));
}

export function fieldOfEngine({ name, type, nullable, metadata }: Field): types.StructField {
  return new types.StructField(name, publicTypeOf(type), nullable, metadata);
}

export function publicTypeOf(type: DataType): types.DataType {
  switch (type.kind) {
    case 'void':
      return new types.NullType();
    case 'boolean':
      return new types.BooleanType();
    case 'tinyint':
      return new types.ByteType();
    case 'smallint':
      return new types.ShortType();
    case 'int':
      return new types.IntegerType();
    case 'bigint':
      return new types.LongType();
    case 'float':
      return new types.FloatType();
    case 'double':
      return new types.DoubleType();
    case 'binary':
      return new types.BinaryType();
    case 'date':
      return new types.DateType();
    case 'timestamp':
      return new types.TimestampType();
    case 'timestamp_ntz':
      return new types.TimestampNTZType();
    case 'calendarInterval':
      return new types.CalendarIntervalType();
    case 'variant':
      return new types.VariantType();
    case 'string':
      return publicStringType(type);
    case 'decimal':
      return new types.DecimalType(type.precision, type.scale);
    case 'time':
      return new types.TimeType(type.precision);
    case 'yearMonthInterval':
      return new types.YearMonthIntervalType(
        types.YEAR_MONTH_FIELDS.indexOf(type.start),
        types.YEAR_MONTH_FIELDS.indexOf(type.end),
      );
    case 'dayTimeInterval':
      return new types.DayTimeIntervalType(
        types.DAY_TIME_FIELDS.indexOf(type.start),
        types.DAY_TIME_FIELDS.indexOf(type.end),
      );
    case 'array':
      return new types.ArrayType(publicTypeOf(type.element), type.containsNull);
    case 'map':
      return new types.MapType(
        publicTypeOf(type.key),
        publicTypeOf(type.value),
        type.valueContainsNull,
      );
    case 'struct':
      return publicSchemaOf(type);
  }
}

function publicStringType({ constraint }: StringType): types.DataType {
  if (!constraint) return new types.StringType();
  const { kind, length } = constraint;
  return kind === 'char' ? new types.CharType(length) : new types.VarcharType(length);
}
