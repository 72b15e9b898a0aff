import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { callFunction } from '../../functions/resolve.js';
import { and, define } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import type { Context } from '../context.js';
import { padCompared } from '../expressions/char-padding.js';
import { type NamedColumn, Namespace, quoted, sameName } from '../namespace.js';
import { extended, type Resolved } from '../resolved.js';
import { joined, type WrittenJoinType, sidesAfter } from './join-sides.js';

/** The keys of a NATURAL join. */
export function commonNames(left: Resolved, right: Resolved, { settings }: Context): string[] {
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
export function joinUsing(
  type: WrittenJoinType,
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
    return callFunction('=', padCompared('=', columnsOf(pair), context), environment);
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
