import type { SqlFunction } from '../../catalog/environment.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { evaluateOnce } from '../../functions/conditional/evaluate-once.js';
import { rewriteContextOf } from '../../functions/resolve.js';
import { newColumn } from '../../logical/build.js';
import type { AggregateCall, Column, Expression } from '../../logical/expression.js';
import {
  isDeterministic,
  mapChildren,
  transformExpression,
} from '../../logical/expression-tree.js';
import { freeColumnsOf } from '../../logical/free-columns.js';
import { NODES_PER_OPERATOR } from '../../logical/size.js';
import { sqlText } from '../../logical/sql-text.js';
import type { CallTerm, Term } from '../../syntax/expression.js';
import { callText } from '../../syntax/name-text.js';
import { aggregatesIn, hasAggregate } from '../checks.js';
import { subqueriesIn } from '../columns.js';
import { type Clause, resolveIn, type Scope } from '../context.js';
import { isGeneratorCall } from '../expressions/callee.js';
import { checkSubqueryPlace } from '../expressions/subquery.js';
import { quoted } from '../namespace.js';
import { bodyScope, converted, resolveArguments, withArguments } from './parameters.js';

const REFUSED_IN: readonly Clause[] = ['ORDER BY', 'LIMIT', 'a table function', 'LATERAL VIEW'];

/** A call of a scalar SQL function is its body, with the arguments in place of the parameters. */
export function resolveScalarRoutine(
  routine: SqlFunction,
  call: CallTerm,
  caller: Scope,
): Expression {
  checkPlace(routine, call, caller);
  const { values, shown } = resolveArguments(routine, call, caller);
  // A select that passes an aggregate is an aggregation, even if the body never reads it.
  for (const aggregate of values.flatMap(aggregatesIn)) standInFor(aggregate, caller);
  caller.context.budget.chargeCopy(NODES_PER_OPERATOR);
  const scope = bodyScope(routine, caller.context);
  const body = resolveScalarBody(routine, scope);
  const label = callText(routine.name.join('.'), shown.map(sqlText));
  return { ...applied(body, scope.input.columns, values, caller), label };
}

export function resolveScalarBody({ name, body }: SqlFunction, scope: Scope): Expression {
  if (body.kind !== 'scalar') {
    const message = `${quoted(name)} gives a table, not a value. Call it in FROM.`;
    throw new SparkError('NOT_A_SCALAR_FUNCTION', message);
  }
  const term = soleItemOf(body.term) ?? body.term;
  const value = isGeneratorCall(term, scope.context) ? undefined : resolveIn(term, scope);
  if (!value || hasAggregate(value) || scope.pending.windows.size > 0) {
    throw new SparkError(
      'USER_DEFINED_FUNCTIONS.CANNOT_CONTAIN_COMPLEX_FUNCTIONS',
      `${quoted(name)} can hold aggregates, windows and generators only in a query with FROM.`,
    );
  }
  return body.type ? converted(value, body.type, scope.context) : value;
}

/** `RETURN SELECT x` is `RETURN x`. */
function soleItemOf(term: Term): Term | undefined {
  if (term.kind !== 'subquery' || term.mode !== 'scalar' || term.query.kind !== 'select') {
    return undefined;
  }
  const { input, items, groupBy, having } = term.query;
  return input.kind === 'oneRow' && items.length === 1 && !groupBy && !having
    ? items[0]
    : undefined;
}

function checkPlace(
  { name }: SqlFunction,
  { over }: CallTerm,
  { clause, insideGenerator }: Scope,
): void {
  if (clause === 'VALUES') {
    const condition = 'INVALID_INLINE_TABLE.CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE';
    throw new SparkError(condition, `VALUES cannot call ${quoted(name)}. Use SELECT instead.`);
  }
  if (!over && !insideGenerator && !REFUSED_IN.includes(clause)) return;
  const place = insideGenerator ? 'a generator' : clause;
  throw new SparkError(
    'UNSUPPORTED_SQL_UDF_USAGE',
    `The SQL function ${quoted(name)} cannot ${over ? 'take OVER' : `stand in ${place}`}.`,
  );
}

function applied(
  body: Expression,
  parameters: readonly Column[],
  values: readonly Expression[],
  caller: Scope,
): Expression {
  const positions = new Map(parameters.map(({ id }, position) => [id, position]));
  const replaced = (operands: readonly Expression[]): Expression => {
    const valueOf = (id: number): Expression | undefined => operands[positions.get(id) ?? NaN];
    return transformExpression(body, (node) => {
      if (node.kind === 'column') return valueOf(node.id) ?? node;
      if (node.kind !== 'subquery') return node;
      const plan = withArguments(node.plan, (id) => {
        const value = valueOf(id);
        return value && readableInSubquery(value, caller);
      });
      checkSubqueryPlace(node.mode, freeColumnsOf(plan).length > 0, caller);
      return { ...node, plan, isFromFunction: true };
    });
  };
  if (subqueriesIn(body).length === 0) return sharing(values, replaced, caller);
  if (values.every(isDeterministic)) return replaced(values);
  throw notImplemented('a random argument of a SQL function that holds a subquery');
}

/** Draws each random value once, however often the body reads it. */
function sharing(
  [value, ...others]: readonly Expression[],
  use: (values: readonly Expression[]) => Expression,
  caller: Scope,
): Expression {
  if (!value) return use([]);
  const rest = (shared: Expression): Expression =>
    sharing(others, (values) => use([shared, ...values]), caller);
  return evaluateOnce(value, rewriteContextOf(caller.context.environment), rest);
}

/** An aggregate in an argument is the caller's, and a subquery reads it as an outer column. */
function readableInSubquery(value: Expression, caller: Scope): Expression {
  if (value.kind !== 'aggregate') {
    return mapChildren(value, (child) => readableInSubquery(child, caller));
  }
  if (caller.clause !== 'the select list' && caller.clause !== 'HAVING') {
    throw notImplemented(`an aggregate as an argument of this function in ${caller.clause}`);
  }
  return standInFor(value, caller);
}

function standInFor(aggregate: AggregateCall, { pending }: Scope): Column {
  const column = newColumn(sqlText(aggregate), aggregate.type, aggregate.nullable);
  pending.outerAggregates.set(column.id, aggregate);
  return column;
}
