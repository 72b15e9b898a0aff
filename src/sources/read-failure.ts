import type { Condition } from '../errors/conditions.js';
import { SparkError } from '../errors/spark-error.js';

/** Turns whatever went wrong while reading a file into an error that names the file. */
export function readFailure(path: string, cause: unknown): SparkError {
  if (cause instanceof SparkError && cause.message.includes(path)) return cause;
  const reason = (cause instanceof Error ? cause.message : String(cause)).replace(/\.?$/, '.');
  if (cause instanceof SparkError) {
    const condition = cause.condition as Condition;
    const message = `Cannot read ${path}. ${reason.replace(`[${condition}] `, '')}`;
    return new SparkError(condition, message, { cause });
  }
  const isMissing = cause instanceof Error && 'code' in cause && cause.code === 'ENOENT';
  const condition = isMissing ? 'FAILED_READ_FILE.FILE_NOT_EXIST' : 'FAILED_READ_FILE.NO_HINT';
  return new SparkError(condition, `Cannot read ${path}: ${reason}`, { cause });
}

/** Runs `action`, and names the file in its failure. */
export async function reading<Result>(
  path: string,
  action: () => Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw readFailure(path, error);
  }
}
