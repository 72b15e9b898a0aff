import type { Condition } from '../../errors/conditions.js';
import { SparkError } from '../../errors/spark-error.js';

/** The same failure under Delta's own condition, where `names` has one for Spark's. */
export function renamed(
  error: unknown,
  names: Readonly<Partial<Record<string, Condition>>>,
): unknown {
  if (!(error instanceof SparkError)) return error;
  const name = names[error.condition.split('.')[0]];
  if (!name) return error;
  const [message] = error.message.replace(`[${error.condition}] `, '').split('\n');
  return new SparkError(name, message, { span: error.span });
}
