/** The steps of a pipeline: read nested or text files, transform, join and write. */
import { queryData, tablesIn, tpcData } from '../data.js';
import { OUTPUT, type Query, quoted } from '../engine.js';

const EVENT_COUNT = 1_000_000;
/** JSON takes five times the room. */
const JSON_SHARE = 0.3;

const pick = (salt: string | number, count: number) =>
  `(hash(i * 64 + ${salt}) % ${count})::INTEGER`;
const oneOf = (salt: string | number, words: string) =>
  `['${words.replaceAll(' ', "', '")}'][${pick(salt, words.split(' ').length)} + 1]`;

function eventsSql(count: number): string {
  return `SELECT i AS id, ${pick(1, count / 5)}::BIGINT AS user_id,
      TIMESTAMP '2025-01-01' + to_seconds(${pick(2, 20_000_000)}) AS moment,
      ${oneOf(3, 'view click cart order refund')} AS kind,
      '  Person.' || ${pick(4, 200_000)} || '@' || ${oneOf(5, 'mail post inbox')} || '.example ' AS email,
      { os: ${oneOf(6, 'android ios linux windows')}, version: ${pick(7, 20)},
        place: { country: ${oneOf(8, 'PT KR DE BR IN US NG')}, city: 'city ' || ${pick(9, 3000)}, latitude: ${pick(10, 180_000)} / 1000 - 90 } } AS device,
      [{ sku: 'sku-' || ${pick('20 + n', 50_000)}, quantity: ${pick('30 + n', 5)} + 1, price: ${pick('40 + n', 20_000)} / 4 } FOR n IN range(${pick(11, 6)})] AS items,
      [${oneOf('50 + n', 'new sale gift mobile returning trial')} FOR n IN range(${pick(12, 4)})] AS tags,
      MAP { 'source': ${oneOf(13, 'ads mail direct social')}, 'campaign': 'c' || ${pick(14, 300)}, 'session': md5(i::TEXT)[:12] } AS properties
    FROM range(${Math.round(count)}) t(i)`;
}

export async function pipelineTables(scale: number): Promise<Record<string, string>> {
  const { lineitem, orders } = tablesIn(await tpcData('tpch', String(scale)));
  return {
    lineitem,
    orders,
    events: await queryData(`events-${scale}.parquet`, eventsSql(scale * EVENT_COUNT)),
  };
}

/** A write, and the totals by which what it wrote is checked. */
function writing(name: string, format: string, totals: string, sql: string, duckdb = sql): Query {
  const options = format === 'csv' ? ' OPTIONS (header true)' : '';
  const read = format === 'csv' ? ', header true, inferSchema true' : '';
  return {
    name,
    sql: `INSERT OVERWRITE DIRECTORY '${OUTPUT}' USING ${format}${options} ${sql}`,
    duckdb: `COPY (${duckdb}) TO '${OUTPUT}' (FORMAT ${format})`,
    check: {
      sql: `CREATE OR REPLACE TEMP VIEW written USING ${format} OPTIONS (path '${OUTPUT}'${read});
        SELECT ${totals} FROM written`,
      duckdb: `SELECT ${totals} FROM read_${format}('${OUTPUT}')`,
    },
  };
}

const LATEST = `SELECT id, user_id, moment, device, items, properties FROM
  (SELECT *, row_number() OVER (PARTITION BY user_id ORDER BY moment DESC, id) n FROM events) e WHERE n = 1`;
const JSON_TOTALS =
  'SELECT kind, count(*), sum(device.version), sum(size(items)) FROM lines GROUP BY kind ORDER BY kind';
const JSON_COLUMNS = {
  spark: `id BIGINT, kind STRING, device STRUCT<os: STRING, version: INT>, items ARRAY<STRUCT<sku: STRING, quantity: INT>>`,
  duckdb: `{id: 'BIGINT', kind: 'TEXT', device: 'STRUCT(os TEXT, version INT)', items: 'STRUCT(sku TEXT, quantity INT)[]'}`,
};
const CSV_TOTALS = 'SELECT count(*), sum(o_custkey), max(o_orderdate), max(o_comment) FROM lines';

