import type { Condition } from '../errors/conditions.js';
import { SparkError } from '../errors/spark-error.js';
import type { RecordContext } from '../functions/records/options.js';
import { shownPath } from '../errors/secrets.js';
import { setting } from '../settings/settings.js';
import { isError } from '../platform/realms.js';

/** Turns whatever went wrong while reading a file into an error that names the file. */
export function readFailure(location: string, cause: unknown): SparkError {
  const path = shownPath(location);
  // A format may have named the file by a URL that holds credentials.
  const leaks = path !== location && String(cause).includes(location);
  if (cause instanceof SparkError && cause.message.includes(path) && !leaks) return cause;
  const text = isError(cause) ? cause.message : String(cause);
  const reason = text.replaceAll(location, path).replace(/\.?$/, '.');
  const options = leaks ? {} : { cause };
  if (cause instanceof SparkError) {
    const condition = cause.condition as Condition;
    const message = `Cannot read ${path}. ${reason.replace(`[${condition}] `, '')}`;
    return new SparkError(condition, message, options);
  }
  const isMissing = isError(cause) && 'code' in cause && cause.code === 'ENOENT';
  const condition = isMissing ? 'FAILED_READ_FILE.FILE_NOT_EXIST' : 'FAILED_READ_FILE.NO_HINT';
  return new SparkError(condition, `Cannot read ${path}: ${reason}`, options);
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

/** Whether `ignoreMissingFiles` or `ignoreCorruptFiles` says to pass over a file that failed so. */
export function isIgnored(error: unknown, { options, settings }: RecordContext): boolean {
  if (!(error instanceof SparkError) || !error.condition.startsWith('FAILED_READ_FILE'))
    return false;
  if (error.condition.endsWith('DATA_TYPE_MISMATCH')) return false;
  const isMissing = error.condition.endsWith('FILE_NOT_EXIST');
  const name = isMissing ? 'ignoreMissingFiles' : 'ignoreCorruptFiles';
  return options.flag(name) ?? setting(settings, `spark.sql.files.${name}`);
}
