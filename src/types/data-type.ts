/** A SQL type, as plain data. */
export type DataType =
  | SimpleType
  | DecimalType
  | StringType
  | BinaryType
  | TimeType
  | YearMonthIntervalType
  | DayTimeIntervalType
  | ArrayType
  | MapType
  | StructType;

export type TypeKind = DataType['kind'];

export interface SimpleType {
  readonly kind:
    | 'void'
    | 'boolean'
    | 'tinyint'
    | 'smallint'
    | 'int'
    | 'bigint'
    | 'float'
    | 'double'
    | 'date'
    | 'timestamp'
    | 'timestamp_ntz'
    | 'calendarInterval'
    | 'variant';
}

export interface DecimalType {
  readonly kind: 'decimal';
  readonly precision: number;
  readonly scale: number;
}

export interface StringType {
  readonly kind: 'string';
  /** CHAR(n) or VARCHAR(n). Only declared columns have it: expressions see plain STRING. */
  readonly constraint?: { readonly kind: 'char' | 'varchar'; readonly length: number };
  /** The name as Spark spells it, such as `de_CI`. UTF8_BINARY has none. See `collation/names.ts`. */
  readonly collation?: string;
  /** Whether `COLLATE UTF8_BINARY` was written, which a default collation does not override. */
  readonly isExplicitlyBinary?: boolean;
}

export interface BinaryType {
  readonly kind: 'binary';
  /** GEOMETRY and GEOGRAPHY are held as bytes: four of the SRID, and then the shape in WKB. */
  readonly spatial?: Spatial;
}

export interface Spatial {
  readonly kind: 'geometry' | 'geography';
  readonly srid: number | 'any';
}

export interface TimeType {
  readonly kind: 'time';
  readonly precision: number;
}

export type YearMonthField = 'year' | 'month';
export type DayTimeField = 'day' | 'hour' | 'minute' | 'second';

export interface YearMonthIntervalType {
  readonly kind: 'yearMonthInterval';
  readonly start: YearMonthField;
  readonly end: YearMonthField;
}

export interface DayTimeIntervalType {
  readonly kind: 'dayTimeInterval';
  readonly start: DayTimeField;
  readonly end: DayTimeField;
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: DataType;
  readonly containsNull: boolean;
}

export interface MapType {
  readonly kind: 'map';
  readonly key: DataType;
  readonly value: DataType;
  readonly valueContainsNull: boolean;
}

export interface StructType {
  readonly kind: 'struct';
  readonly fields: readonly Field[];
}

export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
  readonly metadata?: Metadata;
}

/** Free-form JSON about a field. Its `comment` entry is the field's SQL comment. */
export type Metadata = Readonly<Record<string, unknown>>;

export const MAX_DECIMAL_PRECISION = 38;

export const VOID: DataType = { kind: 'void' };
export const BOOLEAN: DataType = { kind: 'boolean' };
export const TINYINT: DataType = { kind: 'tinyint' };
export const SMALLINT: DataType = { kind: 'smallint' };
export const INT: DataType = { kind: 'int' };
export const BIGINT: DataType = { kind: 'bigint' };
export const FLOAT: DataType = { kind: 'float' };
export const DOUBLE: DataType = { kind: 'double' };
export const STRING: DataType = { kind: 'string' };
export const BINARY: DataType = { kind: 'binary' };
export const DATE: DataType = { kind: 'date' };
export const TIMESTAMP: DataType = { kind: 'timestamp' };
export const TIMESTAMP_NTZ: DataType = { kind: 'timestamp_ntz' };
export const CALENDAR_INTERVAL: DataType = { kind: 'calendarInterval' };
export const VARIANT: DataType = { kind: 'variant' };
export const YEAR_MONTH_INTERVAL = yearMonthIntervalType('year', 'month');
export const DAY_TIME_INTERVAL = dayTimeIntervalType('day', 'second');

export function decimalType(precision: number, scale: number): DecimalType {
  return { kind: 'decimal', precision, scale };
}

export function yearMonthIntervalType(start: YearMonthField, end = start): YearMonthIntervalType {
  return { kind: 'yearMonthInterval', start, end };
}

export function dayTimeIntervalType(start: DayTimeField, end = start): DayTimeIntervalType {
  return { kind: 'dayTimeInterval', start, end };
}

export function arrayType(element: DataType, containsNull = true): ArrayType {
  return { kind: 'array', element, containsNull };
}

export function mapType(key: DataType, value: DataType, valueContainsNull = true): MapType {
  return { kind: 'map', key, value, valueContainsNull };
}

export function structType(fields: readonly Field[]): StructType {
  return { kind: 'struct', fields };
}

/** Ignores case whatever the settings, as Delta does: its names never differ only by case. */
export function fieldNamed(fields: readonly Field[], name: string): Field | undefined {
  const wanted = name.toLowerCase();
  return fields.find((field) => field.name.toLowerCase() === wanted);
}

export function isIntegral({ kind }: DataType): boolean {
  return kind === 'int' || kind === 'bigint' || kind === 'smallint' || kind === 'tinyint';
}

export function isFloating({ kind }: DataType): boolean {
  return kind === 'double' || kind === 'float';
}

