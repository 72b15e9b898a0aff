/** Values as Avro data of a given schema. */
import { SparkError } from '../../errors/spark-error.js';
import { type DataType, type Field, type StructType, typeSql } from '../../types/data-type.js';
import { type Exact, floorDivideExact } from '../../types/exact.js';
import { bytesOfInteger } from '../../types/signed-bytes.js';
import type { MapValue, Value } from '../../types/value.js';
import { codecBytes, codecOf } from './codec.js';
import { type Datum, fieldKey, intoBranch } from './datum.js';
import type { FieldFinder } from './reading.js';
import type { AvroRecord, AvroType, Union } from './schema.js';
import { describeAvroType, isNullable, valueBranches } from './schema.js';
import { decimalOf, numberTypeOf } from './sql-type.js';

type Writer = (value: Value) => Datum;
type Given = Pick<Field, 'name' | 'type'>;

const same: Writer = (value) => value as Datum;

const KINDS: Partial<Record<DataType['kind'], AvroType['kind']>> = {
  boolean: 'boolean',
  tinyint: 'int',
  smallint: 'int',
  int: 'int',
  date: 'int',
  yearMonthInterval: 'int',
  bigint: 'long',
  dayTimeInterval: 'long',
  float: 'float',
  double: 'double',
  string: 'string',
};

export function avroEncoder(given: Given, schema: AvroType, find: FieldFinder) {
  const [write, { encode }] = [writerOf(given, schema, find), codecOf(schema)];
  return (value: Value): Uint8Array => encode(write(value));
}

function misfit({ name }: Given, problem: string): SparkError {
  return new SparkError(
    'INVALID_ARGUMENT',
    `\`${name}\` does not fit the Avro schema: ${problem}.`,
  );
}

function writerOf(given: Given, schema: AvroType, find: FieldFinder): Writer {
  const write = given.type.kind === 'void' ? same : presentWriter(given, schema, find);
  if (!write) throw misfit(given, `${typeSql(given.type)} is not ${describeAvroType(schema)}`);
  const takesNull = isNullable(schema);
  return (value) => {
    if (value !== null) return write(value);
    if (takesNull) return null;
    throw misfit(given, 'it is NULL');
  };
}

function presentWriter(given: Given, schema: AvroType, find: FieldFinder): Writer | undefined {
  const { name, type } = given;
  switch (schema.kind) {
    case 'union':
      return unionWriter(given, schema, find);
    case 'record':
      return type.kind === 'struct' ? recordWriter(type, schema, find) : undefined;
    case 'array': {
      if (type.kind !== 'array') return undefined;
      const write = writerOf({ name, type: type.element }, schema.items, find);
      return (value) => (value as Value[]).map((item) => ({ f0: write(item) }));
    }
    case 'map': {
      if (type.kind !== 'map' || type.key.kind !== 'string') return undefined;
      const write = writerOf({ name, type: type.value }, schema.values, find);
      return (value) => {
        const { keys, values } = value as MapValue;
        return keys.map((key, at) => ({ f0: key as string, f1: write(values[at]) }));
      };
    }
    case 'enum':
      if (type.kind !== 'string') return undefined;
      return (value) => {
        const at = schema.symbols.indexOf(value as string);
        if (at < 0) throw misfit(given, `'${value as string}' is no symbol of ${schema.name}`);
        return at;
      };
    case 'bytes':
    case 'fixed':
      return bytesWriter(given, schema, schema.kind === 'fixed' ? schema.size : undefined);
    default:
      if (schema.kind === 'long' && type.kind.startsWith('timestamp'))
        return timestampWriter(type, schema);
      return KINDS[type.kind] === schema.kind ? same : undefined;
  }
}

/** A long with no logical type counts milliseconds. */
function timestampWriter({ kind }: DataType, { properties }: AvroType): Writer | undefined {
  const stem = kind === 'timestamp' ? 'timestamp' : 'local-timestamp';
  const { logicalType = `${stem}-millis` } = properties;
  if (logicalType === `${stem}-micros`) return same;
  if (logicalType !== `${stem}-millis`) return undefined;
  return (value) => floorDivideExact(value as Exact, 1000);
}

function bytesWriter(given: Given, schema: AvroType, size?: number): Writer | undefined {
  const { type } = given;
  if (type.kind === 'decimal') {
    const { precision, scale } = decimalOf(schema) ?? {};
    if (precision !== type.precision || scale !== type.scale) return undefined;
    return (value) => codecBytes(bytesOfInteger(value as Exact, size));
  }
  if (type.kind !== 'binary') return undefined;
  return (value) => {
    const { length } = value as Uint8Array;
    if (length === (size ?? length)) return codecBytes(value as Uint8Array);
    throw misfit(given, `it has ${length} bytes, and not ${size}`);
  };
}

function recordWriter({ fields }: StructType, record: AvroRecord, find: FieldFinder): Writer {
  const places = fields.map((field, ordinal) => find(record, field, ordinal));
  if (places.includes(-1)) throw misfit(fields[places.indexOf(-1)], 'it has no such field');
  const writers = record.fields.map(({ name, type }, at) => {
    const ordinal = places.indexOf(at);
    if (ordinal < 0 && !isNullable(type)) {
      throw misfit({ name, type: { kind: 'void' } }, 'it needs that field, and the rows lack it');
    }
    const write = ordinal < 0 ? () => null : writerOf(fields[ordinal], type, find);
    return { key: fieldKey(at), ordinal, write };
  });
  return (value) => {
    const datum: Record<string, Datum> = {};
    for (const { key, ordinal, write } of writers) datum[key] = write((value as Value[])[ordinal]);
    return datum;
  };
}

/** A struct stands for a union of several kinds. Its first field that is not NULL is the value. */
function unionWriter(given: Given, union: Union, find: FieldFinder): Writer | undefined {
  const { type } = given;
  const branches = valueBranches(union);
  if (branches.length === 1) return presentWriter(given, branches[0], find);
  if (numberTypeOf(union)?.kind === type.kind) {
    return intoBranch(
      union,
      branches.findIndex(({ kind }) => kind === KINDS[type.kind]),
    ) as Writer;
  }
  if (type.kind !== 'struct' || type.fields.length !== branches.length) return undefined;
  const writers = branches.map((branch, at) => {
    const [write, wrap] = [writerOf(type.fields[at], branch, find), intoBranch(union, at)];
    return (value: Value) => wrap(write(value));
  });
  return (value) => {
    const members = value as Value[];
    const at = members.findIndex((member) => member !== null);
    if (at < 0 && !isNullable(union)) throw misfit(given, 'all its members are NULL');
    return at < 0 ? null : writers[at](members[at]);
  };
}
