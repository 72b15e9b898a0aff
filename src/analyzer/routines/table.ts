import type { SqlFunction } from '../../catalog/environment.js';
import { SparkError } from '../../errors/spark-error.js';
import { define, TRUE } from '../../logical/build.js';
import { isDeterministic } from '../../logical/expression-tree.js';
import type { LogicalPlan } from '../../logical/logical.js';
import type { CallTerm } from '../../syntax/expression.js';
import { rejectAggregates } from '../checks.js';
import { subqueriesIn } from '../columns.js';
import { type Context, type Scope, scopeOver } from '../context.js';
import { Namespace, NO_NAMES, quoted } from '../namespace.js';
import { oneRow, type Resolved } from '../resolved.js';
import { bodyScope, converted, resolveArguments, withArguments } from './parameters.js';

/** A call of a SQL table function is its query, as a subquery that reads the arguments. */
export function resolveTableRoutine(
  routine: SqlFunction,
  call: CallTerm,
  context: Context,
): Resolved {
  const caller = scopeOver(NO_NAMES, 'a call of a function', context);
  const scope = bodyScope(routine, context);
  const { plan: right, names } = resolveTableBody(routine, scope);
  const { values } = resolveArguments(routine, call, caller);
  for (const value of values) rejectAggregates(value, caller.clause);

  const definitions = scope.input.columns.map((column, index) => ({
    column,
    expression: values[index],
  }));
  if (values.every((value) => isDeterministic(value) && subqueriesIn(value).length === 0)) {
    const valueOf = (id: number) => definitions.find(({ column }) => column.id === id)?.expression;
    return { plan: withArguments(right, valueOf), names };
  }
  const left: LogicalPlan = { kind: 'project', input: oneRow(), definitions };
  return {
    plan: { kind: 'join', type: 'inner', left, right, condition: TRUE, lateral: true },
    names,
  };
}

export function resolveTableBody({ name, body }: SqlFunction, scope: Scope): Resolved {
  if (body.kind !== 'table') {
    const message = `${quoted(name)} gives a value, not a table. Call it in a select list.`;
    throw new SparkError('NOT_A_TABLE_FUNCTION', message);
  }
  const { context } = scope;
  const rows = context.resolveRelation(body.query, { ...context, outer: { scope, reads: [] } });
  const { columns } = rows.names;
  const fields = body.columns ?? columns;
  if (fields.length !== columns.length) {
    throw new SparkError(
      'USER_DEFINED_FUNCTIONS.RETURN_COLUMN_COUNT_MISMATCH',
      `${quoted(name)} returns ${fields.length} columns, but its query has ${columns.length}.`,
    );
  }
  const definitions = fields.map((field, index) =>
    define(field.name, converted(columns[index], field.type, context)),
  );
  const output = definitions.map(({ column }) => column);
  return {
    plan: { kind: 'project', input: rows.plan, definitions },
    names: Namespace.of(output, name.slice(-1)),
  };
}
