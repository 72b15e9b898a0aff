/** Checks the clauses around a call: DISTINCT, FILTER, IGNORE NULLS and WITHIN GROUP. */
import { SparkError } from '../errors/spark-error.js';
import { isDeterministic, someNode } from '../logical/expression-tree.js';
import type { Expression } from '../logical/expression.js';
import { sqlText } from '../logical/sql-text.js';
import type { CallRequest } from './call-request.js';
import type { FunctionDeclaration } from './declaration.js';

export function checkModifiers(declaration: FunctionDeclaration, request: CallRequest): void {
  const withinGroup = declaration.kind === 'aggregate' ? declaration.withinGroup : undefined;
  if (request.withinGroup?.length) {
    if (!withinGroup) throw unsupportedClause(request, 'WITHIN GROUP');
  } else if (withinGroup === 'required') {
    const message = `\`${request.name}\` needs WITHIN GROUP (ORDER BY …) after its arguments.`;
    throw new SparkError('INVALID_WITHIN_GROUP_EXPRESSION.WITHIN_GROUP_MISSING', message);
  }
  const skipsNulls = 'supportsIgnoreNulls' in declaration && declaration.supportsIgnoreNulls;
  if (request.ignoreNulls && !skipsNulls) throw unsupportedClause(request, 'IGNORE NULLS');
  // Whether a rewrite stands for aggregates shows only when it has run.
  if (declaration.kind !== 'aggregate' && declaration.kind !== 'rewrite') {
    rejectAggregateClauses(request);
  }
  if (request.filter) checkFilter(request.filter);
}

export function rejectAggregateClauses(request: CallRequest): void {
  if (request.distinct) throw unsupportedClause(request, 'DISTINCT');
  if (request.filter) throw unsupportedClause(request, 'FILTER');
}

function unsupportedClause({ name }: CallRequest, clause: string): SparkError {
  const message = `\`${name}\` does not take ${clause}. Remove it.`;
  return new SparkError('INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX', message);
}

function checkFilter(filter: Expression): void {
  const reject = (reason: string, rule: string): never => {
    const message = `The FILTER condition "${sqlText(filter)}" must ${rule}.`;
    throw new SparkError(`INVALID_AGGREGATE_FILTER.${reason}`, message);
  };
  const holds = (kind: Expression['kind']): boolean =>
    someNode(filter, (node) => node.kind === kind);
  if (!isDeterministic(filter)) reject('NON_DETERMINISTIC', 'be deterministic');
  if (filter.type.kind !== 'boolean') reject('NOT_BOOLEAN', 'be a BOOLEAN');
  if (holds('aggregate')) reject('CONTAINS_AGGREGATE', 'hold no aggregate');
  if (holds('window')) reject('CONTAINS_WINDOW_FUNCTION', 'hold no window function');
}
