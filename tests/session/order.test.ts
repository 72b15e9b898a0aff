import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DataFrame, functions as F } from '../../src/index.js';
import { folderOf } from '../sources/reading.js';
import { conditionOf, failureOf, newSession, SALES, valuesOf } from './support.js';

describe('awaiting a DataFrame', () => {
  test('gives a plain one', async () => {
    const spark = newSession();
    spark.range(2).createOrReplaceTempView('v');
    for (const frame of [spark.sql('SELECT 1'), spark.table('v'), spark.read.csv(SALES)]) {
      const plain = await frame;
      expect(plain).toBeInstanceOf(DataFrame);
      expect('then' in plain).toBe(false);
      expect(await plain.count()).toBe(await frame.count());
    }
  });

  test('analyzes a query, and does not run it', async () => {
    const spark = newSession();
    expect(await conditionOf(spark.table('nothing'))).toBe('TABLE_OR_VIEW_NOT_FOUND');
    expect(await conditionOf(spark.read.csv('nothing.csv'))).toBe('PATH_NOT_FOUND');
    expect(await spark.sql('SELECT').catch(({ sqlState }) => sqlState)).toBe('42601');
    const frame = await spark.sql("SELECT raise_error('late')");
    expect(await conditionOf(frame.collect())).toBe('USER_RAISED_EXCEPTION');
  });
});

describe('commands', () => {
  test('take effect in call order, awaited or not, and run once', async () => {
    const spark = newSession();
    spark.sql('CREATE TABLE t (n INT)');
    const insert = spark.sql('INSERT INTO t VALUES (1)');
    const before = spark.table('t').count();
    spark.sql('INSERT INTO t SELECT n + 1 FROM t');
    await Promise.all([insert, insert, insert.collect()]);
    expect(await before).toBe(1);
    expect(await valuesOf(spark.table('t'))).toEqual([1, 2]);
  });

  test('wait for a registration that reads files', async () => {
    const spark = newSession();
    spark.read.csv(SALES, { header: true, inferSchema: true }).createOrReplaceTempView('sales');
    spark.sql('CREATE TABLE total AS SELECT sum(qty) n FROM sales');
    spark.sql('DROP VIEW sales');
    expect(await valuesOf(spark.table('total'))).toEqual([15]);
  });

  test('may be issued while a stream is read, which does not see them', async () => {
    const spark = newSession({ 'kindling.batchSize': 1 });
    spark.sql('CREATE TABLE t AS SELECT id FROM range(3)');
    for await (const { id } of spark.table('t'))
      await spark.sql('INSERT INTO t SELECT ? + 3', [id]);
    expect(await valuesOf(spark.table('t'))).toEqual([0, 1, 2, 3, 4, 5]);
  });
});

