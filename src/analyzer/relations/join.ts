import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { callFunction } from '../../functions/resolve.js';
import { and, define, TRUE } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { freeColumnsOf } from '../../plan/free-columns.js';
import type { Join } from '../../plan/logical.js';
import type { Term } from '../../plan/syntax/expression.js';
import type { JoinRelation } from '../../plan/syntax/relation.js';
import { rejectAggregates, requireBoolean } from '../checks.js';
import { subqueriesIn } from '../columns.js';
import { type Context, type OuterQuery, resolveIn, scopeOver } from '../context.js';
import { type NamedColumn, Namespace, quoted, sameName } from '../namespace.js';
import { extended, type Resolved } from '../resolved.js';
import { filtered } from './filter.js';

type JoinType = Exclude<JoinRelation['type'], 'cross'>;

export function resolveJoin(join: JoinRelation, left: Resolved, context: Context): Resolved {
  const type = join.type === 'cross' ? 'inner' : join.type;
  if (join.lateral) return resolveLateralJoin(join, type, left, context);
  const right = context.resolveRelation(join.right, context);
  if (context.outer) checkOptionalSides(type, left, right);
  const { criteria } = join;
  switch (criteria?.kind) {
    case 'using':
      return joinUsing(type, left, right, criteria.columns, context);
    case 'natural':
      return joinUsing(type, left, right, commonNames(left, right, context), context);
    default:
      return joined(type, left, right, resolveOn(criteria?.condition, left, right, context));
  }
}

function checkOptionalSides(type: JoinType, left: Resolved, right: Resolved): void {
  const optional = {
    inner: [],
    left: [right],
    semi: [right],
    anti: [right],
    right: [left],
    full: [left, right],
  };
  if (optional[type].every(({ plan }) => freeColumnsOf(plan).length === 0)) return;
  throw new SparkError(
    'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.ACCESSING_OUTER_QUERY_COLUMN_IS_NOT_ALLOWED',
    `The optional side of a ${type} join cannot read the outer query. Move that condition to ON.`,
  );
}

function joined(
  type: JoinType,
  left: Resolved,
  right: Resolved,
  condition: Expression,
): Resolved & { plan: Join } {
  const plan: Join = { kind: 'join', type, left: left.plan, right: right.plan, condition };
  if (type === 'semi' || type === 'anti') return { plan, names: left.names };
  const [first, second] = sidesAfter(type, left.names, right.names);
  return { plan, names: first.concat(second) };
}

/** The two sides' columns as the join outputs them: nullable where it pads with NULLs. */
function sidesAfter(type: JoinType, left: Namespace, right: Namespace): [Namespace, Namespace] {
  const padded = (names: Namespace): Namespace =>
    names.map((named) => ({ ...named, column: { ...named.column, nullable: true } }));
  return [
    type === 'right' || type === 'full' ? padded(left) : left,
    type === 'left' || type === 'full' ? padded(right) : right,
  ];
}

function resolveOn(
  term: Term | undefined,
  left: Resolved,
  right: Resolved,
  context: Context,
): Expression {
  if (!term) return TRUE;
  const condition = resolveIn(term, scopeOver(left.names.concat(right.names), 'a join', context));
  requireBoolean(condition, 'a join');
  rejectAggregates(condition, 'a join');
  for (const { plan, span } of subqueriesIn(condition)) {
    const reads = new Set(freeColumnsOf(plan).map(({ id }) => id));
    if ([left, right].every(({ names }) => names.columns.some(({ id }) => reads.has(id)))) {
      throw new SparkError(
        'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION',
        'A subquery in ON can read the columns of one side of the join, but not of both.',
        { span },
      );
    }
  }
  return condition;
}

