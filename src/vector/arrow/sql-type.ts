import { DataType as Arrow, Field as ArrowField, IntervalUnit, Precision } from 'apache-arrow';
import { SparkError } from '../../errors/spark-error.js';
import * as types from '../../types/data-type.js';
import { holdsVariants } from './arrow-type.js';

const INTEGER_TYPES = new Map([
  [8, types.TINYINT],
  [16, types.SMALLINT],
  [32, types.INT],
  [64, types.BIGINT],
]);

/** JavaScript's Arrow does not enforce its flags, so every field is taken to be nullable. */
export function sqlFieldOf({ name, type }: ArrowField<Arrow>): types.Field {
  return { name, type: sqlTypeOf(type), nullable: true };
}

/** The SQL type that holds all the values of an Arrow type. */
export function sqlTypeOf(type: Arrow): types.DataType {
  const found = findSqlType(new ArrowField('', type));
  if (found) return found;
  throw unsupportedArrowType(type);
}

/** Gives the SQL type of a field, at any depth, where its metadata overrules its Arrow type. */
type Override = (field: ArrowField<Arrow>) => types.DataType | undefined;

export function findSqlType(
  field: ArrowField<Arrow>,
  override?: Override,
): types.DataType | undefined {
  const { type } = field;
  if (Arrow.isDictionary(type)) {
    return findSqlType(
      new ArrowField('', type.dictionary as Arrow, true, field.metadata),
      override,
    );
  }
  return (
    override?.(field) ??
    numberType(type) ??
    timeType(type) ??
    otherType(type) ??
    nestedType(type, override)
  );
}

export function unsupportedArrowType(type: Arrow, advice = ''): SparkError {
  const message = `The Arrow type ${String(type)} has no SQL type.${advice}`;
  return new SparkError('UNSUPPORTED_ARROWTYPE', message);
}

function numberType(type: Arrow): types.DataType | undefined {
  if (Arrow.isInt(type)) {
    return INTEGER_TYPES.get(type.bitWidth * (type.isSigned ? 1 : 2)) ?? types.decimalType(20, 0);
  }
  if (Arrow.isFloat(type)) return type.precision === Precision.DOUBLE ? types.DOUBLE : types.FLOAT;
  if (!Arrow.isDecimal(type)) return undefined;
  const { precision, scale } = type;
  const fits = precision <= types.MAX_DECIMAL_PRECISION && scale >= 0 && scale <= precision;
  return fits ? types.decimalType(precision, scale) : undefined;
}

function timeType(type: Arrow): types.DataType | undefined {
  if (Arrow.isDate(type)) return types.DATE;
  if (Arrow.isTimestamp(type)) return type.timezone ? types.TIMESTAMP : types.TIMESTAMP_NTZ;
  if (Arrow.isTime(type)) return { kind: 'time', precision: 6 };
  if (Arrow.isDuration(type)) return types.DAY_TIME_INTERVAL;
  const countsMonths = Arrow.isInterval(type) && type.unit === IntervalUnit.YEAR_MONTH;
  return countsMonths ? types.YEAR_MONTH_INTERVAL : undefined;
}

function otherType(type: Arrow): types.DataType | undefined {
  if (Arrow.isNull(type)) return types.VOID;
  if (Arrow.isBool(type)) return types.BOOLEAN;
  if (Arrow.isUtf8(type) || Arrow.isLargeUtf8(type) || Arrow.isUtf8View(type)) return types.STRING;
  if (
    Arrow.isBinary(type) ||
    Arrow.isLargeBinary(type) ||
    Arrow.isBinaryView(type) ||
    Arrow.isFixedSizeBinary(type)
  ) {
    return types.BINARY;
  }
  return undefined;
}

function nestedType(type: Arrow, override?: Override): types.DataType | undefined {
  const parts = (Arrow.isMap(type) ? type.childType : type).children as ArrowField<Arrow>[] | null;
  const inner = (parts ?? []).map((part) => findSqlType(part, override));
  if (!inner.every((part) => part !== undefined)) return undefined;
  if (Arrow.isList(type) || Arrow.isLargeList(type) || Arrow.isFixedSizeList(type)) {
    return types.arrayType(inner[0]);
  }
  if (Arrow.isMap(type)) return types.mapType(inner[0], inner[1]);
  if (!Arrow.isStruct(type)) return undefined;
  if (holdsVariants(type)) return types.VARIANT;
  const fields = type.children.map(({ name }, at) => ({ name, type: inner[at], nullable: true }));
  return types.structType(fields);
}
