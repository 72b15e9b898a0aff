import { readFileSync } from 'node:fs';
import pg from 'pg';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { failureOf, linesOf, sessionWith, spark } from '../reading.js';
import { connectionsOf, postgres, read, url } from './server.js';

const fileText = (name: string) => readFileSync(new URL(name, import.meta.url), 'utf8');
const { reads } = JSON.parse(fileText('expected.json')) as {
  reads: { options: Record<string, string>; columns: Record<string, string[]> }[];
};

describe.skipIf(!url)('reading PostgreSQL', () => {
  beforeAll(async () => {
    await postgres(fileText('types.sql'));
    await postgres(`
      DROP TABLE IF EXISTS tricky, users, numbers;
      DROP TYPE IF EXISTS pair;
      CREATE TYPE pair AS (a int, b int);
      CREATE TABLE tricky (id int, word text COLLATE "en-x-icu", short varchar(2), code char(3),
        single float4, double float8, free numeric, price numeric(5, 2), day date, wall timestamp,
        instant timestamptz, bytes bytea, two pair, key uuid, "a""b; --" int);
      INSERT INTO tricky VALUES
        (1, 'a', 'ab', 'a', 0.1, 'NaN', 1.0000000000000000001, 1.5, 'infinity', '2024-03-10 02:30',
          'infinity', '\\x80', (1, NULL), 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 1),
        (2, 'B', 'a', E'a\\t', 'NaN', '-0', 1, -1, '2024-01-01', '2024-03-10 03:15',
          '2024-01-01 00:00+00', '\\x7f', (NULL, NULL), NULL, 2),
        (3, 'it''s \\', NULL, 'b', 1, 'Infinity', 2, NULL, '-infinity', '2024-11-03 01:30',
          NULL, '', NULL, NULL, 3);
      CREATE TABLE users AS SELECT 1 AS id, 'Ada' AS name;
      CREATE TABLE numbers AS SELECT nullif(n, 7) AS n, n / 3.0::float8 AS third,
        DATE '2024-01-01' + n AS day, TIMESTAMP '2024-01-01' + n * INTERVAL '1 hour' AS wall
        FROM generate_series(1, 100) n`);
  });

  test.each(reads)('gives the types and values that Spark gives: %#', async (recorded) => {
    const entries = Object.entries(recorded.columns);
    const frame = read(recorded.options).select(...entries.map(([name]) => name));
    const { fields } = await frame.schema();
    const texts = entries.map(
      ([name, [type]]) => `${type === 'binary' ? 'hex' : 'string'}(${name})`,
    );
    const rows = await frame.selectExpr(...texts).collect();
    const columns = fields.map(({ name, dataType }, at) => [
      name,
      [dataType.simpleString(), ...rows.map((row) => Object.values(row)[at])],
    ]);
    expect(Object.fromEntries(columns)).toEqual(recorded.columns);
  });

  test('a negative scale gives whole numbers', async () => {
    const frame = read({ query: 'SELECT rounded FROM every_type WHERE id = 1' });
    expect(await linesOf(frame)).toEqual(['struct<rounded:decimal(5,0)>', '12300']);
  });

  test('is reached from the reader, its shorthand and SQL', async () => {
    const { host, searchParams } = new URL(url.replace('jdbc:', ''));
    const bare = `jdbc:postgresql://${host}/postgres`;
    const [user, password] = ['user', 'password'].map((key) => searchParams.get(key) ?? '');
    const lines = ['struct<id:int,name:string>', '1\tAda'];
    const frame = spark.read
      .format('jdbc')
      .option('url', bare)
      .option('dbtable', 'public.users')
      .option('user', user)
      .option('password', password)
      .option('driver', 'org.postgresql.Driver')
      .load();
    expect(await linesOf(frame)).toEqual(lines);
    expect(await linesOf(spark.read.jdbc(bare, 'users', { user, password }))).toEqual(lines);
    await spark.sql(`CREATE TEMP VIEW people USING jdbc OPTIONS (url '${url}', dbtable 'users')`);
    expect(await linesOf(spark.table('people'))).toEqual(lines);
  });

  test.each([
    ["word < 'a'", [2]],
    ["word >= 'a'", [1, 3]],
    ["word IN ('it\\'s \\\\', 'b')", [3]],
    ["word < 'a\\u0000'", [1, 2]],
    ["short < 'abc'", [1, 2]],
    ["code = 'a'", [1]],
    ["code > 'a\\t '", [1, 3]],
    ['single = 0.1F', [1]],
    ['single > 0.1D', [1, 2, 3]],
    ["double = double('NaN')", [1]],
    ["double > double('inf')", [1]],
    ['double = 0', [2]],
    ['free = 1', [1, 2]],
    ['price >= 1.5', [1]],
    ["day = DATE'9999-12-31'", [1]],
    ["day > DATE'0001-01-01'", [1, 2, 3]],
    ["day < DATE'2024-01-02'", [2, 3]],
    ["instant <= TIMESTAMP'9999-12-31 23:59:59.999999Z'", [1, 2]],
    ["wall > TIMESTAMP'2024-03-10 03:20'", [1, 3]],
    ["wall IN (TIMESTAMP'2024-11-03 01:30', TIMESTAMP'2024-03-10 03:30')", [1, 3]],
    ["bytes > X'7F'", [1]],
    ['two IS NOT NULL', [1, 2]],
    ["key <> 'no uuid'", [1]],
    ["key = 'no uuid'", []],
    ['`a"b; --` = 2', [2]],
  ])("filters by Spark's rules: %s", async (condition, ids) => {
    const session = sessionWith({ 'spark.sql.session.timeZone': 'America/New_York' });
    const rows = await read({ dbtable: 'tricky' }, session).where(condition).select('id').collect();
    expect(rows.map(({ id }) => id)).toEqual(ids);
  });

  test('asks only for the columns and rows that the query needs', async () => {
    const query = vi.spyOn(pg.Client.prototype, 'query');
    await read({ dbtable: 'tricky' }).where("word = 'secret' AND id > 1").select('day').collect();
    const sent = query.mock.calls.map(([call]) => call as unknown as pg.QueryConfig);
    const cursor = sent.find(({ text }) => text.startsWith('DECLARE'));
    expect(cursor?.text).toMatch(/SELECT "id", "word", "day" FROM tricky\s+WHERE/);
    expect(cursor?.text).not.toContain('secret');
    expect(cursor?.values).toEqual(expect.arrayContaining([['secret'], '1']));
  });

  test.each([
    ['n', 20, 60, 4],
    ['N', -5, 1000, 3],
    ['n', 5, 5, 3],
    ['third', 1, 20, 5],
    ['day', '2024-01-10', '2024-01-12', 8],
    ['wall', '2024-01-02 00:00:00', '2024-01-04 00:00:00', 3],
  ])('parts by %s from %s to %s hold each row once', async (...given) => {
    const [partitionColumn, lowerBound, upperBound, numPartitions] = given;
    const parts = { partitionColumn, lowerBound, upperBound, numPartitions };
    const frame = read({ dbtable: 'numbers', fetchsize: 10, ...parts });
    expect(await frame.selectExpr('count(*)', 'sum(n)').collectStrings()).toEqual([
      ['100', '5043'],
    ]);
  });

  test('streams, and disconnects when the reader stops or fails', async () => {
    // The server fails if it is asked for a row far down.
    const query = 'SELECT 1 / (n - 200000) AS q, n FROM (SELECT generate_series(1, 300000) n) t';
    const frame = read({ query, fetchsize: 100, ApplicationName: 'early' });
    expect(await frame.limit(1).collectStrings()).toEqual([['0', '1']]);
    for await (const row of frame.toLocalIterator()) if (row.n === 3) break;
    const failure = await failureOf(frame.selectExpr("raise_error('stop')"));
    expect(failure.condition).toBe('USER_RAISED_EXCEPTION');
    await expect.poll(() => connectionsOf('early'), { timeout: 10_000 }).toBe(0);
  });

  test('a broken connection is an error, and not the end of the rows', async () => {
    const query = `SELECT CASE WHEN n = 50 THEN pg_terminate_backend(pg_backend_pid()) END FROM numbers`;
    const failure = await failureOf(read({ query, fetchsize: 10 }));
    expect(failure.condition).toBe('FAILED_JDBC.UNCLASSIFIED');
  });

  test("the server's own spellings do not matter", async () => {
    const sessionInitStatement = "SET DateStyle = 'German'; SET bytea_output = 'escape'";
    const frame = read({ dbtable: 'tricky', sessionInitStatement }).where('id = 2');
    expect(await frame.selectExpr('day', 'hex(bytes)').collectStrings()).toEqual([
      ['2024-01-01', '7F'],
    ]);
  });

  test("the connection has the session's time zone", async () => {
    const session = sessionWith({ 'spark.sql.session.timeZone': '+05:30' });
    const frame = read({ query: "SELECT timestamptz '2024-01-01 00:00+00'::text" }, session);
    expect(await frame.collectStrings()).toEqual([['2024-01-01 05:30:00+05:30']]);
  });

  test.each([
    [{ dbtable: 'absent' }, /relation "absent" does not exist/],
    [{ dbtable: 'users; DROP TABLE users; SELECT 1' }, /multiple commands/],
    [{ dbtable: 'users', query: 'SELECT 1' }, /one of the options/],
    [{ dbtable: 'users', partitionColumn: 'id' }, /Give all of/],
    [{ dbtable: 'users', customSchema: 'id ARRAY<INT>' }, /cannot be read as/],
    [{ query: 'SELECT 1 a, 2 a' }, /COLUMN_ALREADY_EXISTS/],
    [{ query: 'SELECT 1e30::numeric' }, /NUMERIC_VALUE_OUT_OF_RANGE/],
    [{ query: "SELECT 'NaN'::numeric" }, /NaN/],
    [{ query: 'SELECT ARRAY[[1]] a' }, /other dimensions/],
    [{ query: 'SELECT pg_sleep(5)', queryTimeout: 1 }, /timeout/],
    [{ dbtable: 'users', sslmode: 'verify-full' }, /self.signed certificate/],
  ])('refuses %j', async (options, message) => {
    expect((await failureOf(read(options))).message).toMatch(message);
  });

  test('passwords show in no plan and no error', async () => {
    const password = url.replace(/.*password=/, '');
    const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
    await read({ dbtable: 'users', password }).explain('extended');
    await spark.sql(`CREATE TABLE linked USING jdbc OPTIONS (url '${url}', dbtable 'users')`);
    const described = await spark.sql('DESCRIBE EXTENDED linked').collectStrings();
    const refused = await failureOf(read({ url: `${url}-wrong`, dbtable: 'users' }));
    expect(refused.condition).toBe('FAILED_JDBC.CONNECTION');
    const shown = [log.mock.calls, described, refused.stack, refused.cause].join();
    expect(shown).toContain('users in postgresql://127.0.0.1');
    expect(shown).not.toContain(password);
  });

  test("the environment's password is never sent", async () => {
    const [withoutPassword, password] = url.split('&password=');
    vi.stubEnv('PGPASSWORD', password);
    const failure = await failureOf(read({ url: withoutPassword, dbtable: 'users' }));
    expect(failure.message).toContain('asks for a password');
  });

  test('a confined session reaches only the databases that it lists', async () => {
    const database = url.replace(/^jdbc:|\?.*/g, '');
    const confined = (allowed: string) =>
      read({ dbtable: 'users' }, sessionWith({ 'kindling.allowedPaths': allowed }));
    expect(await confined(database).count()).toBe(1);
    for (const allowed of ['', `${database}2`, database.slice(0, -1)]) {
      expect((await failureOf(confined(allowed))).condition).toBe('FORBIDDEN_OPERATION');
    }
  });
});
