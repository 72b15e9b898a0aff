import { type Engine, type Setup, textOf } from '../engine.js';
import { requirePeer } from './optional.js';
import { plainColumns } from './plain-columns.js';

const summary = (key: string) =>
  `SELECT COUNT(*), MAX(n), MAX(q) FROM (SELECT COUNT(*) AS n, SUM(quantity) AS q FROM ? GROUP BY ${key})`;

/** The mixed set's groupings in AlaSQL's dialect. */
const QUERIES: Record<string, string | undefined> = {
  'few-keys': 'SELECT few, COUNT(*), SUM(quantity) FROM ? GROUP BY few ORDER BY few',
  'many-keys': summary('many'),
  'string-keys': summary('name'),
};

export async function start(setup: Setup): Promise<Engine> {
  const alasql = requirePeer<(sql: string, tables: unknown[]) => object[]>('alasql');
  const { few, many, quantity, name } = await plainColumns(setup);
  const rows = few.map((_, at) => ({
    few: few[at],
    many: many[at],
    quantity: quantity[at],
    name: name[at],
  }));
  return {
    run(query) {
      const sql = QUERIES[query.name];
      const result = sql === undefined ? undefined : alasql(sql, [rows]);
      return Promise.resolve(
        result && textOf(result.map((row) => Object.values(row) as unknown[])),
      );
    },
  };
}
