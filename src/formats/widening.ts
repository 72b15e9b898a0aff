import { SparkError } from '../errors/spark-error.js';
import { bindCast } from '../functions/cast/bind.js';
import { foldName, type Settings } from '../settings/settings.js';
import {
  type DataType,
  isIntegral,
  sameType,
  type StructType,
  typeSql,
} from '../types/data-type.js';
import type { MapValue, Value } from '../types/value.js';
import { valuesOf } from '../vector/access.js';
import { vectorOf } from '../vector/build.js';
import { constantVector, type Vector } from '../vector/vector.js';

type Conversion = (value: Value) => Value;

/** The digits that a decimal needs before the point to be read from an integer. */
const INTEGER_DIGITS: Partial<Record<DataType['kind'], number>> = {
  tinyint: 3,
  smallint: 5,
  int: 10,
  bigint: 20,
};
const INTEGRAL_ORDER = ['tinyint', 'smallint', 'int', 'bigint'];

/** A file's values as the table's type; `undefined` where that could lose something. */
export function widened(vector: Vector, type: DataType, settings: Settings): Vector | undefined {
  if (sameType(vector.type, type)) return vector;
  if (vector.type.kind === 'void') return constantVector(type, null, vector.length);
  const convert = widening(vector.type, type, settings);
  return convert && vectorOf(type, valuesOf(vector).map(convert));
}

/** The error for a stored column that cannot be widened. */
export function mismatch(
  name: string,
  stored: DataType,
  wanted: DataType,
  subclass = 'COLUMN_DATA_TYPE_MISMATCH',
): SparkError {
  return new SparkError(
    `FAILED_READ_FILE.${subclass}`,
    `Its column \`${name}\` holds ${typeSql(stored)} where the schema expects ` +
      `${typeSql(wanted)}. Read it as it is, then cast it.`,
  );
}

/** Like `widened`, for one value at a time. */
export function widening(from: DataType, to: DataType, settings: Settings): Conversion | undefined {
  if (from.kind === 'void' || sameType(from, to)) return (value) => value;
  const convert = presentWidening(from, to, settings);
  return convert && ((value) => (value === null ? null : convert(value)));
}

function presentWidening(from: DataType, to: DataType, settings: Settings): Conversion | undefined {
  if (from.kind === 'struct' && to.kind === 'struct') return structWidening(from, to, settings);
  if (from.kind === 'array' && to.kind === 'array') {
    const element = widening(from.element, to.element, settings);
    return element && ((value) => (value as Value[]).map(element));
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const key = widening(from.key, to.key, settings);
    const item = widening(from.value, to.value, settings);
    if (!key || !item) return undefined;
    return (value) => {
      const { keys, values } = value as MapValue;
      return { keys: keys.map(key), values: values.map(item) };
    };
  }
  if (countsAlike(from, to)) return (value) => value;
  const isBytes = [from, to].every(({ kind }) => kind === 'string' || kind === 'binary');
  return isBytes || isWider(from, to)
    ? (bindCast(from, to, 'legacy', settings).body as Conversion)
    : undefined;
}

/** Whether the stored count of microseconds or months is kept as it is. */
function countsAlike({ kind: from }: DataType, { kind: to }: DataType): boolean {
  switch (to) {
    case 'timestamp':
    case 'timestamp_ntz':
      return from === 'timestamp' || from === 'timestamp_ntz';
    case 'yearMonthInterval':
      return from === to || from === 'int';
    case 'dayTimeInterval':
      return from === to || from === 'bigint';
    default:
      return to === 'time' && from === to;
  }
}

/** Fields match by name, and one that the file lacks is NULL. */
function structWidening(
  from: StructType,
  to: StructType,
  settings: Settings,
): Conversion | undefined {
  const names = from.fields.map(({ name }) => foldName(name, settings));
  const fields = to.fields.map(({ name, type }) => {
    const at = names.indexOf(foldName(name, settings));
    if (at < 0) return () => null;
    const convert = widening(from.fields[at].type, type, settings);
    return convert && ((struct: Value) => convert((struct as Value[])[at]));
  });
  if (!fields.every((field) => field !== undefined)) return undefined;
  return (struct) => fields.map((field) => field(struct));
}

/** Whether `to` holds every number or date that `from` does. */
export function isWider(from: DataType, to: DataType): boolean {
  switch (to.kind) {
    case 'smallint':
    case 'int':
    case 'bigint':
      return (
        isIntegral(from) && INTEGRAL_ORDER.indexOf(from.kind) < INTEGRAL_ORDER.indexOf(to.kind)
      );
    case 'double':
      return from.kind === 'float' || (isIntegral(from) && from.kind !== 'bigint');
    case 'decimal':
      return from.kind === 'decimal'
        ? to.scale >= from.scale && to.precision - to.scale >= from.precision - from.scale
        : to.precision - to.scale >= (INTEGER_DIGITS[from.kind] ?? Infinity);
    case 'timestamp_ntz':
      return from.kind === 'date';
    default:
      return false;
  }
}
