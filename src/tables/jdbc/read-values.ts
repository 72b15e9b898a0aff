/** From PostgreSQL's text for a value to the value. */
import { hexToBytes } from '@noble/hashes/utils';
import { SparkError } from '../../errors/spark-error.js';
import { bindCast } from '../../functions/cast/bind.js';
import { canCast } from '../../functions/cast/legality.js';
import type { Settings } from '../../settings/settings.js';
import { daysOf, joinMicros, MICROS_PER_DAY, MICROS_PER_SECOND } from '../../types/calendar.js';
import * as types from '../../types/data-type.js';
import type { DataType, Field } from '../../types/data-type.js';
import { microsOfFraction } from '../../types/datetime-text.js';
import { type Exact, subtractExact } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { type SourceColumn, typeOfColumn } from './columns.js';
import type { Connection } from './connection.js';

type Parser = (text: string) => Value;

/** The days that Spark reads `-infinity` and `infinity` as. */
export const FIRST_DAY = daysOf(1, 1, 3);
export const LAST_DAY = daysOf(9999, 12, 31);

const DATE_AND_TIME =
  /^(?:(\d+)-(\d\d)-(\d\d))? ?(?:(\d\d:\d\d:\d\d)(?:\.(\d+))?)?(?:([+-])([\d:]+))?( BC)?$/;

/** Reads a column as the type of `field`, which `customSchema` may have chosen. */
export function columnParser(
  column: SourceColumn,
  field: Field,
  connection: Connection,
  settings: Settings,
): Parser {
  const nested = (type: DataType): ((item: unknown) => Value) => {
    const isList = type.kind === 'array';
    const parse = isList
      ? nested(type.element)
      : scalarParser({ ...column, dimensions: 0 }, type, settings);
    return (item) => {
      if (item === null) return null;
      if (Array.isArray(item) !== isList) throw wrongDimensions(field);
      return isList ? (item as string[]).map((inner) => parse(inner)) : parse(item as string);
    };
  };
  if (column.dimensions === 0 || field.type.kind === 'string') {
    return scalarParser(column, field.type, settings);
  }
  // PostgreSQL holds no array to the dimensions that its column declares.
  const [parse, split] = [nested(field.type), connection.splitArray];
  return (text) => parse(split(text));
}

function scalarParser(column: SourceColumn, type: DataType, settings: Settings): Parser {
  if (type.kind === 'string') return (text) => text;
  const cast = (from: DataType) =>
    bindCast(from, type, 'ansi', settings).body as (value: Value) => Value;
  // One rounding, from all the digits that the server has.
  if (type.kind === 'decimal' && column.typeName !== 'bool') return cast(types.STRING);
  const stored = typeOfColumn(column, type.kind === 'timestamp' ? type : types.TIMESTAMP_NTZ);
  const parse = storedParser(column, stored, settings);
  if (types.sameType(stored, type)) return parse;
  if (!canCast(stored, type, 'ansi')) {
    const message = `\`${column.name}\` is ${types.typeSql(stored)}, and cannot be read as ${types.typeSql(type)}.`;
    throw new SparkError('DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION', message);
  }
  const convert = cast(stored);
  return (text) => convert(parse(text));
}

function storedParser({ typeName }: SourceColumn, type: DataType, settings: Settings): Parser {
  switch (type.kind) {
    case 'boolean':
      return (text) => text === 't' || text === '1';
    case 'smallint':
    case 'int':
    case 'double':
      return Number;
    case 'binary':
      return typeName === 'bit' ? encodeUtf8 : parseBytea;
    case 'date':
      return (text) => readDateAndTime(text).days;
    case 'timestamp':
    case 'timestamp_ntz': {
      const { toInstant } = zoneOf(type.kind === 'timestamp' ? settings.timeZone : 'UTC');
      // A JDBC time has only milliseconds.
      const isCut = typeName === 'time' || typeName === 'timetz';
      return (text): Exact => {
        const { days, micros, offset } = readDateAndTime(text);
        const local = joinMicros(days, isCut ? micros - (micros % 1000) : micros);
        return offset === undefined ? toInstant(local) : subtractExact(local, offset);
      };
    }
    default:
      return bindCast(types.STRING, type, 'ansi', settings).body as Parser;
  }
}

/** A time with no date is on 1970-01-01. */
function readDateAndTime(text: string): { days: number; micros: number; offset?: number } {
  if (text === 'infinity') return { days: LAST_DAY, micros: MICROS_PER_DAY - 1000, offset: 0 };
  if (text === '-infinity') return { days: FIRST_DAY, micros: 0, offset: 0 };
  const match: (string | undefined)[] | null = DATE_AND_TIME.exec(text);
  if (!match) {
    throw new SparkError('FAILED_JDBC.UNCLASSIFIED', `'${text}' is not a date or a time.`);
  }
  const [, year = 1970, month = 1, day = 1, clock = '0', fraction = '', sign, zone, era] = match;
  return {
    days: daysOf(era ? 1 - Number(year) : Number(year), Number(month), Number(day)),
    micros: microsOfClock(clock) + microsOfFraction(fraction),
    offset: zone === undefined ? undefined : (sign === '-' ? -1 : 1) * microsOfClock(zone),
  };
}

function microsOfClock(text: string): number {
  const [hours, minutes = 0, seconds = 0] = text.split(':').map(Number);
  return ((hours * 60 + minutes) * 60 + seconds) * MICROS_PER_SECOND;
}

/** `\x` and two hexadecimal digits for each byte. */
function parseBytea(text: string): Uint8Array {
  return hexToBytes(text.slice(2));
}

function wrongDimensions({ name, type }: Field): SparkError {
  const message = `A value of \`${name}\` has other dimensions than ${types.typeSql(type)}. Give its type in customSchema.`;
  return new SparkError('COLUMN_ARRAY_ELEMENT_TYPE_MISMATCH', message);
}
