/** Avro data as values of a given type. */
import { SparkError } from '../../errors/spark-error.js';
import { foldName, type Settings } from '../../settings/settings.js';
import { MICROS_PER_DAY } from '../../types/calendar.js';
import type { DataType, DecimalType, Field, MapType } from '../../types/data-type.js';
import { typeSql } from '../../types/data-type.js';
import { fitsPrecision, rescale } from '../../types/decimal.js';
import { divideExact, type Exact, fitsInt64, multiplyExact } from '../../types/exact.js';
import { integerOfBytes } from '../../types/signed-bytes.js';
import type { Value } from '../../types/value.js';
import { byBranch, type Datum, fieldKey, type RecordDatum } from './datum.js';
import type { AvroRecord, AvroType, Union } from './schema.js';
import { describeAvroType, valueBranches } from './schema.js';
import { decimalOf, leafTypeOf, numberTypeOf } from './sql-type.js';

export type Converter = (datum: Datum) => Value;

/** The position among the record's fields of the one that a field of a struct stands for, or -1. */
export type FieldFinder = (record: AvroRecord, field: Field, ordinal: number) => number;

export interface ReadingRules {
  readonly find: FieldFinder;
  /** Changes dates and timestamps that were written in another calendar. */
  readonly rebase?: (value: Exact, kind: 'date' | 'timestamp') => Exact;
  /** A table that keeps a schema of its own has the last word on what a number means. */
  readonly trustsSchema?: boolean;
}

const MILLIS_PER_DAY = MICROS_PER_DAY / 1000;

const same: Converter = (datum) => datum as Value;

/** Spark's way to find a field: by name, or with `positionalFieldMatching` by position. */
export function fieldFinder(isPositional: boolean, settings: Settings): FieldFinder {
  if (isPositional) return ({ fields }, _, ordinal) => (ordinal < fields.length ? ordinal : -1);
  return ({ fields }, { name }) => {
    const wanted = foldName(name, settings);
    const found = fields.filter((field) => foldName(field.name, settings) === wanted);
    if (found.length <= 1) return fields.indexOf(found[0]);
    const exact = fields.findIndex((field) => field.name === name);
    if (exact >= 0) return exact;
    throw new Error(`more than one of its fields is named \`${name}\`, if case is ignored`);
  };
}

/** Reads the fields at `ordinals`. One that the record lacks is NULL. */
export function rowConverter(
  record: AvroRecord,
  fields: readonly Field[],
  rules: ReadingRules,
  ordinals: readonly number[] = [...fields.keys()],
): (datum: Datum) => Value[] {
  const readers = ordinals.map((ordinal): Converter => {
    const field = fields[ordinal];
    const at = rules.find(record, field, ordinal);
    if (at < 0) return () => null;
    const [key, convert] = [fieldKey(at), converterOf(record.fields[at].type, field, rules)];
    return (datum) => convert((datum as RecordDatum)[key]);
  });
  return (datum) => readers.map((read) => read(datum));
}

type Wanted = Pick<Field, 'name' | 'type'>;

export function converterOf(stored: AvroType, wanted: Wanted, rules: ReadingRules): Converter {
  const convert = matchingConverter(stored, wanted, rules);
  if (convert) return convert;
  throw new SparkError(
    'FAILED_READ_FILE.COLUMN_DATA_TYPE_MISMATCH',
    `The Avro field \`${wanted.name}\` is ${describeAvroType(stored)}, which cannot be read as ` +
      `${typeSql(wanted.type)}. Read it as it is, then cast it.`,
  );
}

function matchingConverter(
  stored: AvroType,
  { name, type }: Wanted,
  rules: ReadingRules,
): Converter | undefined {
  switch (stored.kind) {
    case 'null':
      return same;
    case 'union': {
      const convert = unionConverter(stored, { name, type }, rules);
      return convert && ((datum) => (datum === null ? null : convert(datum)));
    }
    case 'record':
      return type.kind === 'struct' ? rowConverter(stored, type.fields, rules) : undefined;
    case 'map':
      if (type.kind !== 'map' || type.key.kind !== 'string') return undefined;
      return mapConverter(same, converterOf(stored.values, { name, type: type.value }, rules));
    case 'array': {
      if (type.kind === 'map') return entriesConverter(stored.items, name, type, rules);
      if (type.kind !== 'array') return undefined;
      const convert = converterOf(stored.items, { name, type: type.element }, rules);
      return (datum) => (datum as RecordDatum[]).map(({ f0 }) => convert(f0));
    }
    case 'enum':
      if (type.kind !== 'string') return undefined;
      return (datum) => {
        if (!((datum as number) in stored.symbols)) throw new Error('an enum has no such symbol');
        return stored.symbols[datum as number];
      };
    case 'bytes':
    case 'fixed':
      if (type.kind === 'decimal') return decimalConverter(decimalOf(stored), type);
      return type.kind === 'binary' ? (datum) => new Uint8Array(datum as Uint8Array) : undefined;
    case 'int':
    case 'long':
      return integerConverter(stored.kind, stored, leafTypeOf(stored), type, rules);
    default: {
      const isWider = stored.kind === 'float' && type.kind === 'double';
      return isWider || stored.kind === type.kind ? same : undefined;
    }
  }
}

