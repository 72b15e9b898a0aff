/** Iceberg's types as queries see them, and as files store them: by id, whatever their names. */
import { notImplemented } from '../../errors/spark-error.js';
import * as types from '../../types/data-type.js';
import type { DataType, Field, StructType } from '../../types/data-type.js';
import { formatUuid } from '../../types/stored-values.js';
import type { MapValue, Value } from '../../types/value.js';
import type { IcebergField, IcebergStruct, IcebergType } from './metadata.js';

const PRIMITIVES = new Map<string, DataType>([
  ['boolean', types.BOOLEAN],
  ['int', types.INT],
  ['long', types.BIGINT],
  ['float', types.FLOAT],
  ['double', types.DOUBLE],
  ['date', types.DATE],
  ['time', { kind: 'time', precision: 6 }],
  ['timestamp', types.TIMESTAMP_NTZ],
  ['timestamptz', types.TIMESTAMP],
  ['string', types.STRING],
  ['binary', types.BINARY],
]);

export function visibleSchema(schema: IcebergStruct): StructType {
  return types.structType(schema.fields.map(visibleField));
}

function visibleField({ name, type, required, doc, ...rest }: IcebergField): Field {
  if ((rest['initial-default'] ?? null) !== null)
    throw notImplemented('default values of Iceberg columns');
  const field = { name, type: sqlType(type, types.STRING, visibleField), nullable: !required };
  return doc ? { ...field, metadata: { comment: doc } } : field;
}

/** A UUID is stored as its 16 bytes. */
export function storedField({ id, name, type }: Omit<IcebergField, 'required'>): Field {
  return fieldWithId(id, name, storedType(type));
}

export function storedType(type: IcebergType): DataType {
  return sqlType(type, types.BINARY, storedField);
}

export function fieldWithId(id: number, name: string, type: DataType): Field {
  return { name, type, nullable: true, metadata: { 'parquet.field.id': id } };
}

function sqlType(type: IcebergType, uuid: DataType, fieldOf: typeof visibleField): DataType {
  if (typeof type === 'string') return type === 'uuid' ? uuid : primitiveType(type);
  const inner = (each: IcebergType) => sqlType(each, uuid, fieldOf);
  switch (type.type) {
    case 'struct':
      return types.structType(type.fields.map(fieldOf));
    case 'list':
      return types.arrayType(inner(type.element), !type['element-required']);
    case 'map':
      return types.mapType(inner(type.key), inner(type.value), !type['value-required']);
  }
}

function primitiveType(name: string): DataType {
  const decimal = /^decimal\(\s*(\d+)\s*,\s*(\d+)\s*\)$/.exec(name);
  if (decimal) return types.decimalType(Number(decimal[1]), Number(decimal[2]));
  const type = name.startsWith('fixed[') ? types.BINARY : PRIMITIVES.get(name);
  if (!type) throw notImplemented(`the Iceberg type ${name}`);
  return type;
}

/** Turns a stored value into the visible one. Nothing is needed for a type with no UUID in it. */
export function uuidFormatter(type: IcebergType): ((value: Value) => Value) | undefined {
  if (typeof type === 'string') {
    return type === 'uuid' ? (value) => value && formatUuid(value as Uint8Array) : undefined;
  }
  const parts =
    type.type === 'struct'
      ? type.fields.map((field) => field.type)
      : type.type === 'list'
        ? [type.element]
        : [type.key, type.value];
  const formatters = parts.map(uuidFormatter);
  if (formatters.every((format) => !format)) return undefined;
  const formats = formatters.map((format) => format ?? ((value: Value) => value));
  return (value) => {
    if (value === null) return null;
    if (type.type === 'list') return (value as Value[]).map(formats[0]);
    if (type.type === 'struct') return (value as Value[]).map((part, at) => formats[at](part));
    const { keys, values } = value as MapValue;
    return { keys: keys.map(formats[0]), values: values.map(formats[1]) };
  };
}

/** The fields that lead through structs to the one with this id, in the first schema that has it. */
export function pathTo(id: number, schemas: readonly IcebergType[]): IcebergField[] | undefined {
  for (const schema of schemas) {
    if (typeof schema === 'string' || schema.type !== 'struct') continue;
    for (const field of schema.fields) {
      const rest = field.id === id ? [] : pathTo(id, [field.type]);
      if (rest) return [field, ...rest];
    }
  }
  return undefined;
}
