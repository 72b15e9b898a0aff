/** The protocol's expressions as terms. */
import { drawSeeds } from '../../../analyzer/seeds.js';
import { Column } from '../../../dataframe/column.js';
import { castTerm, columnTerm, nameParts } from '../../../dataframe/terms.js';
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import { parseNamedTerm, parseQualifiedName } from '../../../parser/parse.js';
import { withVariables } from '../../../settings/variables.js';
import type * as Syntax from '../../../syntax/expression.js';
import type { FramePin } from '../../../syntax/frame.js';
import type { Metadata } from '../../../types/data-type.js';
import {
  type Expression_Alias as AliasMessage,
  Expression_Cast_EvalMode as EvalMode,
  type Expression_SortOrder as SortMessage,
  Expression_SortOrder_NullOrdering as NullOrdering,
  Expression_SortOrder_SortDirection as SortDirection,
  type Expression_Window as WindowMessage,
  type Expression_Window_WindowFrame_FrameBoundary as BoundMessage,
  Expression_Window_WindowFrame_FrameType as FrameType,
  type SubqueryExpression,
  SubqueryExpression_SubqueryType as SubqueryType,
} from '../../protocol/generated/spark/connect/expressions_pb.js';
import type { ExpressionMessage } from '../../protocol/messages.js';
import { invalidPlan, required } from '../failures.js';
import { pythonFunction } from '../udf/scalar.js';
import { builtInCall, callWith } from './calls.js';
import { literalIn } from './literals.js';
import type { Translation } from './translation.js';
import { jsonIn, typeIn, typeInText } from './types.js';

type Term = Syntax.Term;

const SUBQUERY_MODES: Partial<Record<SubqueryType, Syntax.SubqueryTerm['mode']>> = {
  [SubqueryType.SCALAR]: 'scalar',
  [SubqueryType.EXISTS]: 'exists',
  [SubqueryType.IN]: 'in',
};

export function termIn(message: ExpressionMessage | undefined, translation: Translation): Term {
  const { settings } = translation;
  const { case: kind, value } = required(message, 'an expression').exprType;
  const operand = (part?: ExpressionMessage) => operandIn(part, translation);
  const pinOf = (planId?: bigint): { pin?: FramePin } =>
    planId === undefined ? {} : { pin: { frameId: translation.frameIdOf(planId) } };
  switch (kind) {
    case 'literal':
      return literalIn(value, settings);
    case 'unresolvedAttribute': {
      const [parts, table] = [
        nameParts(value.unparsedIdentifier),
        translation.qualifiers.get(value.planId),
      ];
      if (table !== undefined) return { kind: 'name', parts: [table, ...parts] };
      return { kind: 'name', parts, ...pinOf(value.planId) };
    }
    case 'unresolvedStar':
      return { ...columnTerm(value.unparsedTarget ?? '*'), ...pinOf(value.planId) };
    case 'unresolvedRegex': {
      const [, table, pattern] = /^(?:(.+)\.)?`(.+)`$/s.exec(value.colName) ?? [];
      if (!pattern) return { ...columnTerm(value.colName), ...pinOf(value.planId) };
      return { kind: 'star', qualifier: table ? [table] : [], pattern };
    }
    case 'expressionString':
      return drawSeeds(parseNamedTerm(withVariables(value.expression, settings), settings));
    case 'alias':
      return aliasIn(value, translation);
    case 'cast': {
      const { castToType: target, evalMode, expr } = value;
      if (evalMode === EvalMode.LEGACY || evalMode === EvalMode.ANSI) {
        throw notImplemented("a cast in another mode than the session's");
      }
      const type =
        target.case === 'typeStr'
          ? typeInText(target.value, settings)
          : typeIn(target.value, settings);
      return castTerm(termIn(expr, translation), type, evalMode === EvalMode.TRY);
    }
    case 'unresolvedFunction':
      return builtInCall(value, argumentsIn(value.arguments, translation), settings);
    case 'callFunction':
      return callWith(
        parseQualifiedName(value.functionName, settings),
        argumentsIn(value.arguments, translation),
      );
    case 'commonInlineUserDefinedFunction': {
      const call = callWith([value.functionName], argumentsIn(value.arguments, translation));
      return { ...call, user: pythonFunction(value, translation.session) };
    }
    case 'sortOrder':
    case 'directShufflePartitionId':
      return termIn(value.child, translation);
    case 'lambdaFunction': {
      const parameters = value.arguments.map((variable) => variableName(variable.nameParts)[0]);
      return { kind: 'lambda', parameters, body: operand(value.function) };
    }
    case 'unresolvedNamedLambdaVariable':
      return { kind: 'name', parts: variableName(value.nameParts) };
    case 'window':
      return windowIn(value, translation);
    case 'unresolvedExtractValue':
      return { kind: 'extract', operand: operand(value.child), key: operand(value.extraction) };
    case 'updateFields':
      return {
        kind: 'updateField',
        operand: operand(value.structExpression),
        path: nameParts(value.fieldName),
        value: value.valueExpression && operand(value.valueExpression),
      };
    case 'subqueryExpression':
      return subqueryIn(value, translation);
    default:
      throw notImplemented(`the expression ${kind ?? 'of a newer client'} in this place`);
  }
}

