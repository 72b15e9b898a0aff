/** Users' values as the engine's. A value that does not fit its type throws a `Misfit`. */
import { SparkError } from '../../errors/spark-error.js';
import { bindCast } from '../../functions/cast/cast.js';
import type { Settings } from '../../settings/settings.js';
import { valueKey } from '../../types/compare.js';
import {
  type ArrayType,
  type DataType,
  type Field,
  type MapType,
  STRING,
  TIMESTAMP,
  typeSql,
} from '../../types/data-type.js';
import { type Exact, fitsInt64, toExact } from '../../types/exact.js';
import type { MapValue, Value } from '../../types/value.js';
import { buildVariant } from '../../types/variant/build.js';
import { isBytes, isDate } from '../../platform/realms.js';
import { contentEntries, isNumber } from './equality.js';
import { inferType } from './infer-type.js';
import { describeValue, isRecord, mapInside, Misfit } from './misfit.js';
import { Row } from './row.js';
import { microsecondsOf } from './timestamp.js';

export type Importer = (input: unknown) => Value;

/** Gives `undefined` for an input that is not a value of its type. */
type Reader = (input: unknown) => Value | undefined;

/** Half of a character has no UTF-8, and the engine would read it as a stray byte. */
const LONE_SURROGATE = /\p{Surrogate}/gu;
const INTEGER_LIMITS = { tinyint: 2 ** 7, smallint: 2 ** 15, int: 2 ** 31 };

/** Both `null` and `undefined` are NULL. */
export function importerFor(type: DataType, nullable: boolean, settings: Settings): Importer {
  const read = readerFor(type, settings);
  return (input) => {
    if (input === null || input === undefined) {
      if (nullable) return null;
      throw new Misfit('it cannot be NULL.', 'NOT_NULL_ASSERT_VIOLATION');
    }
    const value = read(input);
    if (value !== undefined) return value;
    throw new Misfit(`${describeValue(input)} does not fit the type ${typeSql(type)}.`);
  };
}

function readerFor(type: DataType, settings: Settings): Reader {
  switch (type.kind) {
    case 'void':
      return () => undefined;
    case 'variant':
      return variantReader(settings);
    case 'boolean':
      return (input) => (typeof input === 'boolean' ? input : undefined);
    case 'tinyint':
    case 'smallint':
    case 'int':
      return smallIntegerReader(INTEGER_LIMITS[type.kind]);
    case 'bigint':
      return readInteger;
    case 'float':
      return (input) => (isNumber(input) ? Math.fround(Number(input)) : undefined);
    case 'double':
      return (input) => (isNumber(input) ? Number(input) : undefined);
    case 'decimal': {
      const readText = textReader(type, settings);
      return (input) => readText(isNumber(input) ? String(input) : input);
    }
    case 'string':
      return (input) =>
        typeof input === 'string' ? input.replace(LONE_SURROGATE, '\ufffd') : undefined;
    case 'binary':
      return (input) => (isBytes(input) ? new Uint8Array(input) : undefined);
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return datetimeReader(type, settings);
    case 'time':
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'calendarInterval':
      return textReader(type, settings);
    case 'array':
      return arrayReader(type, settings);
    case 'map':
      return mapReader(type, settings);
    case 'struct':
      return structReader(type.fields, settings);
  }
}

/** A `number` beyond the safe range may have been rounded already, and so is refused. */
function readInteger(input: unknown): Exact | undefined {
  if (typeof input === 'number') return Number.isSafeInteger(input) ? input + 0 : undefined;
  return typeof input === 'bigint' && fitsInt64(input) ? toExact(input) : undefined;
}

function smallIntegerReader(limit: number): Reader {
  return (input) => {
    const value = readInteger(input);
    return value !== undefined && value >= -limit && value < limit ? value : undefined;
  };
}

