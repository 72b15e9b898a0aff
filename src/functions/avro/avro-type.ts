/** The Avro schema that Spark writes for a SQL type. */
import { SparkError } from '../../errors/spark-error.js';
import { type DataType, type Field, typeName, typeSql } from '../../types/data-type.js';
import { SPARK_TYPE } from './sql-type.js';

export const TOP_RECORD = 'topLevelRecord';

const NAME = /^[\p{L}_][\p{L}\p{Nd}_]*$/u;

const PLAIN_TYPES: Partial<Record<DataType['kind'], unknown>> = {
  void: 'null',
  boolean: 'boolean',
  tinyint: 'int',
  smallint: 'int',
  int: 'int',
  bigint: 'long',
  float: 'float',
  double: 'double',
  string: 'string',
  binary: 'bytes',
  date: { type: 'int', logicalType: 'date' },
  timestamp: { type: 'long', logicalType: 'timestamp-micros' },
  timestamp_ntz: { type: 'long', logicalType: 'local-timestamp-micros' },
};

/** The schema's JSON. A record takes its field's name, in the namespace of the record around it. */
export function avroSchemaOf({ name, type, nullable }: Field, namespace = ''): unknown {
  if (!NAME.test(name)) {
    const message = `\`${name}\` cannot be a name in Avro, which takes letters, digits and _. Rename it.`;
    throw new SparkError('INVALID_COLUMN_NAME_AS_PATH', message);
  }
  const schema = schemaOfPresent(type, name, namespace);
  return nullable && type.kind !== 'void' ? [schema, 'null'] : schema;
}

function schemaOfPresent(type: DataType, name: string, namespace: string): unknown {
  const inner = namespace === '' ? name : `${namespace}.${name}`;
  const partOf = (part: DataType, nullable: boolean) =>
    avroSchemaOf({ name, type: part, nullable }, namespace);
  switch (type.kind) {
    case 'decimal': {
      const { precision, scale } = type;
      const size = Math.ceil((precision * Math.log2(10) + 1) / 8);
      const fixed = { type: 'fixed', name: 'fixed', namespace: inner, size };
      return { ...fixed, logicalType: 'decimal', precision, scale };
    }
    case 'yearMonthInterval':
      return { type: 'int', [SPARK_TYPE]: typeName(type) };
    case 'dayTimeInterval':
      return { type: 'long', [SPARK_TYPE]: typeName(type) };
    case 'array':
      return { type: 'array', items: partOf(type.element, type.containsNull) };
    case 'map':
      if (type.key.kind !== 'string') break;
      return { type: 'map', values: partOf(type.value, type.valueContainsNull) };
    case 'struct': {
      const fields = type.fields.map((field) => ({
        name: field.name,
        type: avroSchemaOf(field, inner),
      }));
      return { type: 'record', name, ...(namespace && { namespace }), fields };
    }
    default:
      if (type.kind in PLAIN_TYPES) return PLAIN_TYPES[type.kind];
  }
  const message = `Avro cannot hold \`${name}\`, which has the type ${typeSql(type)}.`;
  throw new SparkError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', message);
}