function resolveLateralJoin(
  { right: query, criteria }: JoinRelation,
  type: JoinType,
  left: Resolved,
  context: Context,
): Resolved {
  if (criteria && criteria.kind !== 'on') {
    throw new SparkError('UNSUPPORTED_FEATURE.LATERAL_JOIN_USING', 'A LATERAL join needs ON.');
  }
  if (type !== 'inner' && type !== 'left') {
    throw new SparkError('INVALID_LATERAL_JOIN_TYPE', 'A LATERAL join is INNER, CROSS or LEFT.');
  }
  const outer: OuterQuery = { scope: scopeOver(left.names, 'a join', context), reads: [] };
  const right = context.resolveRelation(query, { ...context, outer });
  const condition = resolveOn(criteria?.condition, left, right, context);
  const { plan, names } = joined(type, left, right, condition);
  if (outer.reads.length === 0) return { plan, names };

  // `t, LATERAL explode(t.a)` needs no join: the generator can read the left side itself.
  if (type === 'inner' && right.plan.kind === 'generate') {
    const { input } = right.plan;
    if (input.kind === 'values' && input.columns.length === 0 && input.rows.length === 1) {
      const generated = { plan: { ...right.plan, input: left.plan }, names };
      return criteria ? filtered(generated, condition) : generated;
    }
  }
  return { plan: { ...plan, lateral: true }, names };
}

function commonNames(left: Resolved, right: Resolved, { settings }: Context): string[] {
  const rightColumns = right.names.columns;
  const names = left.names.columns
    .map(({ name }) => name)
    .filter((name) => rightColumns.some((other) => sameName(name, other.name, settings)));
  return [...new Set(names)];
}

/**
 * USING outputs each key once, ahead of the other columns. It is the left side's, but the right
 * side's in a right join and the first that is not NULL in a full join.
 */
function joinUsing(
  type: JoinType,
  left: Resolved,
  right: Resolved,
  keyNames: readonly string[],
  context: Context,
): Resolved {
  const { environment } = context;
  const leftAt = keyNames.map((name) => positionOfKey(name, left.names, 'left', context));
  const rightAt = keyNames.map((name) => positionOfKey(name, right.names, 'right', context));
  const equalities = leftAt.map((position, index) => {
    const pair = [left.names.visible[position], right.names.visible[rightAt[index]]];
    return callFunction('=', columnsOf(pair), environment);
  });
  const { plan } = joined(type, left, right, and(equalities));

  const [first, second] = sidesAfter(type, left.names, right.names);
  const [leftKeys, leftRest] = split(first, leftAt);
  const [rightKeys, rightRest] = split(second, rightAt);
  if (type === 'semi' || type === 'anti') {
    return { plan, names: new Namespace([...leftKeys, ...leftRest], first.hidden) };
  }
  const namesWith = (keys: readonly NamedColumn[], hidden: readonly NamedColumn[]): Namespace =>
    new Namespace(
      [...keys, ...leftRest, ...rightRest],
      [...hidden, ...first.hidden, ...second.hidden],
    );
  if (type === 'right') return { plan, names: namesWith(rightKeys, leftKeys) };
  if (type !== 'full') return { plan, names: namesWith(leftKeys, rightKeys) };

  const merged = leftKeys.map((key, index) =>
    define(
      key.column.name,
      callFunction('coalesce', columnsOf([key, rightKeys[index]]), environment),
    ),
  );
  const keys = merged.map(({ column }) => ({ column, qualifier: [] }));
  return { plan: extended(plan, merged), names: namesWith(keys, [...leftKeys, ...rightKeys]) };
}

function positionOfKey(
  name: string,
  { columns }: Namespace,
  side: string,
  { settings }: Context,
): number {
  const position = columns.findIndex((column) => sameName(column.name, name, settings));
  if (position >= 0) return position;
  const known = columns.map((column) => column.name);
  throw new SparkError(
    'UNRESOLVED_USING_COLUMN_FOR_JOIN',
    `The ${side} side of the join has no column ${quoted(name)}.${didYouMean(name, known)}`,
  );
}

function split(
  { visible }: Namespace,
  positions: readonly number[],
): [keys: NamedColumn[], rest: NamedColumn[]] {
  return [
    positions.map((position) => visible[position]),
    visible.filter((_, position) => !positions.includes(position)),
  ];
}

function columnsOf(named: readonly NamedColumn[]): Expression[] {
  return named.map(({ column }) => column);
}
