/** DuckDB stands for the other programs that read what Kindling writes. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, expect, test, vi } from 'vitest';
import { folderOf, linesOf, sessionWith, spark } from '../sources/reading.js';

const duck = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
afterAll(() => duck.closeSync());

const ask = async (query: string) => (await duck.runAndReadAll(query)).getRowsJson();

async function write(query: string, options = {}, session = spark) {
  const folder = join(folderOf(), 'table');
  await session.sql(query).write.parquet(folder, options);
  return join(
    folder,
    readdirSync(folder).find((name) => name.startsWith('part-'))!,
  );
}

test.each([
  [undefined, '.snappy.parquet', 'SNAPPY'],
  ['GZIP', '.gz.parquet', 'GZIP'],
  ['zstd', '.zstd.parquet', 'ZSTD'],
  ['none', '.parquet', 'UNCOMPRESSED'],
])('compression %s', async (compression, extension, codec) => {
  const path = await write('SELECT id FROM range(1000)', { compression });
  expect(path.endsWith(extension)).toBe(true);
  expect(await ask(`SELECT compression FROM parquet_metadata('${path}')`)).toEqual([[codec]]);
  expect(await ask(`SELECT sum(id)::INT FROM '${path}'`)).toEqual([[499_500]]);
});

test('pages, row groups and dictionaries that fill up', async () => {
  const path = await write(`SELECT id, if(id % 9 = 0, NULL, id div 20 % 3) AS few,
    lpad(id div 4, 60, '-') AS many, if(id % 4 = 0, NULL, array_repeat(nullif(id % 5, 0), int(id % 3))) AS items
    FROM range(140000)`);
  const differing = `SELECT count(*)::INT, count_if(
    few IS DISTINCT FROM if(id % 9 = 0, NULL, id // 20 % 3) OR many <> lpad((id // 4)::TEXT, 60, '-')
    OR items IS DISTINCT FROM if(id % 4 = 0, NULL, [nullif(id % 5, 0) FOR x IN range(id % 3)]))::INT`;
  expect(await ask(`${differing} FROM '${path}'`)).toEqual([[140_000, 0]]);
  const chunks = `SELECT count(*)::INT, bool_and(encodings LIKE '%DICTIONARY%')
    FROM parquet_metadata('${path}') WHERE column_id < 3 GROUP BY column_id ORDER BY column_id`;
  expect(await ask(chunks)).toEqual([
    [2, false],
    [2, true],
    [2, true],
  ]);
});

test('statistics have the order of each type, and none is given beside NaN', async () => {
  const path = await write(`SELECT * FROM VALUES
    (-5L, 'é', -1e20::DECIMAL(30, 1), 0D, 1D, true), (NULL, 'z', 3, 2D, double('nan'), true),
    (7L, 'zz', NULL, NULL, 0D, NULL)`);
  const bounds = 'stats_min_value, stats_max_value, stats_null_count::INT';
  expect(await ask(`SELECT ${bounds} FROM parquet_metadata('${path}')`)).toEqual([
    ['-5', '7', 1],
    ['z', 'é', 0],
    ['-100000000000000000000.0', '3.0', 1],
    ['-0.0', '2.0', 1],
    [null, null, 0],
    ['true', 'true', 1],
  ]);
});

test.each([
  ['INT96', '0001-01-01 00:00:00.123456'],
  ['TIMESTAMP_MILLIS', '0001-01-01 00:00:00.123'],
])('timestamps as %s', async (layout, expected) => {
  const session = sessionWith({ 'spark.sql.parquet.outputTimestampType': layout });
  const path = await write("SELECT TIMESTAMP'0001-01-01 00:00:00.123456' AS t", {}, session);
  expect(await ask(`SELECT make_timestamp(epoch_us(t))::TEXT FROM '${path}'`)).toEqual([
    [expected],
  ]);
  expect(await spark.read.parquet(path).collectStrings()).toEqual([[expected]]);
});

test.each([
  ['SELECT make_interval(1, 2) AS i', {}, 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE'],
  ['SELECT struct() AS s', {}, 'EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE'],
  ['SELECT 1', { compression: 'zip' }, 'CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION'],
  ['SELECT 1', { compression: 'lzo' }, 'NOT_IMPLEMENTED'],
])('%s with %o is refused', async (query, options, condition) => {
  await expect(write(query, options)).rejects.toMatchObject({ condition });
});

test('Snappy works where WebAssembly is forbidden', async () => {
  const packed = await write("SELECT repeat('ab', 500) AS s");
  vi.resetModules();
  vi.spyOn(WebAssembly, 'Module').mockImplementation(function () {
    throw new Error('forbidden');
  });
  const confined = (await import('../../src/index.js')).SparkSession.builder().create();
  const copy = await write(`SELECT * FROM parquet.\`${packed}\``, {}, confined);
  expect(WebAssembly.Module).toHaveBeenCalled();
  expect(await ask(`FROM '${copy}'`)).toEqual([['ab'.repeat(500)]]);
  expect(await linesOf(confined.read.parquet(copy))).toEqual([
    'struct<s:string>',
    'ab'.repeat(500),
  ]);
});
