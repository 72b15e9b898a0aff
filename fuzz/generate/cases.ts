/** All that one seed stands for: settings, tables, and queries over them. */
import { Expressions } from './expressions.js';
import { Random } from './random.js';
import { projected, randomRelation, scan } from './relations.js';
import type { Context } from './scope.js';
import { replaceable, type Sql, sql, textOf } from './sql.js';
import { randomTables, type Table } from './tables.js';
import { sorted } from './windows.js';

export const QUERIES_PER_SEED = 25;

export type Settings = Readonly<Record<string, string>>;

export interface Database {
  readonly settings: Settings;
  readonly tables: readonly Table[];
}

export interface Query {
  readonly sql: Sql;
  /** A condition on its columns, by which to split its rows. */
  readonly predicate: Sql;
  /** A select list over a table that has rows: no plan can skip one, and so miss its error. */
  readonly readsEveryRow: boolean;
}

export interface Case extends Database {
  readonly query: Query;
}

export function casesOf(seed: number, functions: Context['functions']): Case[] {
  const random = new Random(seed);
  const settings = {
    'spark.sql.ansi.enabled': String(seed % 2 === 1),
    'spark.sql.timeType.enabled': 'true',
    'spark.sql.legacy.timeParserPolicy': seed % 7 === 6 ? 'LEGACY' : 'CORRECTED',
    'spark.sql.session.timeZone': random.pick(['UTC', 'America/Los_Angeles']),
  };
  const tables = randomTables(random, seed % 3 !== 0 ? 0 : seed % 5 === 0 ? 4 : 3);
  return Array.from({ length: QUERIES_PER_SEED }, () => {
    let names = 0;
    const query = randomQuery({ random, tables, functions, newName: () => `c${names++}` });
    return { settings, tables, query };
  });
}

function randomQuery(context: Context): Query {
  const { random, tables } = context;
  if (random.chance(0.2)) return illTypedQuery(context);
  const readsEveryRow = random.chance(0.25);
  const body = readsEveryRow
    ? projected(
        context,
        scan(context, random.pick(tables.filter(({ rowCount }) => rowCount > 0))),
        3,
      )
    : randomRelation(context, random.between(1, 4));
  const isSorted = !readsEveryRow && random.chance(0.15);
  const whole = isSorted ? sorted(context, body, random.chance(0.5)) : body;
  return {
    sql: isSorted ? replaceable(whole.sql, body.sql) : whole.sql,
    predicate: new Expressions(context, whole.columns).predicate(random.between(1, 3)),
    readsEveryRow,
  };
}

function illTypedQuery(context: Context): Query {
  const source = scan(context, context.tables[0]);
  const value = new Expressions(context, source.columns).illTyped();
  return {
    sql: sql`SELECT ${value} AS v FROM (${source.sql})`,
    predicate: 'v IS NULL',
    readsEveryRow: true,
  };
}

/** The same rows as the query: those for which the predicate is true, false and NULL. */
export function partitionedText({ sql, predicate }: Query): string {
  const [query, test] = [textOf(sql), textOf(predicate)];
  return [test, `NOT (${test})`, `(${test}) IS NULL`]
    .map((condition) => `SELECT * FROM (${query}) WHERE ${condition}`)
    .join('\nUNION ALL ');
}
