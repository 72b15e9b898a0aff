/** Two relations put together: by a join, a subquery or a set operation. */
import { BOOLEAN, isNumeric } from '../../src/types/data-type.js';
import { randomAggregate } from './aggregates.js';
import { Expressions } from './expressions.js';
import {
  type Column,
  type Context,
  kept,
  output,
  read,
  type Relation,
  selectList,
  type Typed,
} from './scope.js';
import { fixedList, list, optional, replaceable, type Sql, sql } from './sql.js';
import { sorted } from './windows.js';

/** Past this many pairs of rows, two relations are matched on their keys. */
const MOST_PAIRS = 30_000;
/** Some plans test every pair against a range. */
const MOST_PAIRS_IN_RANGES = 600_000;
const JOIN_TYPES = ['INNER', 'INNER', 'INNER', 'LEFT', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI'];
const SET_OPERATIONS = [
  'UNION ALL',
  'UNION ALL',
  'UNION',
  'INTERSECT',
  'INTERSECT ALL',
  'EXCEPT',
  'EXCEPT ALL',
];

type Pair = readonly [Column, Column];

function comparablePairs(left: Relation, right: Relation): Pair[] {
  return left.columns.flatMap((a) =>
    right.columns
      .filter((b) => a.type === b.type || (isNumeric(a.type) && isNumeric(b.type)))
      .map((b) => [a, b] as const),
  );
}

function keyPairs(left: Relation, right: Relation): Pair[] {
  return comparablePairs(left, right).filter(([a, b]) => a.isKey && b.isKey);
}

export function canMatch(left: Relation, right: Relation): boolean {
  return left.rows * right.rows <= MOST_PAIRS || keyPairs(left, right).length > 0;
}

function matchCondition(context: Context, left: Relation, right: Relation): Sql {
  const { random } = context;
  const pairCount = left.rows * right.rows;
  const pairs = comparablePairs(left, right);
  const both = new Expressions(context, [...left.columns, ...right.columns]);
  const comparison = (operators: readonly string[]): Sql => {
    if (pairs.length === 0) return both.predicate(1);
    const [a, b] = random.sample(random.pick(pairs), 2);
    return `${a.name} ${random.pick(operators)} ${b.name}`;
  };
  const term = () =>
    random.weighted([
      [5, () => comparison(['=', '=', '=', '<=>'])],
      [3, () => comparison(['<', '<=', '>', '>=', '<>'])],
      [2, () => both.predicate(2)],
    ])();
  if (pairCount <= MOST_PAIRS)
    return list(random.several(1, random.pick([1, 2, 3]), term), ' AND ');
  const [a, b] = random.sample(random.pick(keyPairs(left, right)), 2);
  const isRange = pairCount <= MOST_PAIRS_IN_RANGES && isNumeric(a.type) && random.chance(0.4);
  const onKeys = isRange
    ? `${a.name} ${random.pick(['>', '>='])} ${b.name} AND ${a.name} ${random.pick(['<', '<='])} ${b.name} + 2`
    : `${a.name} ${random.pick(['=', '=', '=', '<=>'])} ${b.name}`;
  return random.chance(0.4) ? sql`${onKeys}${optional(sql` AND ${term()}`)}` : onKeys;
}

function matchedRows(left: Relation, right: Relation): number {
  const pairCount = left.rows * right.rows;
  return Math.max(left.rows, right.rows, pairCount <= MOST_PAIRS ? pairCount / 2 : 0);
}

export function joined(context: Context, left: Relation, right: Relation): Relation {
  const type = context.random.pick(JOIN_TYPES);
  const keepsLeftOnly = type === 'SEMI' || type === 'ANTI';
  const condition = matchCondition(context, left, right);
  const join = sql`SELECT * FROM (${left.sql}) ${replaceable(type, 'INNER')} JOIN (${right.sql}) ON ${condition}`;
  if (keepsLeftOnly) return { ...left, sql: replaceable(join, left.sql) };
  const rows = matchedRows(left, right);
  // A key that the join repeats many times is no longer one, and nor is one that it pads with NULLs.
  const keepsKeys = (side: Relation) =>
    rows <= 2 * Math.max(left.rows, right.rows) &&
    !(side === left ? /RIGHT|FULL/ : /LEFT|FULL/).test(type);
  return {
    sql: replaceable(join, left.sql, right.sql),
    columns: [left, right].flatMap((side) =>
      side.columns.map((column) => ({ ...column, isKey: column.isKey && keepsKeys(side) })),
    ),
    rows,
  };
}

function correlated(context: Context, outer: Relation, inner: Relation): Relation {
  const where = sql` WHERE ${matchCondition(context, outer, inner)}`;
  return { ...inner, sql: sql`SELECT * FROM (${inner.sql})${where}` };
}

/** Spark applies a correlated LIMIT to each outer row only under an equality that needs no cast. */
function firstMatches(context: Context, outer: Relation, inner: Relation): Relation | undefined {
  const isLarge = outer.rows * inner.rows > MOST_PAIRS;
  const pairs = (isLarge ? keyPairs : comparablePairs)(outer, inner).filter(
    ([a, b]) => a.type === b.type,
  );
  if (pairs.length === 0) return undefined;
  const [a, b] = context.random.pick(pairs);
  const matches = sql`SELECT * FROM (${inner.sql}) WHERE ${a.name} = ${b.name}`;
  return sorted(context, { ...inner, sql: matches }, true);
}

export function withLateral(context: Context, outer: Relation, inner: Relation): Relation {
  const { random } = context;
  const side =
    (random.chance(0.4) && firstMatches(context, outer, inner)) ||
    correlated(context, outer, inner);
  const join = sql`SELECT * FROM (${outer.sql}) ${random.pick(['', 'LEFT '])}JOIN LATERAL (${side.sql})`;
  return {
    sql: replaceable(join, outer.sql),
    columns: [...outer.columns, ...side.columns].map((column) => ({ ...column, isKey: false })),
    rows: matchedRows(outer, inner),
  };
}

export function withSubquery(context: Context, outer: Relation, inner: Relation): Relation {
  const { random } = context;
  const source = random.chance(0.7) ? correlated(context, outer, inner) : inner;
  const not = random.pick(['', 'NOT ']);
  const pairs = comparablePairs(outer, inner);
  const scalar = (): Typed => {
    const { sql: value, type } = randomAggregate(context, new Expressions(context, inner.columns));
    return { sql: sql`(SELECT ${value} FROM (${source.sql}))`, type };
  };
  const membership = (): Typed => {
    const chosen = random.sample(pairs, random.pick([1, 1, 2]));
    const names = (side: 0 | 1) => chosen.map((pair) => pair[side].name).join(', ');
    return {
      sql: sql`((${names(0)}) ${not}IN (SELECT ${names(1)} FROM (${source.sql})))`,
      type: BOOLEAN,
    };
  };
  const value = random.weighted<() => Typed>([
    [3, scalar],
    [2, () => ({ sql: sql`(${not}EXISTS (${source.sql}))`, type: BOOLEAN })],
    [pairs.length > 0 && outer.rows * inner.rows <= MOST_PAIRS_IN_RANGES ? 3 : 0, membership],
  ])();
  if (random.chance(0.4)) {
    const columns = [...outer.columns.map(kept), output(context, value)];
    const select = sql`SELECT ${selectList(columns)} FROM (${outer.sql})`;
    return { ...outer, sql: replaceable(select, outer.sql), columns };
  }
  const values = new Expressions(context, outer.columns);
  const test =
    value.type === BOOLEAN
      ? value.sql
      : sql`${value.sql} ${random.pick(['=', '<', '>='])} ${values.of(value.type, 0)}`;
  const where = list(
    [test, ...random.several(0, 1, () => values.predicate(1))],
    random.pick([' AND ', ' OR ']),
  );
  return {
    ...outer,
    sql: replaceable(sql`SELECT * FROM (${outer.sql}) WHERE ${where}`, outer.sql),
  };
}

export function combined(context: Context, left: Relation, right: Relation): Relation {
  const { random } = context;
  const chosen = random.sample(left.columns, random.between(1, 3));
  const columns = chosen.map((column) => output(context, read(column)));
  const values = new Expressions(context, right.columns);
  const others = fixedList(columns.map(({ type }) => values.of(type, random.pick([0, 0, 1]))));
  const first = sql`SELECT ${fixedList(columns.map(({ item }) => item))} FROM (${left.sql})`;
  const both = sql`${first} ${random.pick(SET_OPERATIONS)} SELECT ${others} FROM (${right.sql})`;
  return { sql: replaceable(both, first), columns, rows: left.rows + right.rows };
}
