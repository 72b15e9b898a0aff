/** One kind of work a query, over generated rows. Each result is small, and needs all the work. */
import { queryData } from '../data.js';
import type { Query } from '../engine.js';

const ROW_COUNT = 10_000_000;

/** The JavaScript function behind `score()`. */
export const scoreOf = (quantity: number): number => (quantity * quantity) % 17;

export function eventsSql(rowCount: number): string {
  const pick = (salt: number, count: number) => `(hash(i * 16 + ${salt}) % ${count})::INTEGER`;
  return `SELECT i AS id,
      ${pick(1, 10)} AS few,
      ${pick(2, 1_000_000)} AS many,
      (hash(${pick(3, 2_000_000)}) >> 1)::BIGINT AS wide,
      ${pick(4, 100)} + 1 AS quantity,
      (${pick(5, 1_000_000)} / 100)::DECIMAL(12, 2) AS price,
      ${pick(6, 1_000_000_000)} / 1e6 AS weight,
      ['north', 'south', 'east', 'west', 'centre'][${pick(7, 5)} + 1] AS region,
      'user_' || ${pick(8, 500_000)} AS name,
      '/shop/' || ['books', 'games', 'tools', 'music'][${pick(9, 4)} + 1] || '/' || ${pick(10, 100_000)} || '?page=' || ${pick(11, 50)} AS url,
      to_timestamp(1600000000 + ${pick(12, 100_000_000)}) AS moment,
      '{"id":' || i || ',"tag":"t' || ${pick(13, 100)} || '","size":{"w":' || ${pick(14, 1000)} || '}}' AS payload
    FROM range(${rowCount}) t(i)`;
}

export async function mixedTables(): Promise<Record<string, string>> {
  return { events: await queryData('events.parquet', eventsSql(ROW_COUNT)) };
}

const summary = (key: string) =>
  `SELECT count(*), max(n), max(q) FROM (SELECT count(*) n, sum(quantity) q FROM events GROUP BY ${key}) g`;

export const MIXED_QUERIES: readonly Query[] = [
  {
    name: 'few-keys',
    sql: 'SELECT few, count(*), sum(quantity) FROM events GROUP BY few ORDER BY few',
  },
  { name: 'many-keys', sql: summary('many') },
  { name: 'random-ids', sql: summary('wide') },
  { name: 'string-keys', sql: summary('name') },
  {
    name: 'count-distinct',
    sql: 'SELECT few, count(DISTINCT many) FROM events GROUP BY few ORDER BY few',
  },
  {
    name: 'sort',
    sql: `SELECT id, weight, name FROM events ORDER BY weight, id OFFSET ${ROW_COUNT - 3}`,
  },
  { name: 'top-n', sql: 'SELECT id, price, name FROM events ORDER BY price DESC, id LIMIT 100' },
  {
    name: 'ranking',
    sql: 'SELECT sum(r * quantity) FROM (SELECT quantity, rank() OVER (PARTITION BY many ORDER BY price) r FROM events) w',
  },
  {
    name: 'top-per-group',
    sql: `SELECT few, id FROM (SELECT few, id, row_number() OVER (PARTITION BY few ORDER BY weight, id) r FROM events) w
          WHERE r <= 3 ORDER BY few, id`,
  },
  {
    name: 'sliding',
    sql: `SELECT sum(s), max(s) FROM (SELECT sum(quantity) OVER (PARTITION BY few ORDER BY id
          ROWS BETWEEN 99 PRECEDING AND CURRENT ROW) s FROM events) w`,
  },
  {
    name: 'rollup',
    sql: 'SELECT region, few, quantity, sum(price) FROM events GROUP BY ROLLUP (region, few, quantity) ORDER BY 1, 2, 3',
  },
  {
    name: 'cube',
    sql: 'SELECT region, few, quantity, sum(price), count(*) FROM events GROUP BY CUBE (region, few, quantity) ORDER BY 1, 2, 3',
  },
  {
    name: 'pivot',
    sql: `SELECT * FROM (SELECT few, region, price FROM events)
          PIVOT (sum(price) FOR region IN ('north', 'south', 'east', 'west', 'centre')) ORDER BY few`,
  },
  { name: 'like', sql: "SELECT count(*) FROM events WHERE url LIKE '%games/1%page=4%'" },
  {
    name: 'regexp',
    sql: "SELECT count(*), max(regexp_extract(url, '/([0-9]+)[?]', 1)) FROM events WHERE url RLIKE '(books|tools)/[0-9]*77'",
    duckdb:
      "SELECT count(*), max(regexp_extract(url, '/([0-9]+)[?]', 1)) FROM events WHERE regexp_matches(url, '(books|tools)/[0-9]*77')",
  },
  {
    name: 'zoned-dates',
    sql: `SELECT year(t), hour(t), count(*) FROM (SELECT from_utc_timestamp(moment, 'America/New_York') t FROM events)
          GROUP BY 1, 2 ORDER BY 1, 2`,
    duckdb: `SELECT year(t), hour(t), count(*) FROM (SELECT timezone('America/New_York', moment) t FROM events)
          GROUP BY 1, 2 ORDER BY 1, 2`,
  },
  {
    name: 'explode',
    sql: 'SELECT sum(x), count(*) FROM (SELECT explode(array(few, many, quantity)) x FROM events)',
    duckdb: 'SELECT sum(x), count(*) FROM (SELECT unnest([few, many, quantity]) x FROM events)',
  },
  {
    name: 'json',
    sql: "SELECT sum(CAST(get_json_object(payload, '$.size.w') AS INT)) FROM events",
    duckdb: "SELECT sum(CAST(payload ->> '$.size.w' AS INT)) FROM events",
  },
  { name: 'udf', sql: 'SELECT sum(score(quantity)) FROM events' },
];
