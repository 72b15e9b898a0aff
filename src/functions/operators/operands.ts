/** Brings the two operands of an arithmetic or bitwise operator to types that it takes. */
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import type { Settings } from '../../settings/settings.js';
import { DOUBLE, isFloating, isNumeric, sameType, typeSql } from '../../types/data-type.js';
import { castTo } from '../cast/cast.js';
import { decimalForOperand } from '../coercion/decimal.js';
import { accepts, describeExpected, implicitCast } from '../coercion/implicit.js';
import { ansiTypeWithString, isAnsiInterval, tightestType } from '../coercion/widen.js';
import type { Parameter, ParameterType } from '../declaration.js';

export type Operands = readonly Expression[];

export const TWO_OPERANDS: readonly Parameter[] = [
  { name: 'left', type: 'any' },
  { name: 'right', type: 'any' },
];

/** The column name of an operator: `(a + b)`. */
export function infix(symbol: string): (texts: readonly string[]) => string {
  return ([left, right]) => `(${left} ${symbol} ${right})`;
}

/** With ANSI off, a string operand is a DOUBLE. With it on, it takes after the other operand. */
export function promoteStrings(operands: Operands, settings: Settings): Operands {
  const [left, right] = operands.map(({ type }) => type);
  if (settings.ansi) {
    const type = ansiTypeWithString(left, right);
    return type ? operands.map((operand) => castTo(operand, type, settings)) : operands;
  }
  if (isAnsiInterval(left) || isAnsiInterval(right)) return operands;
  return operands.map((operand) =>
    operand.type.kind === 'string' ? castTo(operand, DOUBLE, settings) : operand,
  );
}

/** Gives two operands of one type, or two decimals that each keep their precision and scale. */
export function unifyOperands(
  symbol: string,
  written: Operands,
  expected: ParameterType,
  settings: Settings,
): Operands {
  const operands = promoteStrings(written, settings);
  const unified = unifyDecimals(operands, settings) ?? unifyOthers(operands, expected, settings);
  if (unified?.every(({ type }) => accepts(expected, type))) return unified;
  throw operandMismatch(symbol, operands, describeExpected(expected));
}

function unifyDecimals(operands: Operands, settings: Settings): Operands | undefined {
  const types = operands.map(({ type }) => type);
  if (!types.every(isNumeric) || !types.some(({ kind }) => kind === 'decimal')) return undefined;
  return operands.map((operand) =>
    castTo(operand, types.some(isFloating) ? DOUBLE : decimalForOperand(operand), settings),
  );
}

function unifyOthers(
  operands: Operands,
  expected: ParameterType,
  settings: Settings,
): Operands | undefined {
  const common = tightestType(operands[0].type, operands[1].type, settings);
  const type =
    common?.kind === 'void' ? implicitCast(operands[0], expected, settings)?.type : common;
  return type && operands.map((operand) => castTo(operand, type, settings));
}

export function operandMismatch(
  symbol: string,
  [left, right]: Operands,
  expected: string,
): SparkError {
  const text = `"${sqlText(left)} ${symbol} ${sqlText(right)}"`;
  if (sameType(left.type, right.type)) {
    return new SparkError(
      'DATATYPE_MISMATCH.BINARY_OP_WRONG_TYPE',
      `Each side of ${text} must be ${expected}, not ${typeSql(left.type)}. Cast them.`,
    );
  }
  return new SparkError(
    'DATATYPE_MISMATCH.BINARY_OP_DIFF_TYPES',
    `${text} cannot combine ${typeSql(left.type)} with ${typeSql(right.type)}. Cast one side.`,
  );
}
