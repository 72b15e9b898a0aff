/** DuckDB stands for the other programs that read what Kindling writes. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, expect, test, vi } from 'vitest';
import { folderOf, linesOf, sessionWith, spark } from '../sources/reading.js';
import { fixture, TIME_TYPE } from './fixtures.js';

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
  ['brotli', '.br.parquet', 'BROTLI'],
  ['lz4_raw', '.lz4raw.parquet', 'LZ4_RAW'],
  ['none', '.parquet', 'UNCOMPRESSED'],
])('compression %s', async (compression, extension, codec) => {
  const path = await write('SELECT id FROM range(1000)', { compression });
  expect(path.endsWith(extension)).toBe(true);
  expect(await ask(`SELECT compression FROM parquet_metadata('${path}')`)).toEqual([[codec]]);
  expect(await ask(`SELECT sum(id)::INT FROM '${path}'`)).toEqual([[499_500]]);
  expect(await spark.read.parquet(path).selectExpr('sum(id)').collectStrings()).toEqual([
    ['499500'],
  ]);
});

test("LZ4 in Hadoop's frames", async () => {
  const path = await write('SELECT id FROM range(1000)', { compression: 'lz4' });
  expect(await spark.read.parquet(path).selectExpr('sum(id)').collectStrings()).toEqual([
    ['499500'],
  ]);
});

test('pages, row groups and dictionaries that fill up', async () => {
  const path = await write(`SELECT id, if(id % 9 = 0, NULL, id div 20 % 3) AS few,
    lpad(id div 4, 60, '-') AS many, if(id % 4 = 0, NULL, array_repeat(nullif(id % 5, 0), int(id % 3))) AS items
    FROM range(140000)`);
  const differing = `SELECT count(*)::INT, count_if(
    few IS DISTINCT FROM if(id % 9 = 0, NULL, id // 20 % 3) OR many <> lpad((id // 4)::TEXT, 60, '-')
    OR items IS DISTINCT FROM if(id % 4 = 0, NULL, [nullif(id % 5, 0) FOR x IN range(id % 3)]))::INT`;
  expect(await ask(`${differing} FROM '${path}'`)).toEqual([[140_000, 0]]);
  const ranges = `SELECT stats_min_value, stats_max_value FROM parquet_metadata('${path}')
    WHERE column_id = 0 ORDER BY row_group_id`;
  expect(await ask(ranges)).toEqual([
    ['0', '131071'],
    ['131072', '139999'],
  ]);
});

test('a later row group may have what the first lacks: NaN, and text that is not UTF-8', async () => {
  const query = `SELECT if(id = 16390, string(X'61FF'), 'a') AS s,
    named_struct('d', if(id = 16390, double('nan'), 1D)) AS n FROM range(16400)`;
  const path = await write(query, { 'parquet.block.size': 1 });
  const odd = spark.read.parquet(path).where("s > 'a'").selectExpr('hex(s)', 'n.d');
  expect(await odd.collectStrings()).toEqual([['61FF', 'NaN']]);
  const bounds = `SELECT list(stats_max_value ORDER BY row_group_id) FROM parquet_metadata('${path}')
    GROUP BY column_id ORDER BY column_id`;
  expect(await ask(bounds)).toEqual([[['a', 'a', null]], [['1.0', '1.0', null]]]);
});

test('types and annotations are those that Spark writes', async () => {
  const theirs = fixture('every-type.parquet');
  const session = sessionWith({ ...TIME_TYPE, 'spark.sql.parquet.outputTimestampType': 'INT96' });
  const ours = await write(`SELECT * FROM parquet.\`${theirs}\``, {}, session);
  const described = ['name, type, type_length, converted_type, logical_type', 'parquet_schema'];
  for (const [columns, source] of [described, ['path_in_schema, type', 'parquet_metadata']]) {
    const layout = (path) =>
      ask(`SELECT ${columns} FROM ${source}('${path}') WHERE type IS NOT NULL ORDER BY ALL`);
    expect(await layout(ours)).toEqual(await layout(theirs));
  }
});

test('options for pages', async () => {
  const path = await write('SELECT id % 2 AS id FROM range(1000)', {
    'parquet.writer.version': 'v2',
    'parquet.enable.dictionary': false,
    'parquet.column.statistics.enabled': false,
  });
  const facts = `SELECT format_version::INT, dictionary_page_offset, stats_min_value
    FROM parquet_metadata('${path}'), parquet_file_metadata('${path}')`;
  expect(await ask(facts)).toEqual([[2, null, null]]);
  expect(await ask(`SELECT sum(id)::INT FROM '${path}'`)).toEqual([[500]]);
});

test('the library keeps nothing of a write, whether or not it fails', async () => {
  const { wasmMemory } = await import('parquet-wasm/node');
  const rows = "SELECT repeat('x', 300) || id AS s, assert_true(id < 20000) IS NULL FROM range";
  const round = async () => {
    await write(`${rows}(20000)`);
    await expect(write(`${rows}(40000)`, { 'parquet.block.size': 1 })).rejects.toThrow();
    return wasmMemory().buffer.byteLength;
  };
  await round();
  const settled = await round();
  for (let count = 0; count < 8; count++) expect(await round()).toBe(settled);
}, 60_000);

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
  ['SELECT 1', { 'parquet.crypto.factory.class': 'Factory' }, 'NOT_IMPLEMENTED'],
  ['SELECT 1', { 'parquet.summary.metadata.level': 'ALL' }, 'NOT_IMPLEMENTED'],
  ['SELECT 1', { 'parquet.block.size': 0 }, 'INVALID_OPTIONS'],
])('%s with %o is refused', async (query, options, condition) => {
  await expect(write(query, options)).rejects.toMatchObject({ condition });
});

test('Snappy is read where WebAssembly is forbidden', async () => {
  const packed = await write("SELECT repeat('ab', 500) AS s");
  vi.resetModules();
  vi.spyOn(WebAssembly, 'Module').mockImplementation(function () {
    throw new Error('forbidden');
  });
  const confined = (await import('../../src/index.js')).SparkSession.builder().create();
  expect(await linesOf(confined.read.parquet(packed))).toEqual([
    'struct<s:string>',
    'ab'.repeat(500),
  ]);
  expect(WebAssembly.Module).toHaveBeenCalled();
});

test('only columns whose values repeat get a dictionary', async () => {
  const path = await write("SELECT id AS `a.b`, id % 7 AS few, 'n' || id AS text FROM range(5000)");
  const question = `SELECT dictionary_page_offset IS NOT NULL FROM parquet_metadata('${path}')`;
  expect(await ask(question)).toEqual([[false], [true], [false]]);
});
