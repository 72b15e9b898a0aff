import type { UserFunction } from '../../catalog/environment.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import type { FunctionDeclaration } from '../../functions/declaration.js';
import { allFunctions, findFunction } from '../../functions/registry.js';
import { type PendingLambda, resolveCall } from '../../functions/resolve.js';
import { isUnbuiltFunction } from '../../functions/unbuilt.js';
import { literal } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { callText, sqlText } from '../../plan/sql-text.js';
import type { CallTerm, LambdaTerm, Term } from '../../plan/syntax/expression.js';
import { foldName, setting } from '../../settings/settings.js';
import { INT } from '../../types/data-type.js';

import { type Context, resolveIn, type Scope } from '../context.js';
import { quoted } from '../namespace.js';
import { checkAggregateFilter, placeAggregate, resolveGroupingCall } from './aggregate-call.js';
import { padCompared } from './char-padding.js';
import { expandStar } from './star.js';
import { resolveStruct } from './struct.js';
import { notAWindowFunction, resolveWindow } from './window.js';

/** The operators that take any number of operands, and so a star. */
const LIST_OPERATORS = new Set(['in', 'struct', 'array', 'concat']);

/** Resolves a call of any kind of function. A user's function hides a built-in of its name. */
export function resolveCallTerm(term: CallTerm, scope: Scope): Expression {
  const userFunction = userFunctionOf(term, scope.context);
  if (userFunction) return resolveUserCall(userFunction, term, scope);

  const name = builtInName(term);
  if (name === 'grouping' || name === 'grouping_id') {
    return resolveGroupingCall(
      name,
      resolveOperands(term, { ...scope, insideAggregate: true }),
      scope,
    );
  }
  if (name === 'struct' && !hasModifiers(term)) return resolveStruct(term, scope);

  if (name === 'count' && isLegacyEmptyCount(term, scope.context)) {
    const none: Term = { kind: 'literal', value: null, type: INT };
    return { ...resolveCallTerm({ ...term, arguments: [none] }, scope), label: 'count()' };
  }

  const declaration = builtInOf(term, scope.context);
  if (!name || !declaration) throw unresolvedRoutine(term);
  return resolveBuiltIn(declaration, name, term, scope);
}

/** The built-in function that a call names, if it names one. */
export function builtInOf(term: CallTerm, context: Context): FunctionDeclaration | undefined {
  const name = builtInName(term);
  const declaration = name && !userFunctionOf(term, context) ? findFunction(name) : undefined;
  return declaration?.internal && !term.operator ? undefined : declaration;
}

function builtInName({ name }: CallTerm): string | undefined {
  return name.length === 1 ? name[0].toLowerCase() : undefined;
}

function userFunctionOf(term: CallTerm, { environment }: Context): UserFunction | undefined {
  return term.operator ? undefined : environment.findFunction(term.name);
}

function hasModifiers(term: CallTerm): boolean {
  const { distinct, filter, withinGroup, ignoreNulls, over, namedArguments } = term;
  return Boolean(
    distinct || filter || withinGroup || ignoreNulls || over || namedArguments?.length,
  );
}

function resolveBuiltIn(
  declaration: FunctionDeclaration,
  name: string,
  term: CallTerm,
  scope: Scope,
): Expression {
  const isAggregate = declaration.kind === 'aggregate' && !term.over;
  const inner = isAggregate ? { ...scope, insideAggregate: true } : scope;
  const operands = isCountOfRows(name, term, scope.context)
    ? [literal(1, INT)]
    : term.arguments.flatMap<Expression | PendingLambda>((operand) =>
        operand.kind === 'lambda' ? pendingLambda(operand, inner) : expand(operand, term, inner),
      );
  const values = operands.filter((operand) => operand.kind !== 'pendingLambda');
  const hasLambda = values.length < operands.length;
  const filter = term.filter && resolveIn(term.filter, inner);
  if (filter) checkAggregateFilter(filter, scope);

  const call = resolveCall(
    declaration,
    {
      name,
      arguments: hasLambda ? operands : padCompared(name, values, scope.context),
      namedArguments: term.namedArguments?.map(({ name, value }) => ({
        name,
        value: resolveIn(value, inner),
      })),
      distinct: term.distinct,
      ignoreNulls: term.ignoreNulls,
      filter,
      withinGroup: term.withinGroup?.map(({ term: key, ascending, nullsFirst }) => ({
        expression: resolveIn(key, inner),
        ascending,
        nullsFirst,
      })),
      span: term.span,
    },
    scope.context.environment,
  );

  if (term.over) return resolveWindow(call, values, term.over, scope);
  if (call.kind === 'window') {
    throw new SparkError(
      'WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE',
      `${name} needs a window. Add OVER (ORDER BY …).`,
    );
  }
  return call.kind === 'aggregate' ? placeAggregate(call, scope) : call;
}

