/** Spark's types as PostgreSQL declares them, and their values as parameters of a statement. */
import { bytesToHex } from '@noble/hashes/utils';
import { SparkError } from '../../errors/spark-error.js';
import { civilOf, splitMicros } from '../../types/calendar.js';
import { type DataType, type Field, type TypeKind, typeSql } from '../../types/data-type.js';
import { formatTime, twoDigits } from '../../types/datetime-text.js';
import { formatDecimal } from '../../types/decimal.js';
import type { Exact } from '../../types/exact.js';
import type { Value } from '../../types/value.js';

const SIMPLE_TYPES: Partial<Record<TypeKind, string>> = {
  boolean: 'boolean',
  tinyint: 'smallint',
  smallint: 'smallint',
  int: 'integer',
  bigint: 'bigint',
  float: 'real',
  double: 'double precision',
  binary: 'bytea',
  date: 'date',
  timestamp: 'timestamptz',
  timestamp_ntz: 'timestamp',
};

export function postgresType(field: Pick<Field, 'name' | 'type'>): string {
  const spell = (type: DataType): string => {
    if (type.kind === 'array') return `${spell(type.element)}[]`;
    if (type.kind === 'decimal') return `numeric(${type.precision}, ${type.scale})`;
    if (type.kind === 'string') {
      return type.constraint ? `${type.constraint.kind}(${type.constraint.length})` : 'text';
    }
    const name = SIMPLE_TYPES[type.kind];
    if (name) return name;
    throw new SparkError(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
      `PostgreSQL cannot hold the column \`${field.name}\` of type ${typeSql(field.type)}. Make it a STRING.`,
    );
  };
  return spell(field.type);
}

/** What follows `$1` to give it its type. Text with none can go in a `uuid` or a `jsonb`. */
export function parameterCast(field: Pick<Field, 'name' | 'type'>, typesText: boolean): string {
  const name = postgresType(field);
  if (!/^(text|char|varchar)\b/.test(name)) return `::${name}`;
  return typesText ? `::${name.replace(/^[^[]+/, 'varchar')}` : '';
}

/** Text, NULL or arrays of them, which `pg` passes on unchanged. */
export function parameterOf(value: Value, type: DataType): unknown {
  if (value === null) return null;
  switch (type.kind) {
    case 'array':
      return (value as Value[]).map((item) => parameterOf(item, type.element));
    case 'binary':
      return `\\x${bytesToHex(value as Uint8Array)}`;
    case 'decimal':
      return formatDecimal(value as Exact, type.scale);
    case 'date':
      return dateText(value as number, '');
    case 'timestamp':
    case 'timestamp_ntz': {
      const { days, microOfDay } = splitMicros(value as Exact);
      return dateText(days, ` ${formatTime(microOfDay)}${type.kind === 'timestamp' ? '+00' : ''}`);
    }
    default:
      return Object.is(value, -0) ? '-0' : (value as Exact | string | boolean).toString();
  }
}

/** PostgreSQL has no year 0: the year before 1 is 1 BC. */
function dateText(days: number, time: string): string {
  const { year, month, day } = civilOf(days);
  const digits = String(year > 0 ? year : 1 - year).padStart(4, '0');
  return `${digits}-${twoDigits(month)}-${twoDigits(day)}${time}${year > 0 ? '' : ' BC'}`;
}