function unionConverter(union: Union, wanted: Wanted, rules: ReadingRules): Converter | undefined {
  const { name, type } = wanted;
  const branches = valueBranches(union);
  if (branches.length === 1) return matchingConverter(branches[0], wanted, rules);
  if (branches.length === 0) return same;
  if (numberTypeOf(union)?.kind === type.kind) return byBranch(union, [same, same]);
  if (type.kind !== 'struct' || type.fields.length !== branches.length) return undefined;
  const readers = branches.map((branch, at): Converter => {
    const convert = converterOf(branch, { name, type: type.fields[at].type }, rules);
    return (datum) => branches.map((_, member) => (member === at ? convert(datum) : null));
  });
  return byBranch(union, readers);
}

/** Of entries with one key, the last counts. */
function mapConverter(
  key: Converter,
  value: Converter,
  entryOf = (item: Datum) => item,
): Converter {
  return (datum) => {
    const entries = (datum as Datum[]).map(entryOf) as RecordDatum[];
    const map = new Map(entries.map(({ f0, f1 }) => [key(f0), value(f1)]));
    return { keys: [...map.keys()], values: [...map.values()] };
  };
}

/** Iceberg stores a map whose keys are not strings as an array of records. */
function entriesConverter(entry: AvroType, name: string, type: MapType, rules: ReadingRules) {
  if (!rules.trustsSchema || entry.kind !== 'record' || entry.fields.length !== 2) return undefined;
  const [key, value] = [type.key, type.value].map((inner, at) =>
    converterOf(entry.fields[at].type, { name, type: inner }, rules),
  );
  return mapConverter(key, value, (item) => (item as RecordDatum).f0);
}

function decimalConverter(stored: DecimalType | undefined, type: DecimalType) {
  if (!stored || stored.precision - stored.scale > type.precision - type.scale) return undefined;
  return (datum: Datum): Value => {
    const unscaled = rescale(integerOfBytes(datum as Uint8Array), stored.scale, type.scale);
    if (fitsPrecision(unscaled, type.precision)) return unscaled;
    throw new Error(`a decimal has more digits than ${typeSql(type)} holds`);
  };
}

/** `own` is the type that the schema gives the number. A plain one may be read as a time. */
function integerConverter(
  kind: 'int' | 'long',
  { properties }: AvroType,
  own: DataType,
  type: DataType,
  { rebase, trustsSchema }: ReadingRules,
): Converter | undefined {
  const isPlain = own.kind === 'int' || own.kind === 'bigint';
  if (trustsSchema && kind === 'long' && /^time/.test(type.kind)) return same;
  switch (type.kind) {
    case 'int':
    case 'double':
      return kind === 'int' ? same : undefined;
    case 'bigint':
      return same;
    case 'date':
      if (own.kind === 'bigint') return (datum) => divideExact(datum as Exact, MILLIS_PER_DAY);
      if (kind !== 'int' || (!isPlain && own.kind !== 'date')) return undefined;
      return rebase ? (datum) => rebase(datum as Exact, 'date') : same;
    case 'timestamp':
    case 'timestamp_ntz': {
      if (own.kind === 'date' && type.kind === 'timestamp_ntz') {
        return (datum) =>
          multiplyExact(rebase?.(datum as Exact, 'date') ?? (datum as Exact), MICROS_PER_DAY);
      }
      const { logicalType } = properties;
      if (kind !== 'long' || (own.kind !== type.kind && (!isPlain || logicalType)))
        return undefined;
      const unit = String(logicalType).endsWith('micros') ? 1 : 1000;
      const change = type.kind === 'timestamp' ? rebase : undefined;
      return (datum) => {
        const micros = multiplyExact(datum as Exact, unit);
        if (!fitsInt64(micros)) throw new Error('a timestamp is out of range');
        return change ? change(micros, 'timestamp') : micros;
      };
    }
    case 'yearMonthInterval':
    case 'dayTimeInterval': {
      const fits = (kind === 'int') === (type.kind === 'yearMonthInterval');
      return fits && (isPlain || own.kind === type.kind) ? same : undefined;
    }
    default:
      return undefined;
  }
}
