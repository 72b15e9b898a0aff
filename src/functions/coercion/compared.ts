/** Casts the operands of a comparison, sparing the column where that changes no answer. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { isConstant } from '../../logical/expression-tree.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import { type DataType, isIntegral, isNumeric, sameType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { bindCast, castTo } from '../cast/cast.js';
import type { CallSite } from '../declaration.js';
import { decimalFor, holdsDecimal } from './decimal.js';

/** The decimal digits that always survive a trip through each floating-point type. */
const FAITHFUL_DIGITS = { float: 6, double: 15 };

/**
 * The call's arguments, all of one type. Spark compares them as `common`. But in `quantity < 24.0`
 * the constant is also exactly an INT, so it is cast instead, once, and the column not at all.
 */
export function castCompared(call: CallSite, common: DataType): Expression[] {
  return (
    withConstantsNarrowed(call, common) ??
    call.arguments.map((operand) => castTo(operand, common, call.settings))
  );
}

function withConstantsNarrowed(call: CallSite, common: DataType): Expression[] | undefined {
  const [varying, ...others] = call.arguments.filter((operand) => !isConstant(operand));
  if (!varying || others.length > 0 || !keepsValuesApart(varying.type, common)) return undefined;
  const operands = call.arguments.map((operand, index) =>
    operand === varying ? operand : narrowConstant(call, index, common, varying.type),
  );
  return operands.every((operand) => operand !== undefined) ? operands : undefined;
}

/** Whether a cast between two numeric types maps different values to different values. */
function keepsValuesApart(from: DataType, to: DataType): boolean {
  if (!isNumeric(from) || sameType(from, to)) return false;
  if (from.kind === 'float') return to.kind === 'double';
  if (to.kind === 'decimal') return holdsDecimal(to, decimalFor(from));
  if (to.kind !== 'float' && to.kind !== 'double') return isIntegral(to);
  return decimalFor(from).precision <= FAITHFUL_DIGITS[to.kind];
}

function narrowConstant(
  call: CallSite,
  index: number,
  common: DataType,
  target: DataType,
): Expression | undefined {
  const convert = (value: Value, from: DataType, to: DataType): Value =>
    value === null || sameType(from, to)
      ? value
      : bindCast(from, to, 'try', call.settings).body(value as never);
  const written = valueIfDefined(call, index);
  if (written === null || !isNumeric(call.types[index])) return undefined;
  const compared = convert(written, call.types[index], common);
  const narrowed = convert(compared, common, target);
  if (narrowed === null || convert(narrowed, target, common) !== compared) return undefined;
  return { ...literal(narrowed, target), label: sqlText(call.arguments[index]) };
}

/** A constant such as `1 / 0` may fail only once a row reaches it, so here it counts as NULL. */
function valueIfDefined(call: CallSite, index: number): Value {
  try {
    return call.constant(index) ?? null;
  } catch (error) {
    if (error instanceof SparkError) return null;
    throw error;
  }
}
