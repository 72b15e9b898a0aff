/** Window functions and LIMIT, written so that the order among ties cannot show. */
import { DOUBLE, INT, isFloating, isNumeric } from '../../src/types/data-type.js';
import { randomAggregate } from './aggregates.js';
import { Expressions } from './expressions.js';
import {
  type Column,
  type Context,
  kept,
  type Output,
  output,
  randomDirection,
  read,
  type Relation,
  selectList,
  type Typed,
  withoutNegativeZero,
} from './scope.js';
import { fixedList, list, optional, replaceable, sql } from './sql.js';
import { randomValue } from './values.js';

export function windowed(context: Context, input: Relation): Relation {
  const { random } = context;
  const columns = random.chance(0.5) ? byPeers(context, input) : byPosition(context, input);
  const select = sql`SELECT ${selectList(columns)} FROM (${input.sql})`;
  const whole = replaceable(select, input.sql);
  const last = columns.at(-1)!;
  if (last.type !== INT || random.chance(0.4)) return { sql: whole, columns, rows: input.rows };
  // A bound on a rank lets the engine drop rows before it sorts them.
  const bound = `${last.name} ${random.pick(['<=', '<', '='])} ${random.between(1, 4)}`;
  const limited = replaceable(sql`SELECT * FROM (${whole}) WHERE ${bound}`, whole);
  return { sql: limited, columns, rows: input.rows };
}

/** Functions that give the same for all rows that tie, so that any order will do. */
function byPeers(context: Context, input: Relation): Output[] {
  const { random } = context;
  const values = new Expressions(context, input.columns);
  const call = (): Typed => {
    const partition = partitionBy(random.sample(input.columns, random.below(3)));
    const keys = random.sample(input.columns, random.between(1, 2));
    const order = sql`${partition}ORDER BY ${list(sortKeys(context, keys))}`;
    const hasOffsets = keys.length === 1 && isNumeric(keys[0].type);
    const range = optional(` RANGE ${randomFrame(context, hasOffsets)}`);
    return random.weighted<() => Typed>([
      [
        3,
        () => ({ sql: sql`${random.pick(['rank', 'dense_rank'])}() OVER (${order})`, type: INT }),
      ],
      [
        1,
        () => ({
          sql: sql`${random.pick(['percent_rank', 'cume_dist'])}() OVER (${order})`,
          type: DOUBLE,
        }),
      ],
      [1, () => randomAggregate(context, values, sql` OVER (${partition})`)],
      [3, () => randomAggregate(context, values, sql` OVER (${order}${range})`)],
    ])();
  };
  return [...input.columns.map(kept), ...random.several(1, 3, () => output(context, call()))];
}

/** One window for all functions, and only its keys are read: rows that tie are alike. */
function byPosition(context: Context, input: Relation): Output[] {
  const { random } = context;
  const keys = random.sample(input.columns, random.between(1, 4));
  const split = random.below(Math.min(keys.length, 3));
  const partition = partitionBy(keys.slice(0, split));
  const order = sql`${partition}ORDER BY ${fixedList(sortKeys(context, keys.slice(split)))}`;
  const readable = keys.filter(({ type }) => !isFloating(type));
  const rowNumber = (): Typed => ({ sql: sql`row_number() OVER (${order})`, type: INT });
  const call = (): Typed => {
    const { name, type } = random.pick(readable);
    const framed = sql` OVER (${order} ROWS ${randomFrame(context, true)})`;
    const nulls = random.pick(['', ' IGNORE NULLS']);
    const shift = `${name}, ${random.below(4)}, ${randomValue(random, type, 0.2)}`;
    return random.weighted<() => Typed>([
      [3, rowNumber],
      [1, () => ({ sql: sql`ntile(${random.between(1, 5)}) OVER (${order})`, type: INT })],
      [
        2,
        () => ({
          sql: sql`${random.pick(['lag', 'lead'])}(${shift})${nulls} OVER (${order})`,
          type,
        }),
      ],
      [2, () => ({ sql: sql`${random.pick(['first', 'last'])}(${name})${nulls}${framed}`, type })],
      [1, () => ({ sql: sql`nth_value(${name}, ${random.between(1, 3)})${nulls}${framed}`, type })],
      [4, () => randomAggregate(context, new Expressions(context, readable), framed)],
    ])();
  };
  const calls = readable.length > 0 ? random.several(1, 3, call) : [rowNumber()];
  return [
    ...keys.map((key) => tieProof(context, key)),
    ...calls.map((each) => output(context, each)),
  ];
}

function partitionBy(keys: readonly Column[]): string {
  return keys.length > 0 ? `PARTITION BY ${keys.map(({ name }) => name).join(', ')} ` : '';
}

function sortKeys({ random }: Context, keys: readonly Column[]): string[] {
  return keys.map(({ name }) => name + randomDirection(random));
}

function randomFrame({ random }: Context, hasOffsets: boolean): string {
  const offsets = () => (hasOffsets ? random.between(-3, 3) * random.pick([1, 1, 20]) : 0);
  const [start, end] = [offsets(), offsets()].sort((a, b) => a - b);
  const bound = (offset: number, side: string) => {
    if (random.chance(0.3)) return `UNBOUNDED ${side}`;
    if (offset === 0) return 'CURRENT ROW';
    return offset < 0 ? `${-offset} PRECEDING` : `${offset} FOLLOWING`;
  };
  return `BETWEEN ${bound(start, 'PRECEDING')} AND ${bound(end, 'FOLLOWING')}`;
}

function tieProof(context: Context, column: Column): Output {
  return output(context, withoutNegativeZero(read(column)), column.isKey);
}

/** Keeps a few columns, and sorts by all of them. */
export function sorted(context: Context, input: Relation, hasLimit: boolean): Relation {
  const { random } = context;
  const keys = random.sample(input.columns, random.between(1, 4));
  const columns = keys.map((key) => tieProof(context, key));
  const count = random.pick([0, 1, 2, 3, 5, 40, 1100]);
  const offset = random.chance(0.3) ? optional(` OFFSET ${random.between(1, 4)}`) : '';
  const limit = hasLimit ? optional(sql` LIMIT ${count}${offset}`) : '';
  const order = fixedList(sortKeys(context, keys));
  return {
    sql: sql`SELECT ${selectList(columns)} FROM (${input.sql}) ORDER BY ${order}${limit}`,
    columns,
    rows: hasLimit ? Math.min(count, input.rows) : input.rows,
  };
}
