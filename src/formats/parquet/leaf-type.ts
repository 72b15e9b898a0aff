import type { LogicalType, SchemaElement } from 'hyparquet';
import { SparkError } from '../../errors/spark-error.js';
import { setting, type Settings } from '../../settings/settings.js';
import * as types from '../../types/data-type.js';
import type { DataType } from '../../types/data-type.js';

/** A column's annotation in its modern form, whichever of the two forms the writer used. */
export function annotationOf(element: SchemaElement): LogicalType | undefined {
  const { logical_type: modern, converted_type: legacy, precision = 0, scale = 0 } = element;
  // The footer parser gives no name to an annotation that is newer than itself.
  if (modern && Object.hasOwn(modern, 'type')) return modern;
  switch (legacy) {
    case undefined:
      return undefined;
    case 'UTF8':
      return { type: 'STRING' };
    case 'MAP_KEY_VALUE':
      return { type: 'MAP' };
    case 'DECIMAL':
      return { type: 'DECIMAL', precision, scale };
    case 'TIME_MILLIS':
    case 'TIME_MICROS':
    case 'TIMESTAMP_MILLIS':
    case 'TIMESTAMP_MICROS': {
      const type = legacy.startsWith('TIMESTAMP') ? 'TIMESTAMP' : 'TIME';
      return { type, isAdjustedToUTC: true, unit: legacy.endsWith('MILLIS') ? 'MILLIS' : 'MICROS' };
    }
    case 'MAP':
    case 'LIST':
    case 'ENUM':
    case 'DATE':
    case 'JSON':
    case 'BSON':
    case 'INTERVAL':
      return { type: legacy };
    default: {
      const [sign, bits] = legacy.split('_');
      return { type: 'INTEGER', bitWidth: Number(bits), isSigned: sign === 'INT' };
    }
  }
}

/** The type that Spark gives a primitive Parquet column, or the nearest where Spark refuses it. */
export function leafType(element: SchemaElement, settings: Settings): DataType {
  const annotation = annotationOf(element);
  switch (annotation?.type) {
    case 'UUID':
    case 'STRING':
    case 'ENUM':
    case 'JSON':
      return types.STRING;
    case 'BSON':
    case 'GEOMETRY':
    case 'GEOGRAPHY':
      return types.BINARY;
    case 'FLOAT16':
      return types.FLOAT;
    case 'INTERVAL':
      return types.CALENDAR_INTERVAL;
    case 'DATE':
      return types.DATE;
    case 'INTEGER':
      return integerType(annotation.isSigned ? annotation.bitWidth : annotation.bitWidth * 2);
    case 'DECIMAL':
      return annotation.precision <= types.MAX_DECIMAL_PRECISION
        ? types.decimalType(annotation.precision, annotation.scale)
        : types.STRING;
    case 'TIMESTAMP':
      // Spark refuses nanoseconds, which pandas writes by default. We cut them to microseconds.
      return annotation.isAdjustedToUTC ? types.TIMESTAMP : types.TIMESTAMP_NTZ;
    case 'TIME':
      return { kind: 'time', precision: 6 };
    default:
      return unannotatedType(element, settings);
  }
}

function unannotatedType({ type }: SchemaElement, settings: Settings): DataType {
  switch (type) {
    case 'BOOLEAN':
      return types.BOOLEAN;
    case 'INT32':
      return types.INT;
    case 'INT64':
      return types.BIGINT;
    case 'INT96':
      return types.TIMESTAMP;
    case 'FLOAT':
      return types.FLOAT;
    case 'DOUBLE':
      return types.DOUBLE;
    case 'BYTE_ARRAY':
      return setting(settings, 'spark.sql.parquet.binaryAsString') ? types.STRING : types.BINARY;
    default:
      return types.BINARY;
  }
}

function integerType(bits: number): DataType {
  if (bits > 64) return types.decimalType(20, 0);
  if (bits > 16) return bits > 32 ? types.BIGINT : types.INT;
  return bits > 8 ? types.SMALLINT : types.TINYINT;
}

export function illegalType({ name }: SchemaElement, description: string): SparkError {
  return new SparkError(
    'PARQUET_TYPE_ILLEGAL',
    `The column \`${name}\` holds ${description}, for which Spark SQL has no type. ` +
      'Give a schema that leaves it out.',
  );
}
