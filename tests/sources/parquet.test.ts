import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, expect, test } from 'vitest';
import { failureOf, fileOf, folderOf, linesOf, spark } from './reading.js';

const duck = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
afterAll(() => duck.closeSync());

async function write(query: string, options = '', path = join(folderOf(), 'data.parquet')) {
  await duck.run(`COPY (${query}) TO '${path}' (FORMAT parquet ${options})`);
  return path;
}

/** Columns that lead the writer to each of its encodings, with NULLs at several depths. */
const MIXED = `SELECT
  ((hash(i) % 4294967296)::BIGINT - 2147483648)::INT AS scattered,
  ((hash(i)::HUGEINT) - 9223372036854775808)::BIGINT AS wide,
  CASE WHEN i % 7 > 0 THEN i * i END AS squares,
  CASE WHEN i % 5 > 0 THEN i % 3 = 0 END AS flag,
  CASE WHEN i > 2500 THEN 'é' || i % 9 END AS few,
  'row ' || i AS many,
  (i + 0.5)::DOUBLE AS half,
  ((i - 2000) * 1234567890123456.789)::DECIMAL(30, 3) AS amount,
  DATE '1965-01-01' + i::INT AS day,
  hash(i) AS unsigned,
  CASE WHEN i % 4 > 0 THEN list_transform(range(i % 3), lambda x: nullif(x + i, 10)) END AS items
FROM range(5000) t(i)`;

test.each([
  ['uncompressed', 'V1'],
  ['snappy', 'V2'],
  ['gzip', 'V1'],
  ['zstd', 'V2'],
  ['brotli', 'V1'],
  ['lz4_raw', 'V2'],
])(
  'several row groups with %s and %s encodings read as DuckDB wrote them',
  async (codec, version) => {
    const path = await write(
      MIXED,
      `, COMPRESSION ${codec}, PARQUET_VERSION ${version}, ROW_GROUP_SIZE 2048`,
    );
    const written = await duck.runAndReadAll(`SELECT COLUMNS(*)::VARCHAR FROM (${MIXED})`);
    const expected = written.getRows().map((row) => row.map((cell) => String(cell ?? 'NULL')));
    for (const row of expected)
      row[10] = row[10].replaceAll(' ', '').replace(/(?<=[[,])NULL/g, 'null');
    expect(await spark.read.parquet(path).collectStrings()).toEqual(expected);
  },
);

test('nanoseconds are cut to microseconds, towards the past', async () => {
  const path = await write("SELECT TIMESTAMP_NS '1969-12-31 23:59:59.123456789' AS t, [t] AS ts");
  expect(await spark.read.parquet(path).collectStrings()).toEqual([
    ['1969-12-31 23:59:59.123456', '[1969-12-31 23:59:59.123456]'],
  ]);
});

test('UUID and INTERVAL, which Spark lacks, at any depth and in dictionaries', async () => {
  const uuid = '00112233-4455-6677-8899-aabbccddeeff';
  const path = await write(`SELECT if(n = 1, NULL, '${uuid}'::UUID) AS id, [id] AS ids,
    if(n = 1, NULL, INTERVAL '14 months 3 days 1.5 seconds') AS span FROM range(100) t(n)`);
  const lines = await linesOf(spark.read.parquet(path));
  expect(lines.slice(0, 3)).toEqual([
    'struct<id:string,ids:array<string>,span:interval>',
    `${uuid}\t["${uuid}"]\t1 years 2 months 3 days 1.5 seconds`,
    'NULL\t[null]\tNULL',
  ]);
  expect(await spark.read.parquet(path).where(`id = '${uuid}'`).count()).toBe(99);
  const raw = spark.read.schema('id binary').parquet(path).selectExpr('lower(hex(id))').limit(1);
  expect(await raw.collectStrings()).toEqual([[uuid.replaceAll('-', '')]]);
});

test('the first file gives the schema, unless all are merged', async () => {
  const folder = folderOf();
  await write('SELECT 1 AS a, 2 AS b', '', join(folder, '1.parquet'));
  await write('SELECT 4 AS c, 3 AS a', '', join(folder, '2.parquet'));
  expect(await linesOf(spark.read.parquet(folder))).toEqual([
    'struct<a:int,b:int>',
    '1\t2',
    '3\tNULL',
  ]);
  const merged = spark.read.parquet(folder, { mergeSchema: true });
  expect(await linesOf(merged)).toEqual(['struct<a:int,b:int,c:int>', '1\t2\tNULL', '3\tNULL\t4']);
});

test('a file that does not name its calendar is read as the option says', async () => {
  const path = await write("SELECT DATE '1000-01-06' AS day");
  const read = (datetimeRebaseMode?: string) => spark.read.parquet(path, { datetimeRebaseMode });
  expect(await read().collectStrings()).toEqual([['1000-01-06']]);
  // The calendars were five days apart at the start of the year 1000.
  expect(await read('legacy').collectStrings()).toEqual([['1000-01-01']]);
  expect((await failureOf(read('EXCEPTION'))).condition).toMatch(/READ_ANCIENT_DATETIME/);
});

test('empty, cut and foreign files are named, with the cause', async () => {
  const whole = readFileSync(await write('SELECT * FROM range(1000)'));
  const holed = Buffer.concat([whole.subarray(0, 100), whole.subarray(-400)]);
  for (const [contents, cause] of [
    ['', /is empty/],
    ['a,b\n1,2\n', /not Parquet/],
    [whole.subarray(0, -1), /cut short/],
    [holed, /ends before/],
  ] as const) {
    const path = fileOf('bad.parquet', contents);
    const { condition, message } = await failureOf(spark.read.parquet(path));
    expect(condition).toMatch(/^FAILED_READ_FILE/);
    expect(message).toContain(path);
    expect(message).toMatch(cause);
  }
});

test('a file rewritten at the same size is not read by its old footer', async () => {
  const path = await write('SELECT 1 AS a, 2 AS b');
  utimesSync(path, 0, 0);
  const table = await spark.read.parquet(path);
  await write('SELECT 1 AS b, 2 AS a', '', path);
  expect((await failureOf(table)).message).toMatch(/has been changed/);
});
