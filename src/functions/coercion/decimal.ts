/** How other numbers meet decimals. */
import type { Expression } from '../../logical/expression.js';
import {
  type DataType,
  type DecimalType,
  decimalType,
  MAX_DECIMAL_PRECISION,
  type TypeKind,
} from '../../types/data-type.js';

const DECIMAL_FOR_KIND: Partial<Record<TypeKind, DecimalType>> = {
  tinyint: decimalType(3, 0),
  smallint: decimalType(5, 0),
  int: decimalType(10, 0),
  bigint: decimalType(20, 0),
  float: decimalType(14, 7),
  double: decimalType(30, 15),
};

export const DEFAULT_DECIMAL = decimalType(MAX_DECIMAL_PRECISION, 18);

/** The decimal type that Spark reads a value of `type` as. */
export function decimalFor(type: DataType): DecimalType {
  return type.kind === 'decimal' ? type : (DECIMAL_FOR_KIND[type.kind] ?? DEFAULT_DECIMAL);
}

/** Beside a decimal, an integer literal counts only its own digits: `price * 100` gains three. */
export function decimalForOperand(operand: Expression): DecimalType {
  const { kind } = operand.type;
  const isCounted = kind === 'smallint' || kind === 'int' || kind === 'bigint';
  if (operand.kind !== 'literal' || operand.value === null || !isCounted) {
    return decimalFor(operand.type);
  }
  return decimalType(String(operand.value).replace('-', '').length, 0);
}

export function wholeDigits({ precision, scale }: DecimalType): number {
  return precision - scale;
}

/** Whether `outer` holds every value of `inner`. */
export function holdsDecimal(outer: DecimalType, inner: DecimalType): boolean {
  return outer.scale >= inner.scale && wholeDigits(outer) >= wholeDigits(inner);
}

/** Holds the values of both. Where 38 digits are too few, it gives up fractional ones. */
export function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  const whole = Math.max(wholeDigits(a), wholeDigits(b));
  const scale = Math.min(Math.max(a.scale, b.scale), MAX_DECIMAL_PRECISION - whole);
  return decimalType(whole + scale, scale);
}