/** Where a setting allows `count()`, it counts nothing. */
function isLegacyEmptyCount(term: CallTerm, { settings }: Context): boolean {
  return (
    term.arguments.length === 0 && setting(settings, 'spark.sql.legacy.allowParameterlessCount')
  );
}

/** `count(*)` counts rows, where `count(a, b)` would skip those with a NULL. */
function isCountOfRows(name: string, term: CallTerm, { settings }: Context): boolean {
  if (name !== 'count' || term.distinct || term.arguments.length === 0) return false;
  const [star, ...others] = term.arguments;
  if (star.kind !== 'star' || star.except || others.length > 0) return false;
  if (star.qualifier.length === 0) return true;
  if (setting(settings, 'spark.sql.legacy.allowStarWithSingleTableIdentifierInCount')) return false;
  throw new SparkError(
    'INVALID_QUERY',
    `count(${star.qualifier.join('.')}.*) is not allowed. Write count(*), or list the columns.`,
  );
}

function resolveOperands(term: CallTerm, scope: Scope): Expression[] {
  return term.arguments.flatMap((operand) => expand(operand, term, scope));
}

function expand(operand: Term, call: CallTerm, scope: Scope): Expression[] {
  return operand.kind === 'star' && (!call.operator || LIST_OPERATORS.has(call.name[0]))
    ? expandStar(operand, scope).map(({ expression }) => expression)
    : [resolveIn(operand, scope)];
}

/** A lambda's body is resolved once the function has told the types of its parameters. */
function pendingLambda({ parameters: names, body }: LambdaTerm, scope: Scope): PendingLambda {
  const keys = names.map((name) => foldName(name, scope.context.settings));
  if (new Set(keys).size < keys.length) {
    throw new SparkError(
      'INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES',
      `The parameters of a lambda need different names, unlike (${names.join(', ')}).`,
    );
  }
  return {
    kind: 'pendingLambda',
    parameterNames: names,
    resolve(parameters) {
      const lambdaVariables = new Map(scope.lambdaVariables);
      keys.forEach((key, index) => lambdaVariables.set(key, parameters[index]));
      return resolveIn(body, { ...scope, lambdaVariables });
    },
  };
}

function resolveUserCall(userFunction: UserFunction, term: CallTerm, scope: Scope): Expression {
  const { name, returnType } = userFunction;
  if (term.over) throw notAWindowFunction(name);
  if (hasModifiers(term)) {
    throw new SparkError(
      'INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX',
      `${name} is a scalar function, and takes only arguments by position.`,
    );
  }
  const operands = resolveOperands(term, scope);
  const types = operands.map(({ type }) => type);
  return {
    kind: 'userCall',
    name,
    body: userFunction.bind(types, scope.context.settings),
    type: returnType,
    nullable: true,
    arguments: operands,
    label: callText(name, operands.map(sqlText)),
    span: term.span,
  };
}

function unresolvedRoutine({ name }: CallTerm): SparkError {
  if (name.length === 1 && isUnbuiltFunction(name[0])) {
    return notImplemented(`the function ${quoted(name)}`);
  }
  const known = allFunctions().flatMap(({ names, internal }) => (internal ? [] : names));
  return new SparkError(
    'UNRESOLVED_ROUTINE',
    `There is no function ${quoted(name)}.${didYouMean(name[name.length - 1], known)}`,
  );
}
