/**
 * `window(time, '5 minutes')` and `session_window(time, '5 minutes')` in a select list or GROUP BY.
 * Each adds a struct column of its own name to the select's input, which the call then stands for.
 */
import { located, notImplemented, SparkError } from '../../errors/spark-error.js';
import { WINDOW_MARKS } from '../../functions/datetime/time-windows.js';
import { callFunction } from '../../functions/resolve.js';
import { fieldOf, newColumn } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import { fingerprint, mapPreserving } from '../../logical/expression-tree.js';
import type { LogicalPlan } from '../../logical/logical.js';
import type { CallTerm, Term } from '../../syntax/expression.js';
import type { SelectRelation } from '../../syntax/relation.js';
import type { Settings } from '../../settings/settings.js';
import { type Context, resolveIn, type Scope, scopeOver } from '../context.js';
import { type Lookup, type NameMatch, Namespace, sameName } from '../namespace.js';
import type { Resolved } from '../resolved.js';
import { mergeSessions } from './sessions.js';

/** Reaches the new column even where the input has another of its name. */
const QUALIFIER = '<time window>';
const WINDOW_FUNCTION = /^(session_)?window$/i;

/** `*` leaves the new column out, but its bare name reaches it if the input has none such. */
class WindowedNames extends Namespace {
  override find(parts: Lookup, settings: Settings): NameMatch | undefined {
    return super.find(parts, settings) ?? super.find([QUALIFIER, ...parts], settings);
  }
}

/** Gives `undefined` if the select calls neither function. */
export function withTimeWindow(
  select: SelectRelation,
  input: Resolved,
  context: Context,
): { select: SelectRelation; input: Resolved } | undefined {
  const calls: CallTerm[] = [];
  const [items, groupBy] = replaceCalls([select.items, select.groupBy] as const, (call) => {
    calls.push(call);
    return { kind: 'name', parts: [QUALIFIER, call.name[0].toLowerCase()], span: call.span };
  });
  if (calls.length === 0) return undefined;

  const scope = scopeOver(input.names, 'GROUP BY', context);
  const [generator, ...others] = calls.map((call) => windowsOf(call, scope));
  if (others.some((other) => fingerprint(other) !== fingerprint(generator))) {
    const message = 'A select can have only one time window. Repeat it exactly, or use a subquery.';
    throw new SparkError('INVALID_QUERY', message, { span: calls.at(-1)?.span });
  }
  const name = calls[0].name[0].toLowerCase();
  const rewritten = { ...select, items, groupBy };
  const column = newColumn(name, fieldOf(generator, 0).type, false);
  const rows = { plan: generated(input.plan, generator, column), column };
  const windowed =
    name === 'session_window' && groupBy
      ? mergeSessions(rows, otherKeys(rewritten, scope), context.environment)
      : rows;
  const mark = name === 'window' ? WINDOW_MARKS.window : WINDOW_MARKS.session_window;
  const marked = { ...windowed.column, metadata: { [mark]: true } };
  const hidden = [{ column: marked, qualifier: [QUALIFIER] }, ...input.names.hidden];
  const names = new WindowedNames(input.names.visible, hidden);
  return { select: rewritten, input: { plan: windowed.plan, names } };
}

function generated(input: LogicalPlan, generator: Expression, column: Column): LogicalPlan {
  if (generator.kind !== 'generator') return input;
  return { kind: 'generate', input, generator, columns: [column], outer: false };
}

function windowsOf({ name, arguments: terms, span }: CallTerm, scope: Scope): Expression {
  const operands = terms.map((term) => resolveIn(term, scope));
  const generator = `${name[0].toLowerCase()}s_holding`;
  return located(span, () => callFunction(generator, operands, scope.context.environment));
}

/** The keys of GROUP BY other than the session: only rows that agree in them can share one. */
function otherKeys({ items, groupBy }: SelectRelation, scope: Scope): Expression[] {
  const { settings } = scope.context;
  const itemFor = (term: Term): Term | undefined => {
    if (term.kind === 'literal' && term.type.kind === 'int' && groupBy?.ordinals) {
      return items[Number(term.value) - 1];
    }
    if (term.kind !== 'name' || scope.find(term.parts, false)) return undefined;
    return items.find(
      (item) => item.kind === 'alias' && sameName(item.names[0], term.parts[0], settings),
    );
  };
  const written = (groupBy?.elements ?? []).flatMap((element) => {
    if (element.kind !== 'terms') throw notImplemented('`session_window` with grouping sets');
    return element.terms;
  });
  return written
    .map((term) => itemFor(term) ?? term)
    .map((term) => (term.kind === 'alias' ? term.operand : term))
    .filter((term) => term.kind !== 'name' || term.parts[0] !== QUALIFIER)
    .map((term) => resolveIn(term, scope));
}

/** Copies only the parts of the syntax that hold a call. A subquery keeps its own calls. */
function replaceCalls<Syntax>(syntax: Syntax, replace: (call: CallTerm) => Term): Syntax {
  if (typeof syntax !== 'object' || syntax === null) return syntax;
  const term = syntax as Partial<Term>;
  if (term.kind === 'subquery' || term.kind === 'literal' || term.kind === 'name') return syntax;
  if (term.kind === 'call' && term.name?.length === 1 && WINDOW_FUNCTION.test(term.name[0])) {
    return replace(term as CallTerm) as Syntax;
  }
  if (Array.isArray(syntax))
    return mapPreserving(syntax, (item: unknown) => replaceCalls(item, replace)) as Syntax;
  let copy: Record<string, unknown> | undefined;
  for (const key in syntax) {
    const part = syntax[key];
    if (typeof part !== 'object' || key === 'span' || key === 'type') continue;
    const replaced = replaceCalls(part, replace);
    if (replaced === part) continue;
    copy ??= { ...syntax } as Record<string, unknown>;
    copy[key] = replaced;
  }
  return (copy ?? syntax) as Syntax;
}
