/** What the lambdas of higher-order functions receive. */
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { type DataType, type Field, type MapType, typeSql } from '../../types/data-type.js';

export type LambdaParameter = Pick<Field, 'type' | 'nullable'>;

/** A lambda's parameter, as a column name shows it. */
export const LAMBDA_VARIABLE = 'namedlambdavariable()';

export function elementParameter({ type }: Expression): LambdaParameter {
  if (type.kind !== 'array') throw wrongCollection('an array', type);
  return { type: type.element, nullable: type.containsNull };
}

export function mapTypeOf({ type }: Expression): MapType {
  if (type.kind !== 'map') throw wrongCollection('a map', type);
  return type;
}

function wrongCollection(expected: string, type: DataType): SparkError {
  const message = `This lambda goes over ${expected}, and was given ${typeSql(type)}.`;
  return new SparkError('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', message);
}
