/** Data types, to and from their messages. */
import { create, type MessageInitShape } from '@bufbuild/protobuf';
import { notImplemented } from '../../errors/spark-error.js';
import * as types from '../../types/data-type.js';
import {
  type DataType as TypeMessage,
  type DataType_StructField as FieldMessage,
  DataTypeSchema,
} from './generated/spark/connect/types_pb.js';
import { collationNamed } from '../../types/collation/names.js';

type TypeChoice = MessageInitShape<typeof DataTypeSchema>['kind'];
type SimpleKind = types.SimpleType['kind'] | 'binary';

/** The protocol's names for the types that have no parts. */
const SIMPLE_CASES = {
  void: 'null',
  boolean: 'boolean',
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
  float: 'float',
  double: 'double',
  binary: 'binary',
  date: 'date',
  timestamp: 'timestamp',
  timestamp_ntz: 'timestampNtz',
  calendarInterval: 'calendarInterval',
  variant: 'variant',
} as const satisfies Record<SimpleKind, TypeMessage['kind']['case']>;
const SIMPLE_KINDS = Object.keys(SIMPLE_CASES) as SimpleKind[];

/** A field of an interval is sent as its position here. */
const YEAR_MONTH = ['year', 'month'] as const;
const DAY_TIME = ['day', 'hour', 'minute', 'second'] as const;

export function typeMessage(type: types.DataType): TypeMessage {
  return create(DataTypeSchema, { kind: choiceOf(type) });
}

function choiceOf(type: types.DataType): TypeChoice {
  switch (type.kind) {
    case 'decimal':
      return { case: 'decimal', value: { precision: type.precision, scale: type.scale } };
    case 'string': {
      if (!type.constraint) return { case: 'string', value: { collation: type.collation } };
      const { kind, length } = type.constraint;
      return { case: kind === 'char' ? 'char' : 'varChar', value: { length } };
    }
    case 'time':
      return { case: 'time', value: { precision: type.precision } };
    case 'yearMonthInterval':
    case 'dayTimeInterval': {
      const fields: readonly string[] = type.kind === 'dayTimeInterval' ? DAY_TIME : YEAR_MONTH;
      const [startField, endField] = [fields.indexOf(type.start), fields.indexOf(type.end)];
      return { case: type.kind, value: { startField, endField } };
    }
    case 'array': {
      const { element, containsNull } = type;
      return { case: 'array', value: { elementType: typeMessage(element), containsNull } };
    }
    case 'map': {
      const [keyType, valueType] = [type.key, type.value].map(typeMessage);
      const { valueContainsNull } = type;
      return { case: 'map', value: { keyType, valueType, valueContainsNull } };
    }
    case 'struct': {
      const fields = type.fields.map(({ name, type, nullable, metadata }) => ({
        name,
        dataType: typeMessage(type),
        nullable,
        metadata: JSON.stringify(metadata),
      }));
      return { case: 'struct', value: { fields } };
    }
    default:
      return { case: SIMPLE_CASES[type.kind], value: {} };
  }
}

export function schemaFromMessage(message: TypeMessage | undefined): types.StructType {
  return types.structType(
    message?.kind.case === 'struct' ? message.kind.value.fields.map(fieldOf) : [],
  );
}

function fieldOf({ name, dataType, nullable, metadata }: FieldMessage): types.Field {
  const field = { name, type: typeOf(dataType), nullable };
  return metadata ? { ...field, metadata: JSON.parse(metadata) as types.Metadata } : field;
}

export function typeOf(message: TypeMessage | undefined): types.DataType {
  const { case: name, value } = message?.kind ?? { case: undefined };
  switch (name) {
    case 'decimal':
      return types.decimalType(value.precision ?? 10, value.scale ?? 0);
    case 'string':
      return types.stringType(value.collation ? collationNamed([value.collation]) : undefined);
    case 'char':
    case 'varChar': {
      const kind = name === 'char' ? 'char' : 'varchar';
      return { kind: 'string', constraint: { kind, length: value.length } };
    }
    case 'time':
      return { kind: 'time', precision: value.precision ?? 6 };
    case 'yearMonthInterval': {
      const { startField = 0, endField = 1 } = value;
      return types.yearMonthIntervalType(YEAR_MONTH[startField], YEAR_MONTH[endField]);
    }
    case 'dayTimeInterval': {
      const { startField = 0, endField = 3 } = value;
      return types.dayTimeIntervalType(DAY_TIME[startField], DAY_TIME[endField]);
    }
    case 'array':
      return types.arrayType(typeOf(value.elementType), value.containsNull);
    case 'map':
      return types.mapType(typeOf(value.keyType), typeOf(value.valueType), value.valueContainsNull);
    case 'struct':
      return schemaFromMessage(message);
    case 'udt':
      return typeOf(value.sqlType);
    default: {
      const kind = SIMPLE_KINDS.find((each) => SIMPLE_CASES[each] === name);
      if (kind) return { kind };
      throw notImplemented(`a cluster's column of ${name ? `the type ${name}` : 'a newer type'}`);
    }
  }
}