export async function pipelineQueries(scale: number): Promise<Query[]> {
  const { orders } = await pipelineTables(scale);
  const json = quoted(
    await queryData(`events-${scale}.json`, eventsSql(JSON_SHARE * scale * EVENT_COUNT)),
    "'",
  );
  const csv = quoted(
    await queryData(`orders-${scale}.csv`, `FROM read_parquet(${quoted(orders, "'")})`),
    "'",
  );
  const overJson = (name: string, columns: string, duckdb: string): Query => ({
    name,
    sql: `CREATE OR REPLACE TEMP VIEW lines ${columns} USING json OPTIONS (path ${json});\n${JSON_TOTALS}`,
    duckdb: JSON_TOTALS.replace('size(', 'len(').replace('lines', `read_json(${json}${duckdb})`),
  });
  return [
    { name: 'struct-field', sql: 'SELECT device.os, count(*) FROM events GROUP BY 1 ORDER BY 1' },
    {
      name: 'deep-filter',
      sql: "SELECT count(*), max(id) FROM events WHERE device.place.country = 'KR' AND device.place.latitude > 10",
    },
    {
      name: 'map-key',
      sql: "SELECT properties['source'], count(*) FROM events GROUP BY 1 ORDER BY 1",
    },
    {
      name: 'explode',
      sql: `SELECT i.sku, sum(i.quantity * i.price) total FROM (SELECT explode(items) i FROM events) e
        GROUP BY 1 ORDER BY total DESC, 1 LIMIT 10`,
      duckdb: `SELECT i.sku, sum(i.quantity * i.price) total FROM (SELECT unnest(items) i FROM events) e
        GROUP BY 1 ORDER BY total DESC, 1 LIMIT 10`,
    },
    {
      name: 'lambdas',
      sql: `SELECT sum(aggregate(transform(filter(items, i -> i.quantity > 1), i -> i.quantity * i.price), 0D, (a, x) -> a + x))
        FROM events WHERE array_contains(tags, 'sale')`,
      duckdb: `SELECT sum(list_sum(list_transform(list_filter(items, lambda i: i.quantity > 1), lambda i: i.quantity * i.price)))
        FROM events WHERE list_contains(tags, 'sale')`,
    },
    {
      name: 'collect',
      sql: 'SELECT count(*), max(size(kinds)) FROM (SELECT collect_list(kind) kinds FROM events GROUP BY user_id) g',
      duckdb:
        'SELECT count(*), max(len(kinds)) FROM (SELECT list(kind) kinds FROM events GROUP BY user_id) g',
    },
    {
      name: 'to-json',
      sql: 'SELECT sum(length(to_json(struct(id, kind, items, tags)))) FROM events',
      duckdb: 'SELECT sum(length(to_json(struct_pack(id, kind, items, tags)))) FROM events',
    },
    {
      name: 'text',
      sql: `SELECT upper(split_part(trim(email), '@', 2)), count(*), max(md5(lower(trim(email)) || id::STRING))
        FROM events GROUP BY 1 ORDER BY 1`,
    },
    {
      name: 'lag',
      sql: `SELECT count(*), sum(step) FROM
        (SELECT id - lag(id) OVER (PARTITION BY user_id ORDER BY moment, id) step FROM events) e WHERE step > 0`,
    },
    overJson('json-lines', `(${JSON_COLUMNS.spark})`, `, columns = ${JSON_COLUMNS.duckdb}`),
    overJson('json-inferred', '', ''),
    {
      name: 'csv-inferred',
      sql: `CREATE OR REPLACE TEMP VIEW lines USING csv OPTIONS (path ${csv}, header true, inferSchema true);\n${CSV_TOTALS}`,
      duckdb: CSV_TOTALS.replace('lines', `read_csv(${csv})`),
    },
    writing('latest-rows', 'parquet', 'count(*), sum(id), sum(device.version)', LATEST),
    writing(
      'write-parquet',
      'parquet',
      'count(*), sum(o_totalprice), max(o_comment)',
      'SELECT * FROM orders',
    ),
    writing(
      'write-csv',
      'csv',
      'count(*), sum(o_custkey), max(o_orderdate)',
      'SELECT * FROM orders',
    ),
    writing(
      'write-json',
      'json',
      'count(*), sum(id), sum(device.version)',
      'SELECT id, kind, device, items FROM events',
    ),
    writing(
      'sort-write',
      'parquet',
      'count(*), sum(o_orderkey)',
      'SELECT o_orderkey, o_custkey, o_totalprice, o_clerk FROM orders ORDER BY o_custkey, o_orderkey',
    ),
    writing(
      'join-write',
      'parquet',
      'count(*), sum(o_custkey), sum(revenue)',
      `SELECT l_orderkey, o_custkey, o_orderdate, l_extendedprice * (1 - l_discount) revenue
        FROM lineitem JOIN orders ON l_orderkey = o_orderkey WHERE l_quantity > 25`,
    ),
  ];
}
