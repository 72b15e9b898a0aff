/** Queries, as operators stacked on scans. */
import { INT } from '../../src/types/data-type.js';
import { grouped, pivoted, unpivoted } from './aggregates.js';
import { Expressions } from './expressions.js';
import { canMatch, combined, joined, withLateral, withSubquery } from './joins.js';
import { type Context, kept, output, read, type Relation, selectList } from './scope.js';
import { list, replaceable, sql } from './sql.js';
import type { Table } from './tables.js';
import { INT_ARRAY } from './values.js';
import { sorted, windowed } from './windows.js';

type Binary = (context: Context, left: Relation, right: Relation) => Relation;

export function randomRelation(context: Context, depth: number): Relation {
  const { random, tables } = context;
  if (depth <= 0) {
    return scan(context, random.weighted(tables.map((table) => [weightOf(table), table])));
  }
  const input = randomRelation(context, depth - 1);
  const withAnother = (combine: Binary) => () => {
    const other = randomRelation(context, random.below(depth));
    const [left, right] = random.sample([input, other], 2);
    return canMatch(left, right) ? combine(context, left, right) : input;
  };
  return random.weighted([
    [5, () => filtered(context, input)],
    [4, () => projected(context, input, 2)],
    [8, withAnother(joined)],
    [5, withAnother(withSubquery)],
    [1, withAnother(withLateral)],
    [3, () => combined(context, input, randomRelation(context, random.below(depth)))],
    [6, () => grouped(context, input)],
    [5, () => windowed(context, input)],
    [2, () => sorted(context, input, true)],
    [1, () => distinct(context, input)],
    [1, () => pivoted(context, input)],
    [1, () => unpivoted(context, input)],
    [1, () => exploded(context, input)],
    [1, () => readTwice(context, input)],
  ])();
}

function weightOf({ rowCount }: Table): number {
  if (rowCount < 3) return 1;
  return rowCount > 100 ? 6 : 4;
}

export function scan(context: Context, table: Table): Relation {
  const columns = table.columns.map((column) => output(context, read(column), column.isKey));
  return {
    sql: sql`SELECT ${selectList(columns)} FROM ${table.name}`,
    columns,
    rows: table.rowCount,
  };
}

function filtered(context: Context, input: Relation): Relation {
  const predicate = new Expressions(context, input.columns).predicate(context.random.between(1, 3));
  return {
    ...input,
    sql: replaceable(sql`SELECT * FROM (${input.sql}) WHERE ${predicate}`, input.sql),
  };
}

export function projected(context: Context, input: Relation, depth: number): Relation {
  const { random } = context;
  const values = new Expressions(context, input.columns);
  const columns = [
    ...random.sample(input.columns, random.between(0, 5)).map(kept),
    ...random.several(1, 3, () => output(context, values.any(random.between(1, depth)))),
  ];
  const select = sql`SELECT ${selectList(columns)} FROM (${input.sql})`;
  return { ...input, sql: replaceable(select, input.sql), columns };
}

function distinct({ random }: Context, input: Relation): Relation {
  const columns = random.sample(input.columns, random.between(1, 3)).map(kept);
  const select = sql`SELECT DISTINCT ${selectList(columns)} FROM (${input.sql})`;
  return { ...input, sql: replaceable(select, input.sql), columns };
}

function exploded(context: Context, input: Relation): Relation {
  const element = { name: context.newName(), type: INT };
  const array = new Expressions(context, input.columns).of(INT_ARRAY, 1);
  const view = sql`LATERAL VIEW ${context.random.pick(['', 'OUTER '])}explode(${array}) AS ${element.name}`;
  return {
    sql: replaceable(sql`SELECT * FROM (${input.sql}) ${view}`, input.sql),
    columns: [...input.columns, element],
    rows: input.rows * 2,
  };
}

/** A common table with two readers, each of which filters it in its own way. */
function readTwice(context: Context, input: Relation): Relation {
  const name = context.newName();
  const common = { ...input, sql: `SELECT * FROM ${name}` };
  const readers = [filtered(context, common).sql, filtered(context, common).sql];
  const whole = sql`WITH ${name} AS (${input.sql}) ${list(readers, ' UNION ALL ')}`;
  return { ...input, sql: replaceable(whole, input.sql), rows: input.rows * 2 };
}
