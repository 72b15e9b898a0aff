import { nestingError } from '../errors/nesting.js';
import { internalError, SparkError } from '../errors/spark-error.js';

/** Users see `SparkError`s alone. Any other exception that reaches the API is a bug of ours. */
export function asSparkError(error: unknown): SparkError {
  if (error instanceof SparkError) return error;
  return nestingError(error) ?? internalError(`The statement failed with ${String(error)}.`, error);
}
