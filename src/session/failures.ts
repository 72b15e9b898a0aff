import { internalError, SparkError } from '../errors/spark-error.js';

/** How V8 says that a string, a buffer or a map cannot be as large as was asked. */
const TOO_LARGE = /Invalid string length|allocation failed|maximum size/;

/** Users see `SparkError`s alone. Any other exception that reaches the API is a bug of ours. */
export function asSparkError(error: unknown): SparkError {
  if (error instanceof SparkError) return error;
  const capacity = error instanceof RangeError ? capacityError(error) : undefined;
  return capacity ?? internalError(`The statement failed with ${String(error)}.`, error);
}

function capacityError(cause: RangeError): SparkError | undefined {
  if (cause.message.includes('call stack')) {
    const message = 'The statement nests too deeply. Move some of its parts into views.';
    return new SparkError('FAILED_TO_PARSE_TOO_COMPLEX', message, { cause });
  }
  if (!TOO_LARGE.test(cause.message)) return undefined;
  const message = `The statement needs more than JavaScript can hold in one piece: ${cause.message}.`;
  return new SparkError('UNABLE_TO_ACQUIRE_MEMORY', message, { cause });
}
