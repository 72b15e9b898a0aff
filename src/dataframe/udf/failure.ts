/** The boundary around users' code. What it throws is the user's failure, never a bug of ours. */
import { SparkError } from '../../errors/spark-error.js';
import { isError, isPromise } from '../../platform/realms.js';
import { wrongArgument } from '../arguments.js';
import { Misfit } from '../values/misfit.js';

export function checkFunction(subject: string, given: unknown): void {
  if (typeof given !== 'function') throw wrongArgument(subject, 'a function', given);
}

export function userCodeFailure(name: string, error: unknown): SparkError {
  const cause = Misfit.report('Its result', error);
  const reason = isError(cause) ? cause.message : String(cause);
  const message = `The function \`${name}\` failed: ${reason}`;
  return new SparkError('FAILED_EXECUTE_UDF', message, { cause });
}

/** `body`, whose failure names it and keeps the cause. */
export function guarded<Values extends unknown[], Result>(
  name: string,
  body: (...values: Values) => Result,
): (...values: Values) => Result {
  return (...values) => {
    try {
      return settled(body(...values));
    } catch (error) {
      throw userCodeFailure(name, error);
    }
  };
}

/** Refuses a promise, which would otherwise pass for a value. */
export function settled<Result>(result: Result): Result {
  if (!isPromise(result)) return result;
  // Left alone, a rejection would end the process.
  result.catch(() => undefined);
  throw new Error(
    'it gave a promise, and must be synchronous. Only `udf` takes an async function: declare it `async`, or give it a concurrency.',
  );
}
