/** Terms as the protocol's expressions. */
import type { MessageInitShape } from '@bufbuild/protobuf';
import { needsJavaScript } from '../../../session/session.js';
import { notImplemented } from '../../../errors/spark-error.js';
import type * as Syntax from '../../../syntax/expression.js';
import type { FramePin, Pin } from '../../../syntax/frame.js';
import type { Relation } from '../../../syntax/relation.js';
import type { Settings } from '../../../settings/settings.js';
import {
  backquoted,
  BOOLEAN,
  type DataType,
  INT,
  quoteIfNeeded,
} from '../../../types/data-type.js';
import { quoteString } from '../../../types/value-text.js';
import {
  Expression_Cast_EvalMode as EvalMode,
  type Expression_AliasSchema,
  Expression_SortOrder_NullOrdering as NullOrdering,
  Expression_SortOrder_SortDirection as SortDirection,
  type Expression_SortOrderSchema,
  type Expression_Window_WindowFrame_FrameBoundarySchema as FrameBoundarySchema,
  Expression_Window_WindowFrame_FrameType as FrameType,
  SubqueryExpression_SubqueryType as SubqueryType,
} from '../../protocol/generated/spark/connect/expressions_pb.js';
import { type ExpressionMessage, expressionMessage } from '../../protocol/messages.js';
import { literalMessage, type ConstantValue } from '../../protocol/literals.js';
import { typeMessage } from '../../protocol/types.js';
import { writtenSql } from './written-sql.js';

const FRAME_TYPES = { rows: FrameType.ROW, range: FrameType.RANGE };
const SUBQUERY_TYPES = {
  scalar: SubqueryType.SCALAR,
  exists: SubqueryType.EXISTS,
  in: SubqueryType.IN,
};

/** What the expressions of one relation need from around them. */
export interface TermScope {
  readonly settings: Settings;
  /** The parameters of the enclosing lambdas. */
  readonly variables: readonly string[];
  /** The id of the plan that a name is tied to. */
  planIdOf(pin: FramePin, column?: string): number;
  /** Sends a subquery along with the relation, and gives the id by which to refer to it. */
  refer(query: Relation): number;
}

export function translateTerm(term: Syntax.Term, scope: TermScope): ExpressionMessage {
  const text = term.kind === 'name' ? undefined : writtenSql(term, scope.settings);
  if (text !== undefined) return sqlMessage(text);
  const inner = (part: Syntax.Term) => translateTerm(part, scope);
  switch (term.kind) {
    case 'literal':
      return constantMessage(term);
    case 'typedLiteral':
      return sqlMessage(`${term.typeName} ${quoteString(term.text)}`);
    case 'name':
      return nameOf(term, scope);
    case 'star':
      return starOf(term, scope);
    case 'alias':
      return expressionMessage('alias', aliasOf(term, scope));
    case 'call':
      return term.over ? windowOf(term, term.over, scope) : callOf(term, scope);
    case 'cast':
      return castMessage(inner(term.operand), term.type, term.isTry ? EvalMode.TRY : undefined);
    case 'case': {
      const parts = term.branches.flatMap(({ condition, result }) => [condition, result]);
      return callMessage('when', parts.concat(term.otherwise ?? []).map(inner));
    }
    case 'extract':
      return expressionMessage('unresolvedExtractValue', {
        child: inner(term.operand),
        extraction: inner(term.key),
      });
    case 'updateField':
      return expressionMessage('updateFields', {
        structExpression: inner(term.operand),
        fieldName: unparsedName(term.path),
        valueExpression: term.value && inner(term.value),
      });
    case 'lambda': {
      const variables = [...scope.variables, ...term.parameters];
      return expressionMessage('lambdaFunction', {
        arguments: term.parameters.map((name) => ({ nameParts: [name] })),
        function: translateTerm(term.body, { ...scope, variables }),
      });
    }
    case 'subquery':
      return expressionMessage('subqueryExpression', {
        subqueryType: SUBQUERY_TYPES[term.mode],
        inSubqueryValues: term.operands.map(inner),
        planId: BigInt(scope.refer(term.query)),
      });
    case 'parameter':
    case 'variantPath':
      throw unsendable();
  }
}

export function translateTerms(
  terms: readonly Syntax.Term[],
  scope: TermScope,
): ExpressionMessage[] {
  return terms.map((term) => translateTerm(term, scope));
}

export function aliasOf(
  term: Syntax.AliasTerm,
  scope: TermScope,
): MessageInitShape<typeof Expression_AliasSchema> {
  const { operand, names, metadata } = term;
  return {
    expr: translateTerm(operand, scope),
    name: [...names],
    metadata: JSON.stringify(metadata),
  };
}

export function sortKeyOf(
  key: Syntax.SortTerm,
  scope: TermScope,
): MessageInitShape<typeof Expression_SortOrderSchema> {
  return {
    child: translateTerm(key.term, scope),
    direction: key.ascending ? SortDirection.ASCENDING : SortDirection.DESCENDING,
    nullOrdering: key.nullsFirst ? NullOrdering.SORT_NULLS_FIRST : NullOrdering.SORT_NULLS_LAST,
  };
}

export function constantMessage(constant: ConstantValue): ExpressionMessage {
  return expressionMessage('literal', literalMessage(constant));
}

