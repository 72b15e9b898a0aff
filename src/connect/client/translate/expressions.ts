/** Terms as the protocol's expressions. */
import { needsJavaScript } from '../../../session/backend.js';
import { notImplemented } from '../../../errors/spark-error.js';
import type * as Syntax from '../../../syntax/expression.js';
import type { FramePin, Pin } from '../../../syntax/frame.js';
import type { Relation } from '../../../syntax/relation.js';
import type { Settings } from '../../../settings/settings.js';
import { backquoted, quoteIfNeeded } from '../../../types/data-type.js';
import { quoteString } from '../../../types/value-text.js';
import {
  CAST_MODE,
  DIRECTION,
  FRAME_UNIT,
  NULLS,
  SUBQUERY_MODE,
} from '../../protocol/expressions.js';
import type { Message } from '../../protocol/messages.js';
import { literalMessage } from '../../protocol/literals.js';
import { typeMessage } from '../../protocol/types.js';
import { writtenSql } from './written-sql.js';

type Expression = Message<'Expression'>;

/** What the expressions of one relation need from around them. */
export interface Scope {
  readonly settings: Settings;
  /** The parameters of the enclosing lambdas. */
  readonly variables: readonly string[];
  /** The id of the plan that a name is tied to. */
  planIdOf(pin: FramePin, column?: string): number;
  /** Sends a subquery along with the relation, and gives the id by which to refer to it. */
  refer(query: Relation): number;
}

export function expressionOf(term: Syntax.Term, scope: Scope): Expression {
  const text = term.kind === 'name' ? undefined : writtenSql(term, scope.settings);
  if (text !== undefined) return { sql: { text } };
  const inner = (part: Syntax.Term) => expressionOf(part, scope);
  switch (term.kind) {
    case 'literal':
      return { literal: literalMessage(term) };
    case 'typedLiteral':
      return { sql: { text: `${term.typeName} ${quoteString(term.text)}` } };
    case 'name':
      return nameOf(term, scope);
    case 'star':
      return starOf(term, scope);
    case 'alias':
      return { alias: aliasOf(term, scope) };
    case 'call':
      return term.over ? windowOf(term, term.over, scope) : callOf(term, scope);
    case 'cast': {
      const mode = term.isTry ? CAST_MODE.try : undefined;
      return { cast: { operand: inner(term.operand), type: typeMessage(term.type), mode } };
    }
    case 'case': {
      const parts = term.branches.flatMap(({ condition, result }) => [condition, result]);
      return { call: { name: 'when', operands: parts.concat(term.otherwise ?? []).map(inner) } };
    }
    case 'extract':
      return { extract: { operand: inner(term.operand), key: inner(term.key) } };
    case 'updateField': {
      const value = term.value && inner(term.value);
      return { updateField: { operand: inner(term.operand), path: nameText(term.path), value } };
    }
    case 'lambda': {
      const variables = [...scope.variables, ...term.parameters];
      const parameters = term.parameters.map((name) => ({ name: [name] }));
      return { lambda: { parameters, body: expressionOf(term.body, { ...scope, variables }) } };
    }
    case 'subquery': {
      const mode = SUBQUERY_MODE[term.mode];
      const operands = term.operands.map(inner);
      return { subquery: { planId: scope.refer(term.query), mode, operands } };
    }
    case 'parameter':
    case 'variantPath':
      throw unsendable();
  }
}

export function expressionsOf(terms: readonly Syntax.Term[], scope: Scope): Expression[] {
  return terms.map((term) => expressionOf(term, scope));
}

export function aliasOf(term: Syntax.AliasTerm, scope: Scope): Message<'Alias'> {
  const { operand, names, metadata } = term;
  return { operand: expressionOf(operand, scope), names, metadata: JSON.stringify(metadata) };
}

export function sortKeyOf(key: Syntax.SortTerm, scope: Scope): Message<'SortKey'> {
  return {
    operand: expressionOf(key.term, scope),
    direction: key.ascending ? DIRECTION.ascending : DIRECTION.descending,
    nulls: key.nullsFirst ? NULLS.first : NULLS.last,
  };
}