/** A strict cast, which gives `undefined` where it fails. */
function caster(
  from: DataType,
  to: DataType,
  settings: Settings,
): (value: Value) => Value | undefined {
  const { body } = bindCast(from, to, 'ansi', settings);
  return (value) => {
    try {
      return body(value as never) ?? undefined;
    } catch (error) {
      if (error instanceof SparkError) return undefined;
      throw error;
    }
  };
}

function textReader(type: DataType, settings: Settings): Reader {
  const cast = caster(STRING, type, settings);
  return (input) => (typeof input === 'string' ? cast(input) : undefined);
}

/** A `Date` is an instant, so its day and its wall clock are those of the session's zone. */
function datetimeReader(type: DataType, settings: Settings): Reader {
  const readText = textReader(type, settings);
  const cast =
    type.kind === 'timestamp' ? (value: Value) => value : caster(TIMESTAMP, type, settings);
  return (input) => {
    if (!isDate(input)) return readText(input);
    return Number.isNaN(input.getTime()) ? undefined : cast(microsecondsOf(input));
  };
}

function arrayReader({ element, containsNull }: ArrayType, settings: Settings): Reader {
  const importElement = importerFor(element, containsNull, settings);
  return (input) =>
    Array.isArray(input) ? mapInside(input, (_, index) => index, importElement) : undefined;
}

function mapReader(type: MapType, settings: Settings): Reader {
  const importKey = importerFor(type.key, false, settings);
  const importValue = importerFor(type.value, type.valueContainsNull, settings);
  return (input): MapValue | undefined => {
    const entries = contentEntries(input);
    if (!entries) return undefined;
    const stepOf = ([key]: readonly unknown[], index: number) =>
      typeof key === 'string' ? key : index;
    const keys = mapInside(entries, stepOf, ([key]) => importKey(key));
    if (new Set(keys.map((key) => valueKey(key, type.key))).size < keys.length) {
      throw new Misfit('two keys of the map are the same SQL value.', 'DUPLICATED_MAP_KEY');
    }
    return { keys, values: mapInside(entries, stepOf, ([, value]) => importValue(value)) };
  };
}

/** Each part keeps its own type, so an array may mix them. */
function variantReader(settings: Settings): Reader {
  interface Part {
    readonly input: unknown;
    readonly parents: readonly unknown[];
  }
  const importKey = importerFor(STRING, false, settings);
  return (root) =>
    buildVariant<Part>({ input: root, parents: [] }, ({ input, parents }) => {
      if (input === null || input === undefined) return { kind: 'null' };
      if (parents.includes(input)) throw new Misfit('it contains itself.');
      const partOf = (inner: unknown): Part => ({ input: inner, parents: [...parents, input] });
      if (Array.isArray(input)) return { kind: 'array', items: Array.from(input, partOf) };
      const entries = input instanceof Row ? Row.entriesOf(input) : contentEntries(input);
      if (entries) {
        const keys = entries.map(([key]) => importKey(key) as string);
        return { kind: 'object', keys, items: entries.map(([, inner]) => partOf(inner)) };
      }
      const type = inferType(input, 'literal');
      return { kind: 'scalar', type, value: importerFor(type, false, settings)(input) };
    });
}

/** An array or a `Row` fills the fields by position, and an object by name. */
function structReader(fields: readonly Field[], settings: Settings): Reader {
  const importers = fields.map(({ type, nullable }) => importerFor(type, nullable, settings));
  const nameOf = ({ name }: Field) => name;
  return (input) => {
    if (isRecord(input)) {
      return mapInside(fields, nameOf, ({ name }, index) =>
        importers[index](propertyOf(input, name)),
      );
    }
    const values: unknown = input instanceof Row ? [...input] : input;
    if (!Array.isArray(values)) return undefined;
    if (values.length !== fields.length) {
      throw new Misfit(`it has ${values.length} values, where the schema has ${fields.length}.`);
    }
    return mapInside(fields, nameOf, (_, index) => importers[index](values[index]));
  };
}

/** A class's getters count as data. What all objects inherit, such as `constructor`, does not. */
function propertyOf(record: Readonly<Record<string, unknown>>, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(record, name) ? undefined : record[name];
}
