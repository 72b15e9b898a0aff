/** `binaryFile`, `_metadata` and `t WITH (…)`. Spark 4.1 gave these answers on like files. */
import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { functions as F } from '../../src/index.js';
import { failureOf, fileOf, folderOf, linesOf, sessionWith, spark } from './reading.js';

const rowsOf = async (sql) => (await spark.sql(sql).collectStrings()).map(String);

describe('binaryFile', () => {
  const folder = folderOf({ 'k=1/a b%é.bin': 'hi', 'k=1/empty': '', 'k=2/z.gz': 'no' });
  const files = spark.read.format('binaryFile').load(folder);

  test('a row for each file that has bytes', async () => {
    utimesSync(`${folder}/k=1/a b%é.bin`, 1.5, 1.5);
    const first = files
      .filter('k = 1')
      .selectExpr('*', '_metadata.file_path', '_metadata.file_name');
    expect(await linesOf(first)).toEqual([
      'struct<path:string,modificationTime:timestamp,length:bigint,content:binary,k:int,file_path:string,file_name:string>',
      `file:${folder}/k=1/a b%é.bin\t1970-01-01 00:00:01.5\t2\thi\t1\tfile:${folder}/k=1/a%20b%25é.bin\ta%20b%25é.bin`,
    ]);
    expect(await files.select('content').collectStrings()).toEqual([['hi'], ['no']]);
  });

  test('maxLength bounds only the content', async () => {
    const session = sessionWith({ 'spark.sql.sources.binaryFile.maxLength': 1 });
    const bounded = session.read.format('binaryFile').load(folder);
    expect(await bounded.select('length').collectStrings()).toEqual([['2'], ['2']]);
    expect((await failureOf(bounded)).message).toMatch(/maxLength/);
  });

  test('it takes no schema and no writes', async () => {
    await failureOf(spark.read.format('binaryFile').load(folder, { schema: 'length BIGINT' }));
    const write = files.write.format('binaryFile').save(`${folderOf()}/out`);
    await expect(write).rejects.toThrow(/WRITE_FOR_BINARY_SOURCE/);
  });
});

