/** Choosing rows: one for each key, or a random share. */
import { callFunction } from '../../functions/resolve.js';
import { and, compare, define, literal, newColumn, passThrough } from '../../logical/build.js';
import { columnsIn } from '../../logical/expression-tree.js';
import type { AggregateCall, GeneratorCall } from '../../logical/expression.js';
import type { LogicalPlan } from '../../logical/logical.js';
import type { DeduplicateRelation, ResampleRelation, SplitRelation } from '../../syntax/frame.js';
import { DOUBLE, INT, isOrderable } from '../../types/data-type.js';
import type { Context } from '../context.js';
import { identityOfColumn, Namespace } from '../namespace.js';
import { requireComparable } from '../relations/distinct.js';
import { filtered } from '../relations/filter.js';
import { extended, type Resolved, wrapped } from '../resolved.js';
import { notAmong } from './projection.js';

/** Groups by the keys, and takes each other column from the group's first row. */
export function resolveDeduplicate(
  deduplicate: DeduplicateRelation,
  { plan: input, names }: Resolved,
  { settings, environment }: Context,
): Resolved {
  const keys = columnsIn(
    deduplicate.names.flatMap((name) => {
      const namesakes = names.named(name, settings);
      if (namesakes.length === 0) throw notAmong(name, names);
      return namesakes.map(({ column }) => column);
    }),
  );
  requireComparable(keys);
  if (keys.length === 0) return { plan: { kind: 'limit', input, count: 1, offset: 0 }, names };

  const keyIds = new Set(keys.map(({ id }) => id));
  const firsts = new Map(
    names.columns
      .filter(({ id }) => !keyIds.has(id))
      .map((column) => {
        const first = callFunction('first', [column], environment) as AggregateCall;
        return [column.id, define(column.name, { ...first, nullable: column.nullable })];
      }),
  );
  const plan: LogicalPlan = {
    kind: 'aggregate',
    input,
    keys: keys.map(passThrough),
    aggregates: [...firsts.values()],
  };
  const visible = names.visible.map((named) => {
    const id = firsts.get(named.column.id)?.column.id;
    if (id === undefined) return named;
    return { ...named, column: { ...named.column, id }, origin: identityOfColumn(named) };
  });
  return { plan, names: new Namespace(visible) };
}

/** Each part of a split runs on its own, so the rows are sorted first: none may be in two parts. */
export function resolveSplit(
  { lower, upper, seed }: SplitRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const keys = input.names.columns
    .filter(({ type }) => isOrderable(type))
    .map((expression) => ({ expression, ascending: true, nullsFirst: true }));
  const sorted =
    keys.length === 0 ? input : wrapped(input, (plan) => ({ kind: 'sort', input: plan, keys }));
  const draw = define(
    'draw',
    callFunction('rand', [literal(seed.value, seed.type)], context.environment),
  );
  const drawn = wrapped(sorted, (plan) => extended(plan, [draw]));
  return filtered(
    drawn,
    and([
      compare('>=', draw.column, literal(lower, DOUBLE)),
      compare('<', draw.column, literal(upper, DOUBLE)),
    ]),
  );
}

export function resolveResample(
  { mean, seed }: ResampleRelation,
  input: Resolved,
  { environment }: Context,
): Resolved {
  const constants = [mean, seed].map(({ value, type }) => literal(value, type));
  const copies = define('copies', callFunction('poisson_copies', constants, environment));
  const generator = callFunction('explode', [copies.column], environment) as GeneratorCall;
  const columns = [newColumn('copy', INT, false)];
  return wrapped(input, (plan) => ({
    kind: 'generate',
    input: extended(plan, [copies]),
    generator,
    columns,
    outer: false,
  }));
}
