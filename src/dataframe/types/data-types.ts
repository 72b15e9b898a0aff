/** The types as users see them, with PySpark's names. The engine's own are plain data. */
import { SparkError } from '../../errors/spark-error.js';
import * as engine from '../../types/data-type.js';
import { checkText, wrongArgument } from '../arguments.js';
import { treeString } from './tree-string.js';

const LONGEST_STRING = 2 ** 31 - 1;
const MICROSECOND_DIGITS = 6;

export abstract class DataType {
  // An own property, so that deep comparisons in tests tell two types apart.
  private readonly text: string;
  readonly #engineType: engine.DataType;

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
  constructor() {
    super(engine.STRING);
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

export class StructField {
  constructor(
    readonly name: string,
    readonly dataType: DataType,
    readonly nullable = true,
    readonly metadata: Readonly<Record<string, unknown>> = {},
  ) {
    checkText("A field's name", name);
    unwrap(dataType);
  }
}

/** The schema of a DataFrame, or the type of a struct. */
export class StructType extends DataType {
  readonly fields: readonly StructField[];

  constructor(fields: readonly StructField[] = []) {
    super(engine.structType(fields.map(engineField)));
    this.fields = [...fields];
  }

  fieldNames(): string[] {
    return this.fields.map(({ name }) => name);
  }

  /** The schema as `printSchema` prints it. */
  treeString(): string {
    return treeString(this.fields.map(engineField));
  }
}

function unwrap(type: DataType): engine.DataType {
  if (type instanceof DataType) return type.engineType;
  throw wrongArgument('A type', 'an object such as new IntegerType()', type);
}

function engineField({ name, dataType, nullable, metadata }: StructField): engine.Field {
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
