import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { declareUserAggregate } from '../../functions/aggregate/user.js';
import type { FunctionDeclaration } from '../../functions/declaration.js';
import { allFunctions, findFunction } from '../../functions/registry.js';
import { type CallRequest, type PendingLambda, resolveCall } from '../../functions/resolve.js';
import { isUnbuiltFunction } from '../../functions/unbuilt.js';
import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import type { CallTerm, LambdaTerm, Term } from '../../syntax/expression.js';
import type { UserAggregate, UserScalar } from '../../syntax/user-function.js';
import { withFields } from '../../syntax/with-fields.js';
import { foldName, setting } from '../../settings/settings.js';
import { callText } from '../../syntax/name-text.js';
import { BIGINT, INT } from '../../types/data-type.js';

import { type Context, resolveIn, type Scope } from '../context.js';
import { quoted } from '../namespace.js';
import { resolveScalarRoutine } from '../routines/scalar.js';
import { checkAggregateFilter, placeAggregate, resolveGroupingCall } from './aggregate-call.js';
import { builtInName, builtInOf, userFunctionOf } from './callee.js';
import { padCompared } from './char-padding.js';
import { expandStar } from './star.js';
import { resolveStruct } from './struct.js';
import { notAWindowFunction, resolveWindow } from './window.js';
import { checkTimeAllowed } from '../../settings/time-type.js';
import {
  isDatabricksFunction,
  isRefusedDatabricksFunction,
} from '../../functions/databricks/index.js';
import { databricksHint, isDatabricks } from '../../settings/dialect.js';

/** The operators that take any number of operands, and so a star. */
const LIST_OPERATORS = new Set(['in', 'struct', 'array', 'concat']);

const TIME_FUNCTION =
  /^(hour|minute|second|extract|date_?part|make_time|(try_)?to_time|time_(diff|trunc))$/;
const ONLY_IN_FROM = new Set(['variant_explode', 'variant_explode_outer']);

/** Resolves a call of any kind of function. */
export function resolveCallTerm(term: CallTerm, scope: Scope): Expression {
  const user = userFunctionOf(term, scope.context);
  if (user?.kind === 'table') {
    throw new SparkError(
      'NOT_A_SCALAR_FUNCTION',
      `${user.name} is a table function. Put it in FROM.`,
    );
  }
  if (user?.kind === 'scalar') return resolveUserCall(user, term, scope);
  if (user) return resolveDeclared(declareUserAggregate(user), user.name, term, scope, user);

  const routine = !term.operator && scope.context.environment.findSqlFunction(term.name);
  if (routine) {
    if (hasClauses(term)) throw takesNoClauses(quoted(routine.name));
    return resolveScalarRoutine(routine, term, scope);
  }

  const name = builtInName(term);
  if (name === 'grouping' || name === 'grouping_id') {
    return resolveGroupingCall(
      name,
      resolveOperands(term, withFields(scope, { insideAggregate: true })),
      scope,
    );
  }
  if (name === 'struct' && !hasModifiers(term)) return resolveStruct(term, scope);

  if (name === 'count' && isLegacyEmptyCount(term, scope.context)) {
    const none: Term = { kind: 'literal', value: null, type: INT };
    return { ...resolveCallTerm({ ...term, arguments: [none] }, scope), label: 'count()' };
  }

  const declaration = builtInOf(term, scope.context);
  const isMisplaced = ONLY_IN_FROM.has(name ?? '') && scope.clause !== 'a table function';
  if (!name || !declaration || isMisplaced) throw unresolvedRoutine(term, scope.context);
  return resolveDeclared(declaration, name, term, scope);
}

function hasClauses({ distinct, filter, withinGroup, ignoreNulls }: CallTerm): boolean {
  return Boolean(distinct || filter || withinGroup || ignoreNulls);
}

function hasModifiers(term: CallTerm): boolean {
  return hasClauses(term) || Boolean(term.over || term.namedArguments?.length);
}

