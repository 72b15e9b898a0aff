// What footers, Bloom filters and page indexes save must never show in an answer.
import { DuckDBInstance } from '@duckdb/node-api';
import { tableToIPC } from 'apache-arrow';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as parquet from 'parquet-wasm/node';
import { afterAll, describe, expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';

const folder = mkdtempSync(join(tmpdir(), 'kindling-skipping-'));
afterAll(() => rmSync(folder, { recursive: true }));
const spark = SparkSession.builder().config('kindling.threads', 1).create();

const ROWS = `SELECT id, CAST(id * 7919 % 1000 * 2 AS INT) AS even, (id * 31 % 500) * 9007199254740993 AS long,
  't' || CAST(id % 700 * 2 AS STRING) AS tag, CASE WHEN id % 9 > 0 THEN id * 104729 % 300007 END AS mixed
  FROM range(300000) t(id)`;
const duckdb = await (await DuckDBInstance.create()).connect();
await duckdb.run(
  `CREATE TABLE t AS ${ROWS}; COPY t TO '${folder}/bloom.parquet' (ROW_GROUP_SIZE 50000)`,
);
const properties = new parquet.WriterPropertiesBuilder().setStatisticsEnabled(
  parquet.EnabledStatistics.Page,
);
const table = parquet.Table.fromIPCStream(tableToIPC(await spark.sql(ROWS).toArrow()));
writeFileSync(
  `${folder}/pages.parquet`,
  parquet.writeParquet(table, properties.setDataPageSizeLimit(9000).build()),
);

const rowsOf = (sql, file) =>
  spark.sql(sql.replace('FROM t', `FROM parquet.\`${folder}/${file}.parquet\``)).collectStrings();

describe.each(['bloom', 'pages'])('a file with %s', (file) => {
  test.each([
    'SELECT count(*), sum(id) FROM t WHERE even = 1998',
    'SELECT count(*), sum(id) FROM t WHERE even IN (3, 5, 6)',
    'SELECT count(*), sum(id) FROM t WHERE long = 27021597764222979',
    "SELECT count(*), sum(id) FROM t WHERE tag = 't44'",
    'SELECT * FROM t WHERE id BETWEEN 149990 AND 150020 AND even > 100 ORDER BY id',
    'SELECT min(id), max(id), min(long), max(long), min(mixed), max(even) FROM t',
    'SELECT min(tag), max(id) FROM t',
    'SELECT min(id), count(*) FROM t',
    'SELECT * FROM t ORDER BY mixed DESC NULLS LAST, id LIMIT 7',
    'SELECT * FROM t ORDER BY mixed NULLS FIRST, id LIMIT 7 OFFSET 3',
    "SELECT * FROM t WHERE tag = 't44' AND id < 900 ORDER BY even, id LIMIT 7",
    "SELECT * FROM t WHERE tag LIKE '%44' ORDER BY tag DESC, id LIMIT 7",
  ])('%s', async (sql) => {
    const expected = (await duckdb.runAndReadAll(sql))
      .getRows()
      .map((row) => row.map((cell) => String(cell ?? 'NULL')));
    expect(await rowsOf(sql, file)).toEqual(expected);
  });
});

test.each([
  ['bloom', 'SELECT count(*) FROM t WHERE even = 3', ['0']],
  ['bloom', 'SELECT min(id), max(even) FROM t', ['0', '1998']],
  ['pages', 'SELECT tag FROM t WHERE id = 299999', ['t798']],
])('in the file with %s, %s reads no page that it does not need', async (file, sql, row) => {
  const path = `${folder}/${file}.parquet`;
  const places = `SELECT data_page_offset FROM parquet_metadata('${path}') WHERE path_in_schema IN ('id', 'even')`;
  const bytes = readFileSync(path);
  // A page's header takes fewer bytes than this.
  for (const [offset] of (await duckdb.runAndReadAll(places)).getRows())
    bytes.fill(0xff, Number(offset) + 90, Number(offset) + 190);
  writeFileSync(`${folder}/damaged.parquet`, bytes);
  expect(await rowsOf(sql, 'damaged')).toEqual([row]);
  const total = await rowsOf('SELECT sum(id) FROM t', 'damaged').catch(() => 'an error');
  expect(total).not.toEqual([['44999850000']]);
});