/** A term whose alias means nothing where it stands. */
export function operandIn(message: ExpressionMessage | undefined, translation: Translation): Term {
  const term = termIn(message, translation);
  return term.kind === 'alias' ? term.operand : term;
}

export function columnIn(message: ExpressionMessage | undefined, translation: Translation): Column {
  const term = termIn(message, translation);
  const { case: kind, value } = required(message, 'an expression').exprType;
  return new Column(() => term, kind === 'sortOrder' ? orderingOf(value) : undefined);
}

export function argumentsIn(
  messages: readonly ExpressionMessage[],
  translation: Translation,
): Pick<Syntax.CallTerm, 'arguments' | 'namedArguments'> {
  const [terms, named]: [Term[], Syntax.NamedArgument[]] = [[], []];
  for (const message of messages) {
    const { case: kind, value } = message.exprType;
    if (kind === 'namedArgumentExpression') {
      named.push({ name: value.key, value: operandIn(value.value, translation) });
    } else if (named.length > 0) {
      const problem = 'An argument with no name cannot follow one that has a name.';
      throw new SparkError('UNEXPECTED_POSITIONAL_ARGUMENT', problem);
    } else {
      terms.push(termIn(message, translation));
    }
  }
  return { arguments: terms, ...(named.length > 0 && { namedArguments: named }) };
}

export function aliasIn(
  { expr, name, metadata }: AliasMessage,
  translation: Translation,
): Syntax.AliasTerm {
  if (name.length === 0) throw invalidPlan('An alias lacks a name.');
  return {
    kind: 'alias',
    operand: operandIn(expr, translation),
    names: name,
    ...(metadata && { metadata: jsonIn(metadata) as Metadata }),
  };
}

export function sortKeyIn(key: SortMessage, translation: Translation): Syntax.SortTerm {
  return { term: operandIn(key.child, translation), ...orderingOf(key) };
}

function orderingOf({ direction, nullOrdering }: SortMessage): Syntax.Ordering {
  const ascending = direction !== SortDirection.DESCENDING;
  const isGiven = nullOrdering !== NullOrdering.SORT_NULLS_UNSPECIFIED;
  return {
    ascending,
    nullsFirst: isGiven ? nullOrdering === NullOrdering.SORT_NULLS_FIRST : ascending,
  };
}

/** Marked, so that a lambda's parameter hides no column. */
function variableName([first, ...fields]: readonly string[]): string[] {
  return [`${first}#`, ...fields];
}

function windowIn(window: WindowMessage, translation: Translation): Term {
  const call = operandIn(window.windowFunction, translation);
  if (call.kind !== 'call' || call.over) {
    const message = 'Only an aggregate or a window function can have a window.';
    throw new SparkError('UNSUPPORTED_EXPR_FOR_WINDOW', message);
  }
  const boundOf = (
    bound: BoundMessage | undefined,
    open: 'unboundedPreceding' | 'unboundedFollowing',
  ): Syntax.FrameBoundSyntax => {
    const { case: kind, value } = required(bound, "a frame's bound").boundary;
    if (kind === 'value') return { kind: 'following', offset: operandIn(value, translation) };
    return { kind: kind === 'currentRow' ? kind : open };
  };
  const { partitionSpec, orderSpec, frameSpec } = window;
  const over: Syntax.WindowDefinition = {
    partitionBy: partitionSpec.map((key) => operandIn(key, translation)),
    orderBy: orderSpec.map((key) => sortKeyIn(key, translation)),
    frame: frameSpec && {
      unit: frameSpec.frameType === FrameType.ROW ? 'rows' : 'range',
      start: boundOf(frameSpec.lower, 'unboundedPreceding'),
      end: boundOf(frameSpec.upper, 'unboundedFollowing'),
    },
  };
  return { ...call, over };
}

function subqueryIn(subquery: SubqueryExpression, translation: Translation): Term {
  const mode = SUBQUERY_MODES[subquery.subqueryType];
  if (!mode) throw invalidPlan('Only a table function can take a table as its argument.');
  const operands = subquery.inSubqueryValues.map((value) => operandIn(value, translation));
  return { kind: 'subquery', mode, query: translation.reference(subquery.planId), operands };
}
