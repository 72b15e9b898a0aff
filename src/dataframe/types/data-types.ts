/** The types as users see them, with PySpark's names. The engine's own are plain data. */
import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { fieldFromJson, fieldToJson, typeFromJson, typeToJson } from '../../parser/type-json.js';
import * as engine from '../../types/data-type.js';
import { schemaTypeName, treeString } from '../../types/tree-string.js';
import { checkText, wrongArgument } from '../arguments.js';
import { isRecord } from '../values/misfit.js';
import { fieldDdl, sortedJson, typeOfDdl } from './text-forms.js';
import { BINARY_COLLATION, collationNamed, INDETERMINATE } from '../../types/collation/names.js';

const LONGEST_STRING = 2 ** 31 - 1;
const MICROSECOND_DIGITS = 6;

type Metadata = Readonly<Record<string, unknown>>;

/** A SQL type. Types never change once they are made. */
export abstract class DataType {
  // An own property, so that deep comparisons in tests tell two types apart.
  private readonly text: string;
  readonly #engineType: engine.DataType;

  /** @example DataType.fromDDL('array<int>'); DataType.fromDDL('id INT, name STRING') */
  static fromDDL(ddl: string): DataType {
    checkText('DDL', ddl);
    return publicTypeOf(typeOfDdl(ddl));
  }

  /** The type of which `json` or `jsonValue` gave this. */
  static fromJson(json: string | object): DataType {
    return publicTypeOf(typeFromJson(parsedJson(json)));
  }

  /** @internal */
  constructor(engineType: engine.DataType) {
    this.text = engine.typeName(engineType);
    this.#engineType = engineType;
  }

  /** @internal */
  get engineType(): engine.DataType {
    return this.#engineType;
  }

  /** The type as DDL spells it: `array<decimal(10,2)>`. */
  catalogString(): string {
    return this.text;
  }

  /** The same as `catalogString`. */
  simpleString(): string {
    return this.catalogString();
  }