describe('_metadata', () => {
  const path = `${folderOf()}/p`;
  const [P, R] = [`parquet.\`${path}\``, '_metadata.row_index'];
  beforeAll(() => spark.range(3).write.parquet(path));

  test('its fields', async () => {
    const [schema] = await linesOf(spark.sql(`SELECT _metadata FROM ${P}`));
    expect(schema).toBe(
      'struct<_metadata:struct<file_path:string,file_name:string,file_size:bigint,file_block_start:bigint,file_block_length:bigint,file_modification_time:timestamp,row_index:bigint>>',
    );
    expect(
      await rowsOf(`SELECT _metadata.file_size, *, t.* FROM csv.\`${fileOf('a', 'x\n')}\` t`),
    ).toEqual(['2,x,x']);
  });

  test.each([
    `SELECT t.${R} FROM ${P} t`,
    `SELECT max(${R}) FROM ${P} GROUP BY id, _metadata.file_size ORDER BY 1`,
    `SELECT 2 - id FROM ${P} ORDER BY ${R} DESC`,
    `SELECT row_index FROM (SELECT _metadata.* FROM ${P})`,
    `SELECT ${R} FROM ${P} LATERAL VIEW explode(array(1)) e`,
    `SELECT ${R} FROM ${P} TABLESAMPLE (100 PERCENT) t`,
    `SELECT b.${R} FROM ${P} a JOIN ${P} b ON a.${R} = b.id ORDER BY 1`,
    `FROM ${P} |> SELECT id |> SELECT ${R}`,
  ])('%s', async (sql) => expect(await rowsOf(sql)).toEqual(['0', '1', '2']));

  test.each([
    [`SELECT ${R} FROM (SELECT * FROM ${P})`, 'UNRESOLVED_COLUMN'],
    [`WITH c AS (SELECT * FROM ${P}) SELECT ${R} FROM c`, 'UNRESOLVED_COLUMN'],
    [`SELECT ${R} FROM ${P} t(x)`, 'UNRESOLVED_COLUMN'],
    ['SELECT _metadata FROM range(1)', 'UNRESOLVED_COLUMN'],
    [`SELECT ${R} FROM ${P} a, ${P} b`, 'AMBIGUOUS_REFERENCE'],
  ])('%s fails', async (sql, condition) => {
    expect((await failureOf(spark.sql(sql))).condition).toContain(condition);
  });

  test.each([
    (frame) => frame.select('id'),
    (frame) => frame.withColumn('x', F.lit(1)).filter('id >= 0').limit(5),
    (frame) => frame.drop('id'),
    (frame) => frame.alias('a'),
    (frame) => frame.toDF('x').orderBy('x'),
    (frame) => frame.select('id').cache(),
  ])('it outlasts %s', async (step) => {
    const rows = await step(spark.read.parquet(path)).select(R).collectStrings();
    expect(rows.map(String)).toEqual(['0', '1', '2']);
  });

  test('row_index counts the rows that a filter skips', async () => {
    const large = `${folderOf()}/p`;
    await spark.range(300_000).write.parquet(large);
    const from = `FROM parquet.\`${large}\``;
    expect(await rowsOf(`SELECT ${R} ${from} WHERE id IN (5, 299998)`)).toEqual(['5', '299998']);
    expect(await rowsOf(`SELECT id ${from} WHERE ${R} = 200000`)).toEqual(['200000']);
  });

  test("a Delta file's time is that of its log", async () => {
    const table = `${folderOf()}/d`;
    await spark.range(1).write.format('delta').save(table);
    const log = readFileSync(`${table}/_delta_log/${'0'.repeat(20)}.json`, 'utf8');
    const sql = `SELECT unix_millis(_metadata.file_modification_time) FROM delta.\`${table}\``;
    expect(await rowsOf(sql)).toEqual([/"modificationTime":(\d+)/.exec(log)[1]]);
  });

  test('a column of that name comes first', async () => {
    const from = `FROM json.\`${fileOf('a.json', '{"_metadata":1}')}\``;
    expect(await rowsOf(`SELECT _metadata, __metadata.file_name ${from}`)).toEqual(['1,a.json']);
  });
});

describe('t WITH (options)', () => {
  const folder = folderOf({ 'a.csv': 'id\n0\n' });
  beforeAll(() =>
    spark.sql(
      `CREATE TABLE t (a STRING, b STRING) USING csv OPTIONS (comment '#') LOCATION '${folder}'`,
    ),
  );

  test.each([
    'SELECT a FROM t WITH (header = true)',
    "SELECT u.a FROM t WITH ('header' 'true', sep = ';') u",
    'SELECT a FROM t WITH (`HEADER` true) TABLESAMPLE (100 PERCENT) u',
    `SELECT id FROM csv.\`${folder}\` WITH (header = true, inferSchema = true)`,
    'WITH c AS (SELECT 0) SELECT * FROM c WITH (a.b = 1.5)',
  ])('%s', async (sql) => expect(await rowsOf(sql)).toEqual(['0']));

  test.each([
    ["t WITH (comment = 'i')", 'INVALID_OPTIONS'],
    ["t WITH (path = '/elsewhere')", 'INVALID_OPTIONS'],
    ['t WITH (a = 1, a = 2)', 'DUPLICATE_KEY'],
    ["t WITH (a = 'x' || 'y')", 'PARSE_SYNTAX_ERROR'],
  ])('%s fails', async (table, condition) => {
    const select = async () => spark.sql(`SELECT * FROM ${table}`).collect();
    await expect(select()).rejects.toMatchObject({ condition });
  });

  test('in INSERT', async () => {
    await spark.sql("INSERT INTO t WITH (sep = ';') (b, a) VALUES ('y', 'x')");
    const part = readdirSync(folder).find((name) => name.startsWith('part'));
    expect(readFileSync(`${folder}/${part}`, 'utf8')).toBe('x;y\n');
  });
});