/** A column's name as the server splits it again: only a dot or a backtick needs quotes. */
export function nameText(parts: Syntax.QualifiedName): string {
  return parts.map((part) => (/^[^.`]+$/.test(part) ? part : backquoted(part))).join('.');
}

function nameOf({ parts, pin }: Syntax.NameTerm, scope: Scope): Expression {
  if (scope.variables.includes(parts[0])) return { variable: { name: parts } };
  const name = parts.map(quoteIfNeeded).join('.');
  return { column: { name, planId: planIdOf(pin, scope, parts[0]) } };
}

function planIdOf(pin: Pin | undefined, scope: Scope, column?: string): number | undefined {
  return pin && 'frameId' in pin ? scope.planIdOf(pin, column) : undefined;
}

function starOf({ qualifier, pattern, pin, except }: Syntax.StarTerm, scope: Scope): Expression {
  if (except) throw unsendable();
  if (pattern !== undefined)
    return { pattern: { name: [...qualifier, `\`${pattern}\``].join('.') } };
  if (qualifier.length > 0) return { star: { name: `${nameText(qualifier)}.*` } };
  return { star: { planId: planIdOf(pin, scope) } };
}

function callOf(call: Syntax.CallTerm, scope: Scope): Expression {
  if (call.user) throw needsJavaScript('JavaScript functions');
  const name = call.name.join('.');
  // Of the modifiers, the API makes only DISTINCT, and `nth_value`'s choice to skip NULLs.
  const skipsNulls = call.ignoreNulls && name === 'nth_value';
  if (call.filter || call.withinGroup || call.namedArguments?.length) throw unsendable();
  if (call.ignoreNulls && !skipsNulls) throw unsendable();
  const operands: Expression[] = countsRows(call)
    ? [{ literal: { int: 1 } }]
    : expressionsOf(call.arguments, scope);
  if (skipsNulls) operands.push({ literal: { boolean: true } });
  if ((name === 'and' || name === 'or') && operands.length > 2) return paired(name, operands);
  return { call: { name, operands, distinct: call.distinct } };
}

/** `count(*)` is `count(1)`, which the server also takes in a pivot. */
function countsRows({ name, distinct, arguments: [first, ...rest] }: Syntax.CallTerm): boolean {
  const isAll = first?.kind === 'star' && first.qualifier.length === 0 && !first.pattern;
  return name[0] === 'count' && isAll && !first.pin && !distinct && rest.length === 0;
}

/** Spark's AND and OR take two operands. Halving keeps a long chain shallow. */
function paired(name: string, operands: readonly Expression[]): Expression {
  if (operands.length === 1) return operands[0];
  const half = Math.ceil(operands.length / 2);
  const halves = [operands.slice(0, half), operands.slice(half)];
  return { call: { name, operands: halves.map((part) => paired(name, part)) } };
}

function windowOf(
  call: Syntax.CallTerm,
  window: Syntax.WindowSpecification,
  scope: Scope,
): Expression {
  if ('name' in window) throw unsendable();
  const { partitionBy, orderBy, frame } = window;
  return {
    window: {
      call: expressionOf({ ...call, over: undefined }, scope),
      partitionBy: expressionsOf(partitionBy, scope),
      orderBy: orderBy.map((key) => sortKeyOf(key, scope)),
      frame: frame && {
        unit: FRAME_UNIT[frame.unit],
        start: boundOf(frame.start, 'unboundedPreceding', scope),
        end: boundOf(frame.end, 'unboundedFollowing', scope),
      },
    },
  };
}

/** The protocol has one "unbounded", which means the `open` one. */
function boundOf(
  bound: Syntax.FrameBoundSyntax,
  open: 'unboundedPreceding' | 'unboundedFollowing',
  scope: Scope,
): Message<'Bound'> {
  if (bound.kind === 'currentRow') return { currentRow: true };
  if (bound.kind === open) return { unbounded: true };
  if (bound.kind === 'following') return { offset: expressionOf(bound.offset, scope) };
  throw unsendable();
}

function unsendable() {
  return notImplemented('sending this expression to a cluster, except as a whole in SQL,');
}
