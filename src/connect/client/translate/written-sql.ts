import { SparkError } from '../../../errors/spark-error.js';
import { parseNamedTerm } from '../../../parser/parse.js';
import type { Term } from '../../../syntax/expression.js';
import type { Settings } from '../../../settings/settings.js';

/**
 * The SQL that a term was parsed from, as by `F.expr`. SQL can say more than the protocol's
 * expressions, such as FILTER or a subquery, so it is sent as text. A `Column` method may have
 * changed the term since, so the text counts only if it parses to the same tree again.
 */
export function writtenSql(term: Term, settings: Settings): string | undefined {
  if (!term.span) return undefined;
  const { sql, start, end } = term.span;
  const shape = shapeOf(term);
  return [sql, sql.slice(start, end)].find((text) => {
    try {
      return shapeOf(parseNamedTerm(text, settings)) === shape;
    } catch (error) {
      if (error instanceof SparkError) return false;
      throw error;
    }
  });
}

function shapeOf(term: Term): string {
  return JSON.stringify(term, (key, part: unknown) => {
    if (key === 'span' || key === 'inner') return undefined;
    return typeof part === 'bigint' ? part.toString() : part;
  });
}