export function castMessage(
  expr: ExpressionMessage,
  type: DataType,
  evalMode?: EvalMode,
): ExpressionMessage {
  return expressionMessage('cast', {
    expr,
    castToType: { case: 'type', value: typeMessage(type) },
    evalMode,
  });
}

/** A column's name as the server splits it again: only a dot or a backtick needs quotes. */
export function unparsedName(parts: Syntax.QualifiedName): string {
  return parts.map((part) => (/^[^.`]+$/.test(part) ? part : backquoted(part))).join('.');
}

function sqlMessage(expression: string): ExpressionMessage {
  return expressionMessage('expressionString', { expression });
}

function callMessage(
  functionName: string,
  operands: ExpressionMessage[],
  isDistinct = false,
): ExpressionMessage {
  return expressionMessage('unresolvedFunction', { functionName, arguments: operands, isDistinct });
}

function nameOf({ parts, pin }: Syntax.NameTerm, scope: TermScope): ExpressionMessage {
  if (scope.variables.includes(parts[0])) {
    return expressionMessage('unresolvedNamedLambdaVariable', { nameParts: [...parts] });
  }
  return expressionMessage('unresolvedAttribute', {
    unparsedIdentifier: parts.map(quoteIfNeeded).join('.'),
    planId: planIdOf(pin, scope, parts[0]),
  });
}

function planIdOf(pin: Pin | undefined, scope: TermScope, column?: string): bigint | undefined {
  return pin && 'frameId' in pin ? BigInt(scope.planIdOf(pin, column)) : undefined;
}

function starOf(
  { qualifier, pattern, pin, except }: Syntax.StarTerm,
  scope: TermScope,
): ExpressionMessage {
  if (except) throw unsendable();
  if (pattern !== undefined) {
    const colName = [...qualifier, `\`${pattern}\``].join('.');
    return expressionMessage('unresolvedRegex', { colName });
  }
  return qualifier.length > 0
    ? expressionMessage('unresolvedStar', { unparsedTarget: `${unparsedName(qualifier)}.*` })
    : expressionMessage('unresolvedStar', { planId: planIdOf(pin, scope) });
}

function callOf(call: Syntax.CallTerm, scope: TermScope): ExpressionMessage {
  if (call.user) throw needsJavaScript('JavaScript functions');
  const name = call.name.join('.');
  // Of the modifiers, the API makes only DISTINCT, and `nth_value`'s choice to skip NULLs.
  const skipsNulls = call.ignoreNulls && name === 'nth_value';
  if (call.filter || call.withinGroup || call.namedArguments?.length) throw unsendable();
  if (call.ignoreNulls && !skipsNulls) throw unsendable();
  const operands = countsRows(call)
    ? [constantMessage({ value: 1, type: INT })]
    : translateTerms(call.arguments, scope);
  if (skipsNulls) operands.push(constantMessage({ value: true, type: BOOLEAN }));
  if ((name === 'and' || name === 'or') && operands.length > 2) return paired(name, operands);
  return callMessage(name, operands, call.distinct);
}

/** `count(*)` is `count(1)`, which the server also takes in a pivot. */
function countsRows({ name, distinct, arguments: [first, ...rest] }: Syntax.CallTerm): boolean {
  const isAll = first?.kind === 'star' && first.qualifier.length === 0 && !first.pattern;
  return name[0] === 'count' && isAll && !first.pin && !distinct && rest.length === 0;
}

/** Spark's AND and OR take two operands. Halving keeps a long chain shallow. */
function paired(name: string, operands: readonly ExpressionMessage[]): ExpressionMessage {
  if (operands.length === 1) return operands[0];
  const half = Math.ceil(operands.length / 2);
  const halves = [operands.slice(0, half), operands.slice(half)];
  return callMessage(
    name,
    halves.map((part) => paired(name, part)),
  );
}

function windowOf(
  call: Syntax.CallTerm,
  window: Syntax.WindowSpecification,
  scope: TermScope,
): ExpressionMessage {
  if ('name' in window) throw unsendable();
  const { partitionBy, orderBy, frame } = window;
  return expressionMessage('window', {
    windowFunction: translateTerm({ ...call, over: undefined }, scope),
    partitionSpec: translateTerms(partitionBy, scope),
    orderSpec: orderBy.map((key) => sortKeyOf(key, scope)),
    frameSpec: frame && {
      frameType: FRAME_TYPES[frame.unit],
      lower: { boundary: boundOf(frame.start, 'unboundedPreceding', scope) },
      upper: { boundary: boundOf(frame.end, 'unboundedFollowing', scope) },
    },
  });
}

/** The protocol has one "unbounded", which means the `open` one. */
function boundOf(
  bound: Syntax.FrameBoundSyntax,
  open: 'unboundedPreceding' | 'unboundedFollowing',
  scope: TermScope,
): MessageInitShape<typeof FrameBoundarySchema>['boundary'] {
  if (bound.kind === 'currentRow') return { case: 'currentRow', value: true };
  if (bound.kind === open) return { case: 'unbounded', value: true };
  if (bound.kind === 'following')
    return { case: 'value', value: translateTerm(bound.offset, scope) };
  throw unsendable();
}

function unsendable() {
  return notImplemented('sending this expression to a cluster, except as a whole in SQL,');
}
