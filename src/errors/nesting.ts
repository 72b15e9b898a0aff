import { SparkError } from './spark-error.js';

/** What to raise for an exception that is an overflow of the call stack. */
export function nestingError(error: unknown): SparkError | undefined {
  if (!(error instanceof RangeError && /call stack/.test(error.message))) return undefined;
  const message = 'The statement nests too deeply. Move some of its parts into views.';
  return new SparkError('FAILED_TO_PARSE_TOO_COMPLEX', message, { cause: error });
}