  /** The kind of type, without its parameters: `integer`, `decimal`, `array`. */
  typeName(): string {
    const type = this.#engineType;
    if (type.kind.endsWith('Interval') && 'start' in type) return type.kind.toLowerCase();
    return schemaTypeName(type).replace(/(\(| collate).*/, '');
  }

  /** Spark's JSON form of the type, as text. */
  json(): string {
    return sortedJson(this.jsonValue());
  }

  /** Spark's JSON form of the type, as data. */
  jsonValue(): string | Record<string, unknown> {
    return typeToJson(this.#engineType);
  }

  /** Whether the two are the same, down to nullability and metadata. */
  equals(other: DataType): boolean {
    return other instanceof DataType && this.json() === other.json();
  }

  toJSON(): string | Record<string, unknown> {
    return this.jsonValue();
  }

  toString(): string {
    return this.catalogString();
  }
}

export class NullType extends DataType {
  constructor() {
    super(engine.VOID);
  }
}

export class BooleanType extends DataType {
  constructor() {
    super(engine.BOOLEAN);
  }
}

export class ByteType extends DataType {
  constructor() {
    super(engine.TINYINT);
  }
}

export class ShortType extends DataType {
  constructor() {
    super(engine.SMALLINT);
  }
}

export class IntegerType extends DataType {
  constructor() {
    super(engine.INT);
  }
}

export class LongType extends DataType {
  constructor() {
    super(engine.BIGINT);
  }
}

export class FloatType extends DataType {
  constructor() {
    super(engine.FLOAT);
  }
}

export class DoubleType extends DataType {
  constructor() {
    super(engine.DOUBLE);
  }
}

export class StringType extends DataType {
  /** @example new StringType('UTF8_LCASE') */
  constructor(collation = BINARY_COLLATION) {
    super(engine.stringType(collation === INDETERMINATE ? collation : collationNamed([collation])));
  }

  get collation(): string {
    return (this.engineType as engine.StringType).collation ?? BINARY_COLLATION;
  }
}

export class BinaryType extends DataType {
  constructor() {
    super(engine.BINARY);
  }
}

export class DateType extends DataType {
  constructor() {
    super(engine.DATE);
  }
}

export class TimestampType extends DataType {
  constructor() {
    super(engine.TIMESTAMP);
  }
}

export class TimestampNTZType extends DataType {
  constructor() {
    super(engine.TIMESTAMP_NTZ);
  }
}

export class CalendarIntervalType extends DataType {
  constructor() {
    super(engine.CALENDAR_INTERVAL);
  }
}

export class VariantType extends DataType {
  constructor() {
    super(engine.VARIANT);
  }
}

export class CharType extends DataType {
  constructor(readonly length: number) {
    super({ kind: 'string', constraint: { kind: 'char', length } });
    checkRange('The length of a CHAR', length, 0, LONGEST_STRING);
  }
}

export class VarcharType extends DataType {
  constructor(readonly length: number) {
    super({ kind: 'string', constraint: { kind: 'varchar', length } });
    checkRange('The length of a VARCHAR', length, 0, LONGEST_STRING);
  }
}

export class DecimalType extends DataType {
  constructor(
    readonly precision = 10,
    readonly scale = 0,
  ) {
    super(engine.decimalType(precision, scale));
    checkRange('The precision of a DECIMAL', precision, 1, engine.MAX_DECIMAL_PRECISION);
    checkRange('The scale of a DECIMAL', scale, 0, precision);
  }
}

export class TimeType extends DataType {
  constructor(readonly precision: number = MICROSECOND_DIGITS) {
    super({ kind: 'time', precision });
    checkRange('The precision of a TIME', precision, 0, MICROSECOND_DIGITS);
  }
}

/** @internal */
export const YEAR_MONTH_FIELDS = ['year', 'month'] as const;
/** @internal */
export const DAY_TIME_FIELDS = ['day', 'hour', 'minute', 'second'] as const;

export class YearMonthIntervalType extends DataType {
  static readonly YEAR = 0;
  static readonly MONTH = 1;
  readonly startField: number;
  readonly endField: number;

  /** With no fields it is YEAR TO MONTH. */
  constructor(startField?: number, endField?: number) {
    const [start, end] = fieldRange(startField, endField, YearMonthIntervalType.MONTH);
    super(engine.yearMonthIntervalType(YEAR_MONTH_FIELDS[start], YEAR_MONTH_FIELDS[end]));
    this.startField = start;
    this.endField = end;
  }
}

export class DayTimeIntervalType extends DataType {
  static readonly DAY = 0;
  static readonly HOUR = 1;
  static readonly MINUTE = 2;
  static readonly SECOND = 3;
  readonly startField: number;
  readonly endField: number;

  /** With no fields it is DAY TO SECOND. */
  constructor(startField?: number, endField?: number) {
    const [start, end] = fieldRange(startField, endField, DayTimeIntervalType.SECOND);
    super(engine.dayTimeIntervalType(DAY_TIME_FIELDS[start], DAY_TIME_FIELDS[end]));
    this.startField = start;
    this.endField = end;
  }
}

export class ArrayType extends DataType {
  constructor(
    readonly elementType: DataType,
    readonly containsNull = true,
  ) {
    super(engine.arrayType(unwrap(elementType), containsNull));
  }
}

export class MapType extends DataType {
  constructor(
    readonly keyType: DataType,
    readonly valueType: DataType,
    readonly valueContainsNull = true,
  ) {
    super(engine.mapType(unwrap(keyType), unwrap(valueType), valueContainsNull));
  }
}

/** A column of a schema, or a field of a struct. */
export class StructField {
  static fromJson(json: string | object): StructField {
    return fieldOfEngine(fieldFromJson(parsedJson(json)));
  }

  constructor(
    readonly name: string,
    readonly dataType: DataType,
    readonly nullable = true,
    readonly metadata: Metadata = {},
  ) {
    checkText("A field's name", name);
    unwrap(dataType);
    if (typeof nullable !== 'boolean') throw wrongArgument('nullable', 'a boolean', nullable);
    if (!isRecord(metadata)) throw wrongArgument("A field's metadata", 'an object', metadata);
  }

  /** The name and the type: `id:int`. */
  simpleString(): string {
    return `${this.name}:${this.dataType.simpleString()}`;
  }

  toJSON(): Record<string, unknown> {
    return fieldToJson(engineField(this));
  }
}

/** The schema of a DataFrame, or the type of a struct. */
export class StructType extends DataType {
  readonly fields: readonly StructField[];

  /** @example StructType.fromDDL('id INT NOT NULL, name STRING') */
  static override fromDDL(ddl: string): StructType {
    return asStruct(DataType.fromDDL(ddl));
  }

  static override fromJson(json: string | object): StructType {
    return asStruct(DataType.fromJson(json));
  }

  constructor(fields: readonly StructField[] = []) {
    super(engine.structType(fields.map(engineField)));
    this.fields = [...fields];
  }

  fieldNames(): string[] {
    return this.fields.map(({ name }) => name);
  }

  /** The field of that name, or at that position. */
  get(key: string | number): StructField {
    const found = this.fields.find(({ name }, index) => key === name || key === index);
    if (found) return found;
    const advice = typeof key === 'string' ? didYouMean(key, this.fieldNames()) : '';
    throw new SparkError('FIELD_NOT_FOUND', `The schema has no field \`${key}\`.${advice}`);
  }

  /** A new schema, with one more field at its end. This one stays as it is. */
  add(field: StructField): StructType;
  add(name: string, type: DataType | string, nullable?: boolean, metadata?: Metadata): StructType;
  add(
    first: StructField | string,
    type?: DataType | string,
    nullable?: boolean,
    metadata?: Metadata,
  ): StructType {
    if (first instanceof StructField) return new StructType([...this.fields, first]);
    const dataType = typeof type === 'string' ? DataType.fromDDL(type) : (type as DataType);
    return this.add(new StructField(first, dataType, nullable, metadata));
  }

  /** The columns as `CREATE TABLE` lists them: `id INT NOT NULL,name STRING`. */
  toDDL(): string {
    return this.fields.map((field) => fieldDdl(engineField(field))).join(',');
  }

  /** The schema as `printSchema` prints it, down to `maxDepth` levels. */
  treeString(maxDepth = Infinity): string {
    return treeString(this.fields.map(engineField), maxDepth);
  }

  [Symbol.iterator](): Iterator<StructField> {
    return this.fields.values();
  }
}

/** @internal */
export function publicSchemaOf({ fields }: engine.StructType): StructType {
  return new StructType(fields.map(fieldOfEngine));
}

function fieldOfEngine({ name, type, nullable, metadata }: engine.Field): StructField {
  return new StructField(name, publicTypeOf(type), nullable, metadata);
}

/** @internal */
export function publicTypeOf(type: engine.DataType): DataType {
  switch (type.kind) {
    case 'void':
      return new NullType();
    case 'boolean':
      return new BooleanType();
    case 'tinyint':
      return new ByteType();
    case 'smallint':
      return new ShortType();
    case 'int':
      return new IntegerType();
    case 'bigint':
      return new LongType();
    case 'float':
      return new FloatType();
    case 'double':
      return new DoubleType();
    case 'binary':
      return new BinaryType();
    case 'date':
      return new DateType();
    case 'timestamp':
      return new TimestampType();
    case 'timestamp_ntz':
      return new TimestampNTZType();
    case 'calendarInterval':
      return new CalendarIntervalType();
    case 'variant':
      return new VariantType();
    case 'string':
      return publicStringType(type);
    case 'decimal':
      return new DecimalType(type.precision, type.scale);
    case 'time':
      return new TimeType(type.precision);
    case 'yearMonthInterval':
      return new YearMonthIntervalType(
        YEAR_MONTH_FIELDS.indexOf(type.start),
        YEAR_MONTH_FIELDS.indexOf(type.end),
      );
    case 'dayTimeInterval':
      return new DayTimeIntervalType(
        DAY_TIME_FIELDS.indexOf(type.start),
        DAY_TIME_FIELDS.indexOf(type.end),
      );
    case 'array':
      return new ArrayType(publicTypeOf(type.element), type.containsNull);
    case 'map':
      return new MapType(publicTypeOf(type.key), publicTypeOf(type.value), type.valueContainsNull);
    case 'struct':
      return publicSchemaOf(type);
  }
}

function publicStringType({ constraint, collation }: engine.StringType): DataType {
  if (!constraint) return new StringType(collation);
  const { kind, length } = constraint;
  return kind === 'char' ? new CharType(length) : new VarcharType(length);
}

function asStruct(type: DataType): StructType {
  if (type instanceof StructType) return type;
  const message = `A schema must be a struct, not ${type.catalogString()}.`;
  throw new SparkError('INVALID_SCHEMA_TYPE_NON_STRUCT', message);
}

/** A simple type's JSON value is a bare name, such as `integer`. */
function parsedJson(json: string | object): unknown {
  if (typeof json !== 'string' || !/^\s*["{]/.test(json)) return json;
  try {
    return JSON.parse(json);
  } catch (cause) {
    throw new SparkError('INVALID_JSON_DATA_TYPE', 'The text of the type is not JSON.', { cause });
  }
}

function unwrap(type: DataType): engine.DataType {
  if (type instanceof DataType) return type.engineType;
  throw wrongArgument('A type', 'an object such as new IntegerType()', type);
}

function engineField(given: StructField): engine.Field {
  if (!(given instanceof StructField)) throw wrongArgument('A field', 'a StructField', given);
  const { name, dataType, nullable, metadata } = given;
  const field = { name, type: unwrap(dataType), nullable };
  return Object.keys(metadata).length === 0 ? field : { ...field, metadata };
}

function fieldRange(first: number | undefined, last: number | undefined, finest: number): number[] {
  const [start, end] = [first ?? 0, last ?? first ?? finest];
  checkRange("An interval's start field", start, 0, finest);
  checkRange("An interval's end field", end, start, finest);
  return [start, end];
}

function checkRange(subject: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const message = `${subject} must be a whole number from ${least} to ${most}, not ${value}.`;
  throw new SparkError('INVALID_ARGUMENT', message);
}
