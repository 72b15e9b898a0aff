/** The Parquet schema in which Spark would store a SQL one. Every field is optional. */
import type { ConvertedType, FieldRepetitionType, SchemaElement } from 'hyparquet';
import { internalError } from '../../../errors/spark-error.js';
import { BINARY, type DataType, type DecimalType, type Field } from '../../../types/data-type.js';
import { fieldIdOf } from '../../matching.js';

type TimestampLayout = 'INT96' | 'TIMESTAMP_MICROS' | 'TIMESTAMP_MILLIS';

type Description = Omit<SchemaElement, 'name'>;

/** The schema's elements as a footer lists them: each group, and then what is in it. */
export function layoutOf(fields: readonly Field[], timestamps: TimestampLayout): SchemaElement[] {
  const group = (head: SchemaElement, children: SchemaElement[][]): SchemaElement[] => [
    { ...head, num_children: children.length },
    ...children.flat(),
  ];
  const ofField = (field: Field): SchemaElement[] => {
    const [head, ...rest] = ofType(field.name, field.type);
    return [{ ...head, field_id: fieldIdOf(field) }, ...rest];
  };
  const ofType = (
    name: string,
    type: DataType,
    repetition: FieldRepetitionType = 'OPTIONAL',
  ): SchemaElement[] => {
    const head = { name, repetition_type: repetition };
    const list = (kind: 'LIST' | 'MAP', itemName: string, item: SchemaElement[][]) =>
      group({ ...head, converted_type: kind, logical_type: { type: kind } }, [
        group({ name: itemName, repetition_type: 'REPEATED' }, item),
      ]);
    switch (type.kind) {
      case 'struct':
        return group(head, type.fields.map(ofField));
      case 'array':
        return list('LIST', 'list', [ofType('element', type.element)]);
      case 'map':
        return list('MAP', 'key_value', [
          ofType('key', type.key, 'REQUIRED'),
          ofType('value', type.value),
        ]);
      case 'variant':
        return group({ ...head, logical_type: { type: 'VARIANT', specification_version: 1 } }, [
          ofType('value', BINARY, 'REQUIRED'),
          ofType('metadata', BINARY, 'REQUIRED'),
        ]);
      default:
        return [{ ...head, ...primitive(type, timestamps) }];
    }
  };
  return group({ name: 'spark_schema' }, fields.map(ofField));
}

function primitive(type: DataType, timestamps: TimestampLayout): Description {
  switch (type.kind) {
    case 'void':
      return { type: 'BOOLEAN', logical_type: { type: 'NULL' } };
    case 'boolean':
      return { type: 'BOOLEAN' };
    case 'tinyint':
      return smallInteger(8, 'INT_8');
    case 'smallint':
      return smallInteger(16, 'INT_16');
    case 'int':
    case 'yearMonthInterval':
      return { type: 'INT32' };
    case 'bigint':
    case 'dayTimeInterval':
      return { type: 'INT64' };
    case 'float':
      return { type: 'FLOAT' };
    case 'double':
      return { type: 'DOUBLE' };
    case 'decimal':
      return decimal(type);
    case 'string':
      return { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };
    case 'binary':
      return { type: 'BYTE_ARRAY' };
    case 'date':
      return { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } };
    case 'timestamp':
      return instant(timestamps);
    case 'timestamp_ntz':
    case 'time': {
      const kind = type.kind === 'time' ? 'TIME' : 'TIMESTAMP';
      return {
        type: 'INT64',
        logical_type: { type: kind, isAdjustedToUTC: false, unit: 'MICROS' },
      };
    }
    default:
      throw internalError(`Parquet has no primitive type for ${type.kind}.`);
  }
}

function smallInteger(bitWidth: number, legacy: ConvertedType): Description {
  const annotation = { type: 'INTEGER', bitWidth, isSigned: true } as const;
  return { type: 'INT32', converted_type: legacy, logical_type: annotation };
}

function decimal({ precision, scale }: DecimalType): Description {
  const annotation = { type: 'DECIMAL', precision, scale } as const;
  const common = { precision, scale, converted_type: 'DECIMAL', logical_type: annotation } as const;
  if (precision <= 18) return { ...common, type: precision <= 9 ? 'INT32' : 'INT64' };
  const bits = precision * Math.log2(10) + 1;
  return { ...common, type: 'FIXED_LEN_BYTE_ARRAY', type_length: Math.ceil(bits / 8) };
}

function instant(layout: TimestampLayout): Description {
  if (layout === 'INT96') return { type: 'INT96' };
  const unit = layout === 'TIMESTAMP_MILLIS' ? 'MILLIS' : 'MICROS';
  const annotation = { type: 'TIMESTAMP', isAdjustedToUTC: true, unit } as const;
  return { type: 'INT64', converted_type: layout, logical_type: annotation };
}