function resolveDeclared(
  declaration: FunctionDeclaration,
  name: string,
  term: CallTerm,
  scope: Scope,
  user?: UserAggregate,
): Expression {
  const isAggregate = declaration.kind === 'aggregate' && !term.over;
  const around =
    declaration.kind === 'generator' ? withFields(scope, { insideGenerator: true }) : scope;
  const inner = isAggregate ? withFields(scope, { insideAggregate: true }) : around;
  const operands = isCountOfRows(name, term, scope.context)
    ? [literal(1, INT)]
    : term.arguments.flatMap<Expression | PendingLambda>((operand) =>
        operand.kind === 'lambda' ? pendingLambda(operand, inner) : expand(operand, term, inner),
      );
  const values = operands.filter((operand) => operand.kind !== 'pendingLambda');
  const hasLambda = values.length < operands.length;
  const filter = term.filter && resolveIn(term.filter, inner);
  if (filter) checkAggregateFilter(filter, scope);

  const request: CallRequest = {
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
  };
  const resolved = resolveSeeded(declaration, request, term.seed, scope.context);
  if (TIME_FUNCTION.test(name)) {
    for (const { type } of [resolved, ...values]) checkTimeAllowed(type, scope.context.settings);
  }
  const call = user && resolved.kind === 'aggregate' ? { ...resolved, user } : resolved;

  if (term.over) return resolveWindow(call, values, term.over, scope);
  if (call.kind === 'window') {
    throw new SparkError(
      'WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE',
      `${name} needs a window. Add OVER (ORDER BY …).`,
    );
  }
  return call.kind === 'aggregate' ? placeAggregate(call, scope) : call;
}

/** A seed that was drawn for the call does not show in its name. */
function resolveSeeded(
  declaration: FunctionDeclaration,
  request: CallRequest,
  seed: number | undefined,
  { environment }: Context,
): Expression {
  const written = resolveCall(declaration, request, environment);
  if (seed === undefined || declaration.kind === 'aggregate') return written;
  const seeded = { ...request, arguments: [...request.arguments, literal(seed, BIGINT)] };
  return { ...resolveCall(declaration, seeded, environment), label: written.label };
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
  if (star.kind !== 'star' || star.except || star.pattern || others.length > 0) return false;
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

function resolveUserCall(user: UserScalar, term: CallTerm, scope: Scope): Expression {
  const { name, returnType } = user;
  const { namedArguments: named = [], over } = term;
  if (over && !user.takesGroups) throw notAWindowFunction(name);
  if (hasClauses(term) || (named.length > 0 && !user.takesNames)) throw takesNoClauses(name);
  const all = { ...term, arguments: [...term.arguments, ...named.map(({ value }) => value)] };
  const inner = user.takesGroups && !over ? withFields(scope, { insideAggregate: true }) : scope;
  const written = resolveOperands(all, inner);
  const operands = user.takesGroups ? [resolveIn(groupRows(all), scope)] : written;
  const window = over ? sqlText(operands[0]).replace(/^.*?(?= OVER \()/s, '') : '';
  const names = named.map((argument) => argument.name);
  const texts = written.map((operand, at) => {
    const given: string | undefined = names[at - written.length + names.length];
    return given === undefined ? sqlText(operand) : `${given} => ${sqlText(operand)}`;
  });
  const types = operands.map(({ type }) => type);
  return {
    kind: 'userCall',
    name,
    user,
    ...user.bind(types, scope.context.settings, names),
    type: returnType,
    nullable: true,
    arguments: operands,
    label: callText(name, texts) + window,
    span: term.span,
  };
}

/** The arguments in all the rows of a group, or of a window's frame. */
function groupRows({ arguments: terms, over }: CallTerm): CallTerm {
  const row: CallTerm = { kind: 'call', name: ['struct'], operator: true, arguments: terms };
  return { kind: 'call', name: ['collect_list'], operator: true, arguments: [row], over };
}

function takesNoClauses(name: string): SparkError {
  const message = `${name} is a scalar function, and takes nothing but its arguments.`;
  return new SparkError('INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX', message);
}

function unresolvedRoutine({ name }: CallTerm, { settings }: Context): SparkError {
  const plain = name.join('.').toLowerCase();
  if (isDatabricksFunction(plain))
    return new SparkError(
      'UNRESOLVED_ROUTINE',
      `There is no function ${quoted(name)}.${databricksHint(settings)}`,
    );
  if (isDatabricks(settings) && isRefusedDatabricksFunction(plain))
    return notImplemented(`Databricks' function ${quoted(name)}`);
  if (name.length > 3) {
    return new SparkError('IDENTIFIER_TOO_MANY_NAME_PARTS', `${quoted(name)} has too many parts.`);
  }
  if (name.length === 1 && isUnbuiltFunction(name[0])) {
    return notImplemented(`the function ${quoted(name)}`);
  }
  if (name.length === 1 && /^vector_/i.test(name[0]) && findFunction(name[0])) {
    const message = `Spark 4.1 has no function ${quoted(name)}. For that of Spark 4.2, set kindling.vectorFunctions to true.`;
    return new SparkError('UNRESOLVED_ROUTINE', message);
  }
  const known = allFunctions()
    .flatMap(({ names, internal }) => (internal ? [] : names))
    .filter((each) => /^\w/.test(each));
  return new SparkError(
    'UNRESOLVED_ROUTINE',
    `There is no function ${quoted(name)}.${didYouMean(name[name.length - 1], known)}`,
  );
}
