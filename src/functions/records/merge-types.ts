import * as types from '../../types/data-type.js';
import type { DataType, DecimalType, Field } from '../../types/data-type.js';

const DATETIME_ORDER = ['date', 'timestamp_ntz', 'timestamp'];

/** The type for a column that has shown values of both types. */
export function mergeScalarTypes(a: DataType, b: DataType, otherwise = types.STRING): DataType {
  if (b.kind === 'void' || (a.kind === b.kind && a.kind !== 'decimal')) return a;
  if (a.kind === 'void') return b;
  if (types.isNumeric(a) && types.isNumeric(b)) return mergeNumbers(a, b);
  const [first, second] = [a, b].map(({ kind }) => DATETIME_ORDER.indexOf(kind));
  if (first < 0 || second < 0) return otherwise;
  return first > second ? a : b;
}

/** A struct of the fields in the order of their names. Those of one name become one field. */
export function mergeFields(
  fields: readonly Pick<Field, 'name' | 'type'>[],
  merge: (a: DataType, b: DataType) => DataType,
): DataType {
  const merged = new Map<string, DataType>();
  for (const { name, type } of fields)
    merged.set(name, merge(merged.get(name) ?? types.VOID, type));
  const sorted = [...merged].sort(([a], [b]) => (a < b ? -1 : 1));
  return types.structType(sorted.map(([name, type]) => ({ name, type, nullable: true })));
}

function mergeNumbers(a: DataType, b: DataType): DataType {
  if (types.isFloating(a) || types.isFloating(b)) return types.DOUBLE;
  if (types.isIntegral(a) && types.isIntegral(b)) return types.BIGINT;
  const [first, second] = [a, b].map(asDecimal);
  const scale = Math.max(first.scale, second.scale);
  const digits = Math.max(first.precision - first.scale, second.precision - second.scale);
  return decimalOrDouble(digits + scale, scale);
}

export function decimalOrDouble(precision: number, scale: number): DataType {
  const fits = scale >= 0 && precision <= types.MAX_DECIMAL_PRECISION;
  return fits ? types.decimalType(precision, scale) : types.DOUBLE;
}

function asDecimal(type: DataType): DecimalType {
  return type.kind === 'decimal' ? type : types.decimalType(type.kind === 'int' ? 10 : 20, 0);
}
