/** A SQL function's body reads its parameters as columns, which a call then replaces. */
import type { SqlFunction } from '../../catalog/environment.js';
import { SparkError } from '../../errors/spark-error.js';
import { placeByName } from '../../functions/arguments.js';
import { explicitCast } from '../../functions/cast/cast.js';
import { newColumn } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { transformExpression } from '../../logical/expression-tree.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { mapExpressions, transformPlanDeep } from '../../logical/plan-tree.js';
import type { CallTerm, Term } from '../../syntax/expression.js';
import { type DataType, sameType } from '../../types/data-type.js';
import { type Context, resolveIn, type Scope, scopeOver } from '../context.js';
import { expandStar } from '../expressions/star.js';
import { Namespace, NO_NAMES, quoted } from '../namespace.js';

/** The scope of a body: the parameters, under the function's name, and nothing of the caller's. */
export function bodyScope(routine: SqlFunction, caller: Context): Scope {
  const columns = routine.parameters.map(({ name, type }) => newColumn(name, type, true));
  const names = Namespace.of(columns, routine.name.slice(-1));
  return scopeOver(names, 'the select list', inside(routine, caller));
}

function inside(routine: SqlFunction, caller: Context): Context {
  const name = quoted(routine.name).toLowerCase();
  if (caller.routines.includes(name)) {
    throw new SparkError('CYCLIC_FUNCTION_REFERENCE', `The function ${name} would call itself.`);
  }
  const environment = caller.environment.insideFunction(routine);
  return {
    ...caller,
    environment,
    settings: environment.settings,
    routines: [...caller.routines, name],
    commonTables: new Map(),
    windows: new Map(),
    outer: undefined,
  };
}

/** A value for each parameter, of its type, and the arguments that the column's name shows. */
export function resolveArguments(
  routine: SqlFunction,
  call: CallTerm,
  scope: Scope,
): { values: Expression[]; shown: Expression[] } {
  const { context } = scope;
  const { parameters } = routine;
  const name = routine.name.join('.');
  const positional = call.arguments.flatMap((term) =>
    term.kind === 'star'
      ? expandStar(term, scope).map(({ expression }) => expression)
      : resolveIn(term, scope),
  );
  const named = (call.namedArguments ?? []).map((argument) => ({
    name: argument.name,
    value: resolveIn(argument.value, scope),
  }));
  const names = parameters.map((parameter) => parameter.name);
  const placed = placeByName({ name, settings: context.settings }, names, positional, named);
  const miscount = (): SparkError =>
    new SparkError(
      'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
      `${quoted(routine.name)} takes (${names.join(', ')}), and was given ${placed.length}.`,
    );
  if (placed.length > parameters.length) throw miscount();
  const operands = parameters.map((parameter, index) => {
    const value =
      placed[index] ?? (parameter.default && defaultOf(parameter.default, routine, context));
    if (value) return value;
    if (named.length === 0) throw miscount();
    const message = `${quoted(routine.name)} needs a value for ${parameter.name}.`;
    throw new SparkError('REQUIRED_PARAMETER_NOT_FOUND', message);
  });
  return {
    values: operands.map((operand, index) => converted(operand, parameters[index].type, context)),
    shown: named.length > 0 ? operands : positional,
  };
}

export function defaultOf(term: Term, routine: SqlFunction, caller: Context): Expression {
  return resolveIn(term, scopeOver(NO_NAMES, 'a call of a function', inside(routine, caller)));
}

export function converted(value: Expression, type: DataType, context: Context): Expression {
  const isExact = sameType(value.type, type) && !['struct', 'array', 'map'].includes(type.kind);
  if (isExact) return value;
  return explicitCast(value, type, context.settings, false, context.environment.now);
}

/** The plan with values in the place of the parameters that it reads. */
export function withArguments(
  plan: LogicalPlan,
  valueOf: (id: number) => Expression | undefined,
): LogicalPlan {
  const replace = (node: Expression): Expression =>
    node.kind === 'column' ? (valueOf(node.id) ?? node) : node;
  return transformPlanDeep(plan, (node) =>
    mapExpressions(node, (expression) => transformExpression(expression, replace)),
  );
}
