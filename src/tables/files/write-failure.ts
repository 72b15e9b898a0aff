import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import { isError } from '../../platform/realms.js';

/** Runs `action`, and names the place in a failure of the file system, such as a full disk. */
export async function writing<Result>(
  path: string,
  action: () => Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (cause) {
    // Our own errors, and bugs, pass through as they are.
    if (!isError(cause) || cause.name !== 'Error') throw cause;
    const message = `Cannot write ${shownPath(path)}: ${cause.message}.`;
    throw new SparkError('TASK_WRITE_FAILED', message, { cause });
  }
}
