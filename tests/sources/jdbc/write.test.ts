import { readFileSync } from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { linesOf, sessionWith, spark } from '../reading.js';
import { postgres, read, url } from './server.js';

const { write: recorded } = JSON.parse(
  readFileSync(new URL('expected.json', import.meta.url), 'utf8'),
) as { write: { query: string; describe: string; lines: string[] } };

const write = (query: string, mode: string, options = {}) =>
  spark.sql(query).write.mode(mode).jdbc(url, 'target', options);
const ids = async () => (await postgres('SELECT id FROM target ORDER BY id')).flat();

describe.skipIf(!url)('writing to PostgreSQL', () => {
  beforeEach(async () => {
    await postgres(`
      DROP TABLE IF EXISTS written, target, "Odd ""table";
      CREATE TABLE target (id int PRIMARY KEY, key uuid, wall timestamp);
      INSERT INTO target VALUES (1)`);
  });

  test('makes the table and the rows that Spark makes', async () => {
    await spark
      .sql(recorded.query)
      .write.format('jdbc')
      .option('url', url)
      .option('dbtable', 'public.written')
      .mode('overwrite')
      .save();
    const lines = await read({ query: recorded.describe }).orderBy('line').collectStrings();
    expect(lines.flat()).toEqual(recorded.lines);
  });

  test('years before 1 and after 9999 come back unchanged', async () => {
    const query = "SELECT DATE'-0043-03-15' a, TIMESTAMP'0000-01-01 01:02' b, DATE'+12345-01-01' c";
    await write(query, 'overwrite');
    expect(await linesOf(read({ dbtable: 'target' }))).toEqual(await linesOf(spark.sql(query)));
  });

  test('the four modes', async () => {
    await expect(write('SELECT 2 AS id', 'error')).rejects.toThrow('TABLE_OR_VIEW_ALREADY_EXISTS');
    await write('SELECT 3 AS id', 'ignore');
    await write('SELECT 4 AS ID', 'append');
    expect(await ids()).toEqual([1, 4]);
    await write('SELECT 5 AS id UNION ALL SELECT 5', 'overwrite');
    expect(await ids()).toEqual([5, 5]);
  });

  test('truncate keeps the definition of the table', async () => {
    await write('SELECT 5 AS id', 'overwrite', { truncate: true });
    expect(await ids()).toEqual([5]);
    await expect(write('SELECT 5 AS id', 'append')).rejects.toThrow('duplicate key');
  });

  test.each([
    ['append', {}],
    ['overwrite', {}],
    ['overwrite', { truncate: true }],
  ])('a failure leaves the old rows: %s %j', async (mode, options) => {
    const query = "SELECT IF(id < 9000, int(id), raise_error('late')) AS id FROM range(2, 9001)";
    await expect(write(query, mode, options)).rejects.toThrow('late');
    expect(await ids()).toEqual([1]);
  });

  test.each([{}, { truncate: true }])(
    'a table can be overwritten from itself: %j',
    async (options) => {
      const changed = read({ dbtable: 'target' }).selectExpr('id + 1 AS id');
      await changed.write.mode('overwrite').jdbc(url, 'target', options);
      expect(await ids()).toEqual([2]);
    },
  );

  test('a batch is cut to the parameters that a statement can have', async () => {
    const columns = Array.from({ length: 9 }, (_, index) => `id AS c${index}`).join(', ');
    await write(`SELECT id, ${columns} FROM range(8000)`, 'overwrite', { batchsize: 100_000 });
    expect(await postgres('SELECT count(*), sum(c8) FROM target')).toEqual([['8000', '31996000']]);
  });

  test("values take the types of the table's columns", async () => {
    const key = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11';
    await sessionWith({ 'spark.sql.session.timeZone': 'Asia/Seoul' })
      .sql(`SELECT TIMESTAMP'2024-01-01 09:00' AS wall, '${key}' AS key, 2L AS id`)
      .write.mode('append')
      .jdbc(url, 'target');
    expect(await postgres('SELECT key, wall::text FROM target WHERE id = 2')).toEqual([
      [key, '2024-01-01 09:00:00'],
    ]);
  });

  test('names, values and comments stay text', async () => {
    const text = "'); DROP TABLE target; --\\";
    const options = { tableComment: text, createTableColumnTypes: '`A"b` VARCHAR(40)' };
    await spark.sql('SELECT :text AS `a"b`', { text }).write.jdbc(url, '"Odd ""table"', options);
    expect(
      await postgres(
        `SELECT "a""b", pg_typeof("a""b"), obj_description(tableoid) FROM "Odd ""table"`,
      ),
    ).toEqual([[text, 'character varying', text]]);
    const attempt = spark.range(1).write.jdbc(url, 'a (b int); DROP TABLE target');
    await expect(attempt).rejects.toThrow('not a valid identifier');
    expect(await ids()).toEqual([1]);
  });

  test('INSERT writes to a table that is declared USING jdbc', async () => {
    await spark.sql(`CREATE TABLE remote USING jdbc OPTIONS (url '${url}', dbtable 'target')`);
    await spark.sql('INSERT INTO remote SELECT id + 1, key, wall FROM remote');
    expect(await ids()).toEqual([1, 2]);
  });

  test.each([
    ['SELECT 1 AS other', 'append', 'COLUMN_NOT_DEFINED_IN_TABLE'],
    ['SELECT map(1, 2) AS id', 'overwrite', 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE'],
    ['SELECT 1 AS id, 2 AS ID', 'overwrite', 'COLUMN_ALREADY_EXISTS'],
  ])('refuses %s', async (query, mode, condition) => {
    await expect(write(query, mode)).rejects.toThrow(condition);
    expect(await ids()).toEqual([1]);
  });
});