export function isNumeric(type: DataType): boolean {
  return isIntegral(type) || isFloating(type) || type.kind === 'decimal';
}

export function isNested({ kind }: DataType): boolean {
  return kind === 'array' || kind === 'map' || kind === 'struct';
}

/** The types directly inside a nested type. */
export function innerTypes(type: DataType): readonly DataType[] {
  if (type.kind === 'array') return [type.element];
  if (type.kind === 'map') return [type.key, type.value];
  return type.kind === 'struct' ? type.fields.map((field) => field.type) : [];
}

/** Whether `test` holds for the type or for any type inside it. */
export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  return test(type) || innerTypes(type).some((inner) => containsType(inner, test));
}

export function spatialOf(type: DataType): Spatial | undefined {
  return type.kind === 'binary' ? type.spatial : undefined;
}

const UNORDERED: readonly TypeKind[] = ['map', 'variant', 'calendarInterval'];

/** Whether values of the type can be sorted and compared. */
export function isOrderable(type: DataType): boolean {
  return !containsType(
    type,
    (inner) => UNORDERED.includes(inner.kind) || spatialOf(inner) !== undefined,
  );
}

/** Whether two types are the same apart from nullability, field metadata and string lengths. */
export function sameType(a: DataType, b: DataType): boolean {
  return a === b || (a.kind === b.kind && typeName(a, false) === typeName(b, false));
}

/** The type as Spark's `catalogString` spells it: `array<decimal(10,2)>`. */
export function typeName(type: DataType, withLengths = true): string {
  const name = (inner: DataType): string => typeName(inner, withLengths);
  switch (type.kind) {
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'string':
      return stringName(type, withLengths) + (type.collation ? ` collate ${type.collation}` : '');
    case 'binary':
      return type.spatial ? `${type.spatial.kind}(${type.spatial.srid})` : 'binary';
    case 'time':
      return `time(${type.precision})`;
    case 'calendarInterval':
      return 'interval';
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return `interval ${type.start}${type.start === type.end ? '' : ` to ${type.end}`}`;
    case 'array':
      return `array<${name(type.element)}>`;
    case 'map':
      return `map<${name(type.key)},${name(type.value)}>`;
    case 'struct':
      return `struct<${type.fields.map((field) => `${field.name}:${name(field.type)}`).join(',')}>`;
    default:
      return type.kind;
  }
}

function stringName({ constraint }: StringType, withLengths: boolean): string {
  return constraint && withLengths ? `${constraint.kind}(${constraint.length})` : 'string';
}

/** The type as SQL spells it, for messages and column names: `ARRAY<DECIMAL(10,2)>`. */
export function typeSql(type: DataType): string {
  switch (type.kind) {
    case 'array':
      return `ARRAY<${typeSql(type.element)}>`;
    case 'map':
      return `MAP<${typeSql(type.key)}, ${typeSql(type.value)}>`;
    case 'struct':
      return `STRUCT<${type.fields.map(fieldSql).join(', ')}>`;
    case 'string':
      return (
        stringName(type, true).toUpperCase() + (type.collation ? ` COLLATE ${type.collation}` : '')
      );
    default:
      return typeName(type).toUpperCase();
  }
}

function fieldSql({ name, type, nullable }: Field): string {
  return `${quoteIfNeeded(name)}: ${typeSql(type)}${nullable ? '' : ' NOT NULL'}`;
}

/** A name as SQL must write it: in backticks unless it is a plain word. */
export function quoteIfNeeded(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : backquoted(name);
}

export function backquoted(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** In an expression, CHAR(n) and VARCHAR(n) are plain STRING: nothing pads or cuts them. */
export function withoutLengths(type: DataType): DataType {
  return mapStrings(type, ({ collation }) => stringType(collation));
}

export function stringType(collation: string | undefined): DataType {
  return collation ? { kind: 'string', collation } : STRING;
}

/** The type with each string type in it changed. */
export function mapStrings(type: DataType, change: (type: StringType) => DataType): DataType {
  switch (type.kind) {
    case 'string':
      return change(type);
    case 'array':
      return { ...type, element: mapStrings(type.element, change) };
    case 'map':
      return { ...type, key: mapStrings(type.key, change), value: mapStrings(type.value, change) };
    case 'struct': {
      const fields = type.fields.map((field) => ({
        ...field,
        type: mapStrings(field.type, change),
      }));
      return { ...type, fields };
    }
    default:
      return type;
  }
}

/** The type with NULL allowed in every element, value and field, at any depth. */
export function withNullableParts(type: DataType): DataType {
  switch (type.kind) {
    case 'array':
      return arrayType(withNullableParts(type.element));
    case 'map':
      return mapType(withNullableParts(type.key), withNullableParts(type.value));
    case 'struct':
      return structType(
        type.fields.map((field) => ({
          ...field,
          type: withNullableParts(field.type),
          nullable: true,
        })),
      );
    default:
      return type;
  }
}

export function isInterval({ kind }: DataType): boolean {
  return kind === 'yearMonthInterval' || kind === 'dayTimeInterval' || kind === 'calendarInterval';
}
