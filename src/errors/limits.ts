/** The fixed limits on a statement. They stand well above real use, and below the call stack's. */
import type { Span } from './span.js';
import { SparkError } from './spark-error.js';

/** The characters of one statement. */
export const MAX_STATEMENT_LENGTH = 16 * 2 ** 20;

/** The levels of parentheses, calls, CASE, types or subqueries inside one another. */
export const MAX_NESTING = 350;

/** The levels that a query adds when it stands in an expression, a view or a CTE. */
export const LEVELS_PER_QUERY = 2;

/** The operators of a chain such as `a + b - c` that take one level. ANDs and ORs take none. */
export const OPERATORS_PER_LEVEL = 3;

/** The sets that one GROUP BY expands to: those of a CUBE of twelve keys. */
export const MAX_GROUPING_SETS = 4096;

export function nestsTooDeeply(span?: Span): SparkError {
  const message = `The statement nests more than ${MAX_NESTING} levels deep. Compute it in steps.`;
  return new SparkError('FAILED_TO_PARSE_TOO_COMPLEX', message, { span });
}
