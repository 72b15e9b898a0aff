import { SparkError } from '../../errors/spark-error.js';
import { evaluateConstant } from '../../functions/evaluate.js';
import { isConstant } from '../../logical/expression-tree.js';
import { sqlText } from '../../logical/sql-text.js';
import type { Term } from '../../syntax/expression.js';
import type { LimitRelation } from '../../syntax/relation.js';
import { typeSql } from '../../types/data-type.js';
import { type Context, resolveIn, type Scope, scopeOver } from '../context.js';
import { type Resolved, wrapped } from '../resolved.js';
import { withoutRowLimit } from './recursion.js';

const MAX_INT = 2 ** 31 - 1;

export function resolveLimit(limit: LimitRelation, input: Resolved, context: Context): Resolved {
  const scope = scopeOver(input.names, 'LIMIT', context);
  const count = limit.count ? rowCountOf(limit.count, 'LIMIT', scope) : Infinity;
  const offset = limit.offset ? rowCountOf(limit.offset, 'OFFSET', scope) : 0;
  if (!limit.count && !limit.offset) return wrapped(input, withoutRowLimit);
  if (limit.count && count + offset > MAX_INT) {
    throw new SparkError(
      'SUM_OF_LIMIT_AND_OFFSET_EXCEEDS_MAX_INT',
      `LIMIT and OFFSET must add up to at most ${MAX_INT}.`,
    );
  }
  return wrapped(input, (plan) => ({
    kind: 'limit',
    input: limit.count ? withoutRowLimit(plan) : plan,
    count,
    offset,
  }));
}

function rowCountOf(term: Term, keyword: string, scope: Scope): number {
  const expression = resolveIn(term, scope);
  const invalid = (subCondition: string, rule: string): SparkError =>
    new SparkError(
      `INVALID_LIMIT_LIKE_EXPRESSION.${subCondition}`,
      `${keyword} ${sqlText(expression)} is not valid: it ${rule}.`,
      { span: term.span },
    );
  if (!isConstant(expression)) throw invalid('IS_UNFOLDABLE', 'must be a constant');
  if (expression.type.kind !== 'int') {
    throw invalid('DATA_TYPE', `must be an INT, not ${typeSql(expression.type)}`);
  }
  const value = evaluateConstant(expression);
  if (typeof value !== 'number') throw invalid('IS_NULL', 'cannot be NULL');
  if (value < 0) throw invalid('IS_NEGATIVE', 'cannot be negative');
  return value;
}
