/** What arithmetic does with a result that does not exist or does not fit its type. */
import type { Condition } from '../../errors/conditions.js';
import { SparkError } from '../../errors/spark-error.js';
import type { CastMode } from '../../logical/expression.js';
import { type DataType, type DecimalType, typeSql } from '../../types/data-type.js';
import { fitsPrecision } from '../../types/decimal.js';
import type { Exact } from '../../types/exact.js';
import type { CallSite } from '../declaration.js';

/** Ends the name of an internal operator that gives NULL in place of failing or wrapping around. */
export const OR_NULL = '_or_null';

/** Gives NULL or throws, as the mode has it. */
export type ArithmeticFailure = () => null;

export function modeOf({ name, settings }: CallSite): CastMode {
  if (name.endsWith(OR_NULL)) return 'try';
  return settings.ansi ? 'ansi' : 'legacy';
}

function failure(
  mode: CastMode,
  condition: Condition,
  problem: string,
  remedy: string,
): ArithmeticFailure {
  if (mode !== 'ansi') return () => null;
  return () => {
    const message = `${problem} ${remedy}, or set spark.sql.ansi.enabled to false.`;
    throw new SparkError(condition, message);
  };
}

export function onOverflow(
  mode: CastMode,
  type: DataType,
  condition: Condition = 'ARITHMETIC_OVERFLOW',
): ArithmeticFailure {
  const problem = `The result does not fit in ${typeSql(type)}.`;
  if (type.kind !== 'decimal') return failure(mode, condition, problem, 'Use a wider type');
  return failure(mode, 'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION', problem, 'Use DOUBLE');
}

/** For the functions over decimals that fail on overflow in both ANSI modes. */
export function withinPrecision(unscaled: Exact, type: DecimalType): Exact {
  if (fitsPrecision(unscaled, type.precision)) return unscaled;
  const message = `The result does not fit in ${typeSql(type)}. Use DOUBLE.`;
  throw new SparkError('NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION', message);
}

export function onDivisionByZero(mode: CastMode): ArithmeticFailure {
  return failure(mode, 'DIVIDE_BY_ZERO', 'Division by zero.', 'Use try_divide to get NULL');
}

export function onRemainderByZero(mode: CastMode): ArithmeticFailure {
  return failure(mode, 'REMAINDER_BY_ZERO', 'Remainder by zero.', 'Use try_mod to get NULL');
}
