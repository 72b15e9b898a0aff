/** Turns a call of a built-in function into a typed, labelled expression. */
import { located } from '../errors/spark-error.js';
import { anyNullable } from '../logical/build.js';
import type { Expression } from '../logical/expression.js';
import { sqlText } from '../logical/sql-text.js';
import { callText } from '../syntax/name-text.js';
import { withFields } from '../syntax/with-fields.js';
import { structType } from '../types/data-type.js';
import { arrangeArguments, type Callee, fitArguments } from './arguments.js';
import type { CallRequest } from './call-request.js';
import { callSiteOf } from './call-site.js';
import type {
  CallSite,
  FunctionDeclaration,
  RewriteContext,
  RewriteFunction,
  StatementContext,
} from './declaration.js';
import { LibraryNeeded } from './library.js';
import { checkModifiers, rejectAggregateClauses } from './modifiers.js';
import { declarationOf } from './registry.js';
import { collatedCall, hasCollatedArgument, withUnifiedCollations } from './collation/calls.js';

export type { CallRequest, PendingLambda } from './call-request.js';

export function resolveCall(
  declaration: FunctionDeclaration,
  request: CallRequest,
  context: StatementContext,
): Expression {
  const { span, filter } = request;
  if (declaration.library?.isLoaded === false) throw new LibraryNeeded(declaration.library);
  return located(span, () => {
    checkModifiers(declaration, request);
    const callee = {
      name: request.writtenName ?? request.name,
      declaration,
      settings: context.settings,
    };
    const [mainName] = declaration.names;
    const collated =
      hasCollatedArgument(request) && withUnifiedCollations(mainName, request, context.settings);
    const call = coerceCall(callee, collated || request);
    const plain =
      declaration.kind === 'rewrite'
        ? expand(declaration, call, request, context)
        : nodeOf(declaration, call, filter);
    const result = collated
      ? collatedCall(mainName, plain, call.arguments, collated, rewriteContextOf(context))
      : plain;
    const text = textOf(declaration, call, plain);
    const label = filter ? `${text} FILTER (WHERE ${sqlText(filter)})` : text;
    return withFields(result, span ? { label, span } : { label });
  });
}

/** A call that the engine writes itself. */
export function callFunction(
  name: string,
  operands: readonly Expression[],
  context: StatementContext,
): Expression {
  return resolveCall(declarationOf(name), { name, arguments: operands }, context);
}

export function rewriteContextOf(context: StatementContext): RewriteContext {
  const { settings, now, currentDatabase } = context;
  const call: RewriteContext['call'] = (name, ...operands) => callFunction(name, operands, context);
  return { settings, now, currentDatabase, call };
}

function coerceCall(callee: Callee, request: CallRequest): CallSite {
  const keys = request.withinGroup ?? [];
  const siteOf = (operands: readonly Expression[]): CallSite =>
    callSiteOf({
      name: request.name.toLowerCase(),
      arguments: operands,
      settings: callee.settings,
      distinct: request.distinct,
      ignoreNulls: request.ignoreNulls,
      orderings: keys.map(({ ascending, nullsFirst }) => ({ ascending, nullsFirst })),
    });
  const written = [...arrangeArguments(callee, request), ...keys.map((key) => key.expression)];
  const coerced = callee.declaration.coerce?.(siteOf(written)) ?? written;
  const count = coerced.length - keys.length;
  return siteOf([...fitArguments(callee, coerced.slice(0, count)), ...coerced.slice(count)]);
}

/** A rewrite hands its DISTINCT and FILTER to the aggregates that it stands for. */
function expand(
  declaration: RewriteFunction,
  site: CallSite,
  request: CallRequest,
  context: StatementContext,
): Expression {
  const { distinct, filter, span, writtenName = site.name } = request;
  let aggregates = 0;
  const call: RewriteContext['call'] = (name, ...operands) => {
    const callee = declarationOf(name);
    const clauses = callee.kind === 'aggregate' ? { distinct, filter } : {};
    if (callee.kind === 'aggregate') aggregates++;
    return resolveCall(
      callee,
      { name, arguments: operands, span, writtenName, ...clauses },
      context,
    );
  };
  const result = declaration.rewrite(site, { ...rewriteContextOf(context), call });
  if (aggregates === 0) rejectAggregateClauses(request);
  return result;
}

function nodeOf(
  declaration: Exclude<FunctionDeclaration, RewriteFunction>,
  call: CallSite,
  filter: Expression | undefined,
): Expression {
  const { name, settings, distinct, ignoreNulls, orderings } = call;
  const named = { name, settings, arguments: call.arguments };
  if (declaration.kind === 'generator') {
    const type = structType(declaration.columns(call));
    return { kind: 'generator', ...named, type, nullable: false };
  }
  const { returns, nullable = declaration.kind !== 'scalar' || anyNullable(call.arguments) } =
    declaration;
  const typed = withFields(named, {
    type: typeof returns === 'function' ? returns(call) : returns,
    nullable: typeof nullable === 'function' ? nullable(call) : nullable,
  });
  switch (declaration.kind) {
    case 'scalar':
      return { kind: 'call', ...typed, deterministic: !declaration.nondeterministic };
    case 'window':
      return { kind: 'window', ...typed, ignoreNulls };
    case 'aggregate':
      return { kind: 'aggregate', ...typed, distinct, ignoreNulls, orderings, filter };
  }
}

function textOf(declaration: FunctionDeclaration, call: CallSite, result: Expression): string {
  if (declaration.kind === 'rewrite' && declaration.namedAfterResult) return sqlText(result);
  const texts = call.arguments.map(sqlText);
  return declaration.display?.(texts, call) ?? callText(call.name, texts, call.distinct);
}