describe('names', () => {
  test('a view can be replaced by a query over it, and earlier DataFrames keep the old one', async () => {
    const spark = newSession();
    spark.sql('SELECT 1 n').createOrReplaceTempView('v');
    const [table, query] = [spark.table('v'), spark.sql('SELECT (SELECT n FROM v) n')];
    spark.sql('SELECT n + 1 n FROM v').createOrReplaceTempView('v');
    spark.table('v').selectExpr('n * 10 n').createOrReplaceTempView('v');
    const all = table.union(query).union(spark.table('v'));
    spark.sql('DROP VIEW v');
    expect(await valuesOf(all)).toEqual([1, 1, 20]);
  });

  test('SQL in a later transformation sees the names of its own moment', async () => {
    const spark = newSession();
    const numbers = spark.range(5);
    spark.sql('SELECT 3 n').createOrReplaceTempView('v');
    const found = numbers.filter('id IN (SELECT n FROM v)');
    spark.sql('SELECT 4 n').createOrReplaceTempView('v');
    expect(await valuesOf(found)).toEqual([3]);
  });

  test('a DataFrame does not see a view that came after it', async () => {
    const spark = newSession();
    const early = spark.table('v');
    spark.range(1).createTempView('v');
    expect(await conditionOf(early.collect())).toBe('TABLE_OR_VIEW_NOT_FOUND');
    const again = spark.range(1).createTempView('v');
    expect(await conditionOf(again)).toBe('TEMP_TABLE_OR_VIEW_ALREADY_EXISTS');
  });

  test('a CTE does not capture the names inside a registered DataFrame', async () => {
    const spark = newSession();
    spark.sql('SELECT 1 n').createOrReplaceTempView('v');
    spark.table('v').createOrReplaceTempView('w');
    expect(await valuesOf(spark.sql('WITH v AS (SELECT 2 n) SELECT * FROM w'))).toEqual([1]);
  });

  test('a DataFrame keeps its parameters, functions and settings, and sees new rows', async () => {
    const spark = newSession();
    spark.udf.register('f', () => 'old');
    spark.sql('CREATE TABLE t (s STRING)');
    spark.sql('SELECT f(), CAST(s AS INT), :p p FROM t', { p: 1 }).createOrReplaceTempView('v');
    spark.udf.register('f', () => 'new');
    spark.conf.set('spark.sql.ansi.enabled', true);
    spark.sql("INSERT INTO t VALUES ('x')");
    const rows = await valuesOf(spark.sql('SELECT *, f(), :p FROM v', { p: 2 }));
    expect(rows).toEqual(['old', null, 1, 'new', 2]);
  });

  test('a long chain of transformations or of views works', { timeout: 30_000 }, async () => {
    const spark = newSession({ 'kindling.validatePlans': false });
    let frame = spark.range(1);
    frame.createOrReplaceTempView('v');
    for (let step = 0; step < 300; step++) {
      frame = frame.withColumn('id', F.col('id').plus(1));
      if (step < 100) spark.sql('SELECT id + 1 id FROM v').createOrReplaceTempView('v');
    }
    expect(await valuesOf(frame.union(spark.table('v')))).toEqual([300, 100]);
  });
});

describe('the failure of a command that nobody awaited', () => {
  test('is raised by the next action, once, with its own SQL', async () => {
    const spark = newSession();
    spark.sql('DROP TABLE first');
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect((await failureOf(spark.range(1).count())).message).toContain('DROP TABLE first');
    expect(await spark.range(1).count()).toBe(1);
  });

  test('comes before the failures that it causes', async () => {
    const spark = newSession();
    spark.read.csv('nothing.csv').createOrReplaceTempView('v');
    expect(await conditionOf(spark.table('v').count())).toBe('PATH_NOT_FOUND');
    expect(await conditionOf(spark.table('v').count())).toBe('TABLE_OR_VIEW_NOT_FOUND');
  });

  test('is raised by stop', async () => {
    const spark = newSession();
    spark.sql('SET spark.sql.ansi.enabled = perhaps');
    expect(await conditionOf(spark.stop())).toBe('INVALID_CONF_VALUE.TYPE_MISMATCH');
  });

  test('goes to the one who does await it, and to nobody else', async () => {
    const spark = newSession();
    const command = spark.sql('DROP TABLE nothing');
    const outcomes = await Promise.allSettled([spark.sql('SELECT 1'), command]);
    expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
    expect(await conditionOf(command)).toBe('TABLE_OR_VIEW_NOT_FOUND');
    expect(await spark.range(1).count()).toBe(1);
  });

  test.each([
    ['DROP TABLE', (spark) => spark.sql('DROP TABLE source')],
    [
      'an INSERT whose output is collected',
      (spark) => spark.sql('INSERT INTO source VALUES (9)').collect(),
    ],
    ['a writer', (spark) => spark.range(1).write.mode('overwrite').saveAsTable('source')],
    ['a view', (spark) => spark.range(1).createOrReplaceTempView('source')],
    [
      'a command that nobody awaits either',
      (spark) => (spark.sql('DROP TABLE source'), spark.range(1).count()),
    ],
  ])('holds back %s', async (_, next) => {
    const spark = newSession();
    await spark.sql('CREATE TABLE source AS SELECT id FROM range(5)');
    spark.sql('CREATE TABLE backup AS SELECT idd FROM source');
    expect((await failureOf(next(spark))).message).toContain('idd');
    expect(await spark.table('source').count()).toBe(5);
  });

  test('is not raised by a statement that has run', async () => {
    const spark = newSession();
    const earlier = spark.sql('CREATE TABLE t (n INT)');
    spark.sql('DROP TABLE nothing');
    await earlier;
    await spark.sql('SET spark.sql.ansi.enabled = true');
    expect(await conditionOf(spark.table('t').count())).toBe('TABLE_OR_VIEW_NOT_FOUND');
    expect(await spark.table('t').count()).toBe(0);
  });

  test('is not that of a query that nobody uses', async () => {
    const spark = newSession();
    spark.sql('SELECT nothing');
    spark.range(1).filter('id >');
    expect(await spark.range(1).count()).toBe(1);
  });
});

