/** `|> SELECT`, `EXTEND`, `SET` and `AGGREGATE`: each is a select, with checks of its own. */
import { SparkError } from '../../errors/spark-error.js';
import { passThrough } from '../../logical/build.js';
import { sqlText } from '../../logical/sql-text.js';
import type { StarTerm, Term } from '../../syntax/expression.js';
import type { PipeRelation, SelectRelation } from '../../syntax/relation.js';
import { aggregatesIn, hasAggregate } from '../checks.js';
import { type Context, scopeOver } from '../context.js';
import { pinnedName } from '../frames/pins.js';
import { Namespace } from '../namespace.js';
import type { Resolved } from '../resolved.js';
import { resolveSelect } from '../select/select.js';
import { isWordAll, ordinalOf } from './shorthands.js';

const ALL_COLUMNS: StarTerm = { kind: 'star', qualifier: [] };

export function resolvePipe(
  { operation, input: source }: PipeRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const selecting = (items: readonly Term[]) => ({ kind: 'select', input: source, items }) as const;
  switch (operation.kind) {
    case 'seal':
      return { plan: input.plan, names: input.names };
    case 'select':
      return project(selecting(operation.items), input, context);
    case 'extend':
      rejectStars(operation.items);
      return project(selecting([ALL_COLUMNS, ...operation.items]), input, context);
    case 'set': {
      const { names } = operation.assignment;
      if (!input.names.find(names, context.settings)) throw input.names.unresolved(names);
      return project(
        selecting([{ ...ALL_COLUMNS, replace: [operation.assignment] }]),
        input,
        context,
      );
    }
    case 'aggregate':
      return aggregate(selecting(operation.items), operation.keys, input, context);
  }
}

/** The keys that USING hid stay in reach of the later operators. */
function project(select: SelectRelation, input: Resolved, context: Context): Resolved {
  const rows = resolveSelect(select, input, context, (list) => {
    const [call] = list.items.flatMap(({ expression }) => aggregatesIn(expression));
    if (!call) return;
    throw new SparkError(
      'PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION',
      `${sqlText(call)} is an aggregate. Compute it with |> AGGREGATE.`,
      { span: call.span },
    );
  });
  const { hidden } = input.names;
  if (hidden.length === 0 || !rows.beneath) return rows;
  return {
    plan: rows.beneath.widen(hidden.map(({ column }) => passThrough(column))),
    names: new Namespace(rows.names.visible, hidden),
  };
}

function aggregate(
  { items, ...select }: SelectRelation,
  writtenKeys: readonly Term[],
  input: Resolved,
  context: Context,
): Resolved {
  rejectStars([...writtenKeys, ...items]);
  if (isWordAll(writtenKeys, scopeOver(input.names, 'GROUP BY', context))) {
    throw unsupported('GROUP BY ALL');
  }
  items.forEach(rejectWindow);
  items.forEach(rejectGroupingCalls);
  const keys = writtenKeys.map((key) => keyAtPosition(key, input.names) ?? key);
  const terms = keys.map((key) => (key.kind === 'alias' ? key.operand : key));
  const groupBy = { elements: [{ kind: 'terms', terms }], ordinals: false } as const;
  const grouped = {
    ...select,
    items: [...keys, ...items],
    groupBy: keys.length > 0 ? groupBy : undefined,
  };
  return resolveSelect(grouped, input, context, (list) => {
    const plain = list.items.slice(keys.length).find(({ expression }) => !hasAggregate(expression));
    if (!plain) return;
    throw new SparkError(
      'PIPE_OPERATOR_AGGREGATE_EXPRESSION_CONTAINS_NO_AGGREGATE_FUNCTION',
      `${sqlText(plain.expression)} holds no aggregate. Move it to GROUP BY, or to a later EXTEND.`,
      { span: plain.expression.span },
    );
  });
}

/** Here `GROUP BY 1` is the first column of the input. */
function keyAtPosition(key: Term, { visible }: Namespace): Term | undefined {
  const position = ordinalOf(key);
  if (position === undefined) return undefined;
  if (position < 1 || position > visible.length) {
    const message = `GROUP BY ${position} is not a column of the input, which has ${visible.length}.`;
    throw new SparkError('GROUP_BY_POS_OUT_OF_RANGE', message, { span: key.span });
  }
  return pinnedName(visible[position - 1]);
}

/** Deeper in an item, a window is reported as no aggregate. */
function rejectWindow(item: Term): void {
  const term = item.kind === 'alias' ? item.operand : item;
  if (term.kind === 'call' && term.over) throw unsupported('window functions').at(term.span);
}

function rejectGroupingCalls(term: Term): void {
  if (term.kind === 'alias' || term.kind === 'cast') return rejectGroupingCalls(term.operand);
  if (term.kind !== 'call') return;
  if (/^grouping(_id)?$/i.test(term.name.join('.'))) throw unsupported('grouping').at(term.span);
  term.arguments.forEach(rejectGroupingCalls);
}

function rejectStars(terms: readonly Term[]): void {
  const star = terms.find(({ kind }) => kind === 'star');
  if (!star) return;
  const message = 'Of the pipe operators, only SELECT takes a *.';
  throw new SparkError('INVALID_USAGE_OF_STAR_OR_REGEX', message, { span: star.span });
}

function unsupported(feature: string): SparkError {
  const condition = 'UNSUPPORTED_FEATURE.PIPE_OPERATOR_AGGREGATE_UNSUPPORTED_CASE';
  return new SparkError(condition, `|> AGGREGATE does not take ${feature}.`);
}
