/** One cast from type to type, and what becomes of a value that it cannot convert. */
import type { Condition } from '../../errors/conditions.js';
import { internalError, SparkError } from '../../errors/spark-error.js';
import type { CastMode } from '../../logical/expression.js';
import { type DataType, typeSql } from '../../types/data-type.js';
import { literalSql, quoteString } from '../../types/value-text.js';
import type { Value } from '../../types/value.js';
import type { Implementation } from '../declaration.js';

export interface Conversion<Target extends DataType = DataType> {
  readonly from: DataType;
  readonly to: Target;
  readonly mode: CastMode;
  readonly timeZone: string;
}

/** Takes the value that failed to convert, and gives NULL or throws. */
export type ConversionFailure = (value: Value) => null;

const unchanged = <Item>(value: Item): Item => value;

export const UNCHANGED: Implementation = { body: unchanged };
export const UNCHANGED_EXACT: Implementation = { body: unchanged, narrow: unchanged };

/** For a value that is not in the target type's form. Only an ANSI cast fails. */
export function malformed(conversion: Conversion): ConversionFailure {
  return failure(conversion, 'CAST_INVALID_INPUT', 'is not a valid', false);
}

/** For a value outside the target type's range. Only an ANSI cast fails. */
export function overflow(
  conversion: Conversion,
  condition: Condition = 'CAST_OVERFLOW',
): ConversionFailure {
  return failure(conversion, condition, 'is out of the range of', false);
}

/** As `overflow`, for types that are newer than Spark's legacy mode, and so fail in it too. */
export function strictOverflow(
  conversion: Conversion,
  condition: Condition = 'CAST_OVERFLOW',
): ConversionFailure {
  return failure(conversion, condition, 'is out of the range of', true);
}

function failure(
  { from, to, mode, timeZone }: Conversion,
  condition: Condition,
  problem: string,
  failsInLegacy: boolean,
): ConversionFailure {
  if (mode === 'try' || (mode === 'legacy' && !failsInLegacy)) return () => null;
  return (value) => {
    const shown =
      typeof value === 'string' ? quoteString(value) : literalSql(value, from, timeZone);
    throw new SparkError(
      condition,
      `The ${typeSql(from)} value ${shown} ${problem} ${typeSql(to)}. Correct the value, choose ` +
        'another type, or use try_cast to get NULL instead.',
    );
  };
}

/** A cast from STRING, by a parser that gives `undefined` for bad text. */
export function parsing(
  conversion: Conversion,
  parse: (text: string) => Value | undefined,
): Implementation {
  const fail = malformed(conversion);
  return { body: (text: string) => parse(text) ?? fail(text) };
}

/** Gives NULL where the parser raises an error. */
export function orNull(parse: (text: string) => Value): Implementation {
  return {
    body: (text: string) => {
      try {
        return parse(text);
      } catch (error) {
        if (error instanceof SparkError) return null;
        throw error;
      }
    },
  };
}

/** Analysis lets no such cast through. */
export function impossible({ from, to }: Conversion): SparkError {
  return internalError(`A cast from ${typeSql(from)} to ${typeSql(to)} was about to run.`);
}