test('a statement that fails halfway has changed nothing', async () => {
  const spark = newSession();
  await spark.sql('CREATE TABLE t (n BIGINT)');
  const both = "FROM range(3) INSERT INTO t SELECT id INSERT INTO t SELECT raise_error('no')";
  expect(await conditionOf(spark.sql(both))).toBe('USER_RAISED_EXCEPTION');
  expect(await conditionOf(spark.sql("CACHE TABLE c AS SELECT raise_error('no')"))).toBe(
    'USER_RAISED_EXCEPTION',
  );
  expect([await spark.table('t').count(), await spark.catalog.tableExists('c')]).toEqual([
    0,
    false,
  ]);
});

describe('a read that stalls', () => {
  /** A server that answers once it is told to. */
  async function slowFile() {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    const server = createServer(async (_, response) => {
      await released;
      response.writeHead(200, { 'content-length': 2 }).end('1\n');
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => (server.closeAllConnections(), void server.close()));
    return { url: `http://127.0.0.1:${server.address().port}/a.csv`, release };
  }

  test('holds up no query, command or write, and keeps the rows of its own moment', async () => {
    const [spark, { url, release }] = [newSession(), await slowFile()];
    await spark.sql('CREATE TABLE t AS SELECT 1 AS n');
    const slow = spark.read.csv(url).localCheckpoint().crossJoin(spark.table('t')).count();
    await spark.sql('INSERT INTO t VALUES (2)');
    spark.range(3).createOrReplaceTempView('v');
    expect(await spark.table('v').count()).toBe(3);
    expect(await spark.newSession().table('t').count()).toBe(2);
    release();
    expect(await slow).toBe(1);
  });

  test('holds up no write to a folder', async () => {
    const [spark, { url, release }] = [newSession(), await slowFile()];
    const slow = spark.read.csv(url).count();
    await spark.range(2).write.csv(join(folderOf(), 'out'));
    release();
    expect(await slow).toBe(1);
  });

  test('holds up no sibling when it is registered as a view', async () => {
    const [spark, { url, release }] = [newSession(), await slowFile()];
    spark.read.csv(url).createOrReplaceTempView('v');
    expect(await spark.newSession().range(2).count()).toBe(2);
    release();
    expect(await spark.table('v').count()).toBe(1);
  });

  test('ends with its signal', async () => {
    const { url } = await slowFile();
    const rows = newSession()
      .read.csv(url)
      .collect({ signal: AbortSignal.timeout(50) });
    expect(await conditionOf(rows)).toBe('OPERATION_CANCELED');
  });
});

test('a query does not list the files of a write that was called after it', async () => {
  const [spark, path] = [newSession(), join(folderOf(), 'out')];
  await spark.range(2).write.parquet(path);
  const before = spark.read.parquet(path).count();
  await spark.range(5).write.mode('append').parquet(path);
  expect(await before).toBe(2);
});

test("a command's output is not cancelled once the command has run", async () => {
  const spark = newSession();
  const options = { signal: AbortSignal.abort() };
  expect(await spark.sql('CREATE TABLE t AS SELECT 1 AS n').collect(options)).toEqual([]);
  expect(await conditionOf(spark.table('t').collect(options))).toBe('OPERATION_CANCELED');
});
