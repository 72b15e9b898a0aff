import { resolveExtract } from '../../functions/collection/extract.js';
import { rewriteContextOf } from '../../functions/resolve.js';
import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import type { NameTerm, QualifiedName } from '../../syntax/expression.js';
import { withFields } from '../../syntax/with-fields.js';
import { foldName } from '../../settings/settings.js';
import { quoteIfNeeded, STRING } from '../../types/data-type.js';
import { loosened } from '../columns.js';
import { type Context, type OuterQuery, resolveIn, type Scope } from '../context.js';
import { lookupOf } from '../frames/pins.js';
import type { NameMatch } from '../namespace.js';
import { findVariable } from './variable.js';

/** The words that call a function without parentheses, unless a column has that name. */
const BARE_FUNCTIONS = new Map([
  ['current_date', 'current_date'],
  ['current_time', 'current_time'],
  ['current_timestamp', 'current_timestamp'],
  ['current_user', 'current_user'],
  ['session_user', 'current_user'],
  ['user', 'current_user'],
  ['grouping__id', 'grouping_id'],
]);

/**
 * Spark's order of precedence: a lambda's variable, a column, a function that needs no
 * parentheses, an alias earlier in the select list, a column of the outer query, and last a
 * session variable.
 */
export function resolveName(term: NameTerm, scope: Scope): Expression {
  const { span } = term;
  const parts = lookupOf(term, scope);
  const { context } = scope;
  const local =
    findLambdaVariable(parts, scope) ?? scope.find(parts, scope.insideAggregate ?? false);
  if (local) return follow({ ...local, source: placed(local.source, span) }, context);

  const functionName = bareFunctionNamed(parts);
  if (functionName) {
    return resolveIn({ kind: 'call', name: [functionName], arguments: [], operator: true }, scope);
  }

  const distant =
    scope.findLateralAlias?.(parts) ?? findOuter(parts, scope) ?? findVariable(parts, context);
  if (!distant) throw scope.input.unresolved(parts);
  return follow(distant, context);
}

export function bareFunctionNamed(parts: QualifiedName): string | undefined {
  return parts.length === 1 ? BARE_FUNCTIONS.get(parts[0].toLowerCase()) : undefined;
}

/** Reads the fields that the rest of a dotted name goes on to. */
export function follow({ source, path }: NameMatch, { environment }: Context): Expression {
  return path.reduce(
    (operand, field) =>
      resolveExtract(operand, literal(field, STRING), rewriteContextOf(environment)),
    source,
  );
}

function placed(source: Expression, span: NameTerm['span']): Expression {
  return span && source.kind === 'column' ? withFields(source, { span }) : source;
}

function findLambdaVariable(parts: QualifiedName, scope: Scope): NameMatch | undefined {
  const source = scope.lambdaVariables?.get(foldName(parts[0], scope.context.settings));
  return source && { source, qualifier: [], path: parts.slice(1) };
}

export function findOuter(parts: QualifiedName, scope: Scope): NameMatch | undefined {
  const { outer } = scope.context;
  const match = outer?.scope.find(parts, scope.insideAggregate ?? false);
  return outer && match && { ...match, source: readOuter(match, outer) };
}

/** Records that a subquery reads a column of the query around it. */
export function readOuter(
  { source, qualifier }: Pick<NameMatch, 'source' | 'qualifier'>,
  outer: OuterQuery,
): Expression {
  if (source.kind !== 'column') return source;
  outer.reads.push(source.id);
  const label = `outer(${[...qualifier, source.name].map(quoteIfNeeded).join('.')})`;
  return { ...(outer.scope.pending.hasGroupingSets ? loosened(source) : source), label };
}
