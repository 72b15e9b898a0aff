import { SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';

/** A failure of the file system, such as a full disk, as users see it. Others stay as they are. */
export function warehouseFailure(cause: unknown, folder: string): unknown {
  if (!(cause instanceof Error) || cause.name !== 'Error') return cause;
  const message = `Cannot use the warehouse folder ${shownPath(folder)}: ${cause.message}.`;
  return new SparkError('TASK_WRITE_FAILED', message, { cause });
}
