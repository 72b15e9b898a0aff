import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Decimal, functions as F, runSltFile, Window } from '../../src/index.js';
import { conditionOf, failureOf, printedBy, valuesOf } from '../session/support.js';
import { remoteSession, SERVER } from './support.js';

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'kindling-connect-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

describe.skipIf(!SERVER)('values', () => {
  const row = {
    flag: false,
    tiny: -128,
    big: -(2n ** 63n),
    single: 1.5,
    real: 5e-324,
    price: new Decimal('-12345678901234567890.10'),
    text: "\ufeffit's ${x} 😀",
    bytes: new Uint8Array([0, 255]),
    day: '1500-02-28',
    moment: new Date('1969-12-31T23:59:59.999Z'),
    wall: '2024-03-31T02:30:00',
    span: "INTERVAL '03' HOUR",
    list: [1, null],
    dict: new Map([['a', [2]]]),
    home: { city: 'Oslo', zip: null },
  };
  const schema = `flag BOOLEAN, tiny TINYINT, big BIGINT, single FLOAT, real DOUBLE,
    price DECIMAL(22,2), text STRING, bytes BINARY, day DATE, moment TIMESTAMP, wall TIMESTAMP_NTZ,
    span INTERVAL HOUR, list ARRAY<INT>, dict MAP<STRING, ARRAY<INT>>,
    home STRUCT<city: STRING, zip: INT>`;
  /** A `Date` and a `Map` come back with members of their own. */
  const plain = (value) =>
    value instanceof Date ? value.getTime() : value instanceof Map ? [...value] : value;

  test('of every type go there and back', async () => {
    const frame = remoteSession().createDataFrame([row, {}], schema).filter('true');
    const [found, nulls] = await frame.collectArrays();
    expect(found.map(plain)).toEqual(Object.values(row).map(plain));
    expect(nulls).toEqual(found.map(() => null));
    expect((await frame.dtypes())[11]).toEqual(['span', 'interval hour']);
  });

  test('are parameters, and never SQL', async () => {
    const spark = remoteSession();
    const given = [...Object.values(row), 0, '', null, NaN];
    const [found] = await spark.sql(`SELECT ${given.map(() => '?')}`, given).collectArrays();
    expect(found.map(plain)).toEqual(given.map(plain));
    expect(await valuesOf(spark.sql('SELECT :a + :b', { a: 1, b: F.length(F.lit('ab')) }))).toEqual(
      [3],
    );
  });

  test('that only SQL makes come back too', async () => {
    const sql = `SELECT parse_json('{"a":[1]}') AS v, make_interval(1, 2, 0, 3) AS v, NULL AS n`;
    expect(await remoteSession().sql(sql).collect()).toEqual([
      { v: { a: [1] }, v_1: '1 years 2 months 3 days', n: null },
    ]);
  });

  test.for(['zstd', 'lz4'])('come back when the server compresses them with %s', async (codec) => {
    const spark = remoteSession(SERVER, { 'spark.sql.execution.arrow.compression.codec': codec });
    const frame = spark.range(100).selectExpr('id', "repeat('x', 50) || id", 'array(id, NULL)');
    expect(await frame.collectArrays()).toEqual(
      Array.from({ length: 100 }, (_, id) => [id, 'x'.repeat(50) + id, [id, null]]),
    );
    expect(await valuesOf(frame.filter('false'))).toEqual([]);
    expect(await valuesOf(spark.sql("EXECUTE IMMEDIATE 'SELECT 7'"))).toEqual([7]);
    expect(await spark.catalog.currentDatabase()).toBe('default');
  });

  test('may be none, or have one name twice', async () => {
    const spark = remoteSession();
    expect(await spark.createDataFrame([], 'a INT').count()).toBe(0);
    const twice = spark.createDataFrame([[1, 'x']], 'a INT NOT NULL, a STRING').limit(1);
    expect((await twice.schema()).toDDL()).toBe('a INT NOT NULL,a STRING');
    expect(await valuesOf(twice)).toEqual([1, 'x']);
  });
});

describe.skipIf(!SERVER)('DataFrames', () => {
  test('are tables in a template', async () => {
    const spark = remoteSession();
    const ids = spark.range(5);
    expect(await valuesOf(spark.sql`SELECT id FROM ${ids} WHERE id > ${2}`)).toEqual([3, 4]);
  });

  test('send SQL expressions whole, and changed ones in parts', async () => {
    const frame = remoteSession().range(4);
    const filtered = F.expr('(1 + 1) * count(*) FILTER (WHERE id > (SELECT 1)) AS n');
    expect(await frame.select(filtered, filtered.plus(1).alias('m')).collect()).toEqual([
      { n: 4, m: 5 },
    ]);
    const running = F.expr('sum(id)').over(Window.orderBy('id'));
    expect(await valuesOf(frame.select(running))).toEqual([0, 1, 3, 6]);
  });

  test("take count('*') and computed values in a pivot", async () => {
    const pivot = remoteSession()
      .range(3)
      .groupBy()
      .pivot('id', [F.lit(1).plus(1)]);
    expect(await pivot.agg(F.count('*')).collect()).toEqual([{ 2: 1 }]);
  });

  test("find a column through a union only while it is the DataFrame's own", async () => {
    const ids = remoteSession().range(1);
    const through = (left) => left.union(left).select(ids.col('id'));
    expect(await valuesOf(through(ids.withColumn('one', F.lit(1))))).toEqual([0, 0]);
    const replaced = through(ids.withColumn('ID', F.lit(1)));
    expect(await conditionOf(replaced.collect())).toBe('CANNOT_RESOLVE_DATAFRAME_COLUMN');
  });

  test('may be long chains', async () => {
    let frame = remoteSession().range(1);
    for (let step = 0; step < 80; step++) frame = frame.withColumn('id', F.col('id').plus(1));
    const any = Array.from({ length: 300 }, (_, at) => F.col('id').eq(at));
    expect(await valuesOf(frame.filter(any.reduce((a, b) => a.or(b))))).toEqual([80]);
  });

  test('are partitioned as they ask', async () => {
    const frame = remoteSession().range(0, 6, 1, 2);
    const parts = (rows) => valuesOf(rows.select(F.expr('spark_partition_id()')));
    expect(await parts(frame)).toEqual([0, 0, 0, 1, 1, 1]);
    expect(await parts(frame.coalesce(1))).toEqual([0, 0, 0, 0, 0, 0]);
    expect(new Set(await parts(frame.repartition(3))).size).toBe(3);
    expect(await valuesOf(frame.sortWithinPartitions(F.desc('id')))).toEqual([2, 1, 0, 5, 4, 3]);
    const ranged = frame.repartitionByRange(2, F.desc('id'));
    expect(await valuesOf(ranged)).toEqual([3, 4, 5, 0, 1, 2]);
    const joined = frame.join(frame.hint('shuffle_hash'), 'id');
    expect(await printedBy(() => joined.explain())).toContain('ShuffledHashJoin');
  });

  test('cannot call JavaScript', async () => {
    const frame = remoteSession().range(1);
    for (const query of [
      frame.select(F.udf(String)('id')),
      frame.mapInArrow((all) => all, 'id LONG'),
    ]) {
      expect(await conditionOf(query.collect())).toBe('UNSUPPORTED_CONNECT_FEATURE.JAVASCRIPT');
    }
  });

  test('keep the views of the moment at which they were made', async () => {
    const spark = remoteSession();
    spark.sql('SELECT 1 AS n').createOrReplaceTempView('v');
    const first = spark.table('v');
    const second = spark.sql('SELECT n + 1 AS n FROM v');
    second.createOrReplaceTempView('v');
    const third = spark.range(1).selectExpr('(SELECT max(n) FROM v)');
    spark.sql('DROP VIEW v');
    expect(await Promise.all([first.select('v.n'), second, third].map(valuesOf))).toEqual([
      [1],
      [2],
      [2],
    ]);
    expect((await spark.catalog.listTables()).filter(({ isTemporary }) => isTemporary)).toEqual([]);
  });
});

describe.skipIf(!SERVER)('settings', () => {
  const BAD_CAST = "SELECT CAST('x' AS INT)";
  const ANSI = 'spark.sql.ansi.enabled';

  test("start from Kindling's defaults, and go back to them", async () => {
    const spark = remoteSession();
    expect(await valuesOf(spark.sql(BAD_CAST))).toEqual([null]);
    for (const reset of [() => spark.conf.unset(ANSI), () => void spark.sql('RESET')]) {
      spark.conf.set(ANSI, true);
      expect(await conditionOf(spark.sql(BAD_CAST).collect())).toBe('CAST_INVALID_INPUT');
      reset();
      expect(await valuesOf(spark.sql(BAD_CAST))).toEqual([null]);
    }
  });

  test('that SQL changes hold here too', async () => {
    const spark = remoteSession();
    const epoch = () => spark.sql('SELECT timestamp_seconds(0)').collectStrings();
    spark.sql("SET TIME ZONE 'Asia/Tokyo'");
    expect(spark.conf.get('spark.sql.session.timeZone')).toBe('Asia/Tokyo');
    expect(await epoch()).toEqual([['1970-01-01 09:00:00']]);
    spark.sql('SET TIME ZONE LOCAL');
    const local = Intl.DateTimeFormat().resolvedOptions().timeZone;
    expect(await valuesOf(spark.sql('SELECT current_timezone()'))).toEqual([local]);
    spark.sql("EXECUTE IMMEDIATE 'SET spark.sql.session.timeZone=+01:00'");
    expect(await epoch()).toEqual([['1970-01-01 01:00:00']]);
  });

  test('that the cluster refuses are undone, and fail the next action', async () => {
    const spark = remoteSession();
    spark.conf.set('spark.sql.adaptive.maxShuffledHashJoinLocalMapThreshold', 'many');
    expect(await conditionOf(spark.range(1).count())).toBe('INVALID_CONF_VALUE.TYPE_MISMATCH');
    expect(spark.conf.get('spark.sql.adaptive.maxShuffledHashJoinLocalMapThreshold', null)).toBe(
      null,
    );
  });
});

describe.skipIf(!SERVER)('a session', () => {
  test("raises Spark's errors", async () => {
    const spark = remoteSession();
    const error = await failureOf(spark.sql('SELECT * FROM absent'));
    expect([error.condition, error.sqlState]).toEqual(['TABLE_OR_VIEW_NOT_FOUND', '42P01']);
    expect(error.message).toMatch(/^\[TABLE_OR_VIEW_NOT_FOUND\] The .*`absent`/);
    expect(await conditionOf(spark.sql('SELEC 1'))).toBe('PARSE_SYNTAX_ERROR');
    const late = spark.range(2).select(F.expr("if(id = 1, raise_error('no'), id)"));
    expect(await conditionOf(late.collect())).toBe('USER_RAISED_EXCEPTION');
  });

  test.for([true, false])('keeps the names of a long error, with details: %s', async (enriches) => {
    const spark = remoteSession(SERVER, { 'spark.sql.connect.enrichError.enabled': enriches });
    const error = await failureOf(spark.sql("SELECT raise_error(repeat('é', 5000))").collect());
    expect([error.condition, error.sqlState]).toEqual(['USER_RAISED_EXCEPTION', 'P0001']);
    expect(error.message.includes('é'.repeat(5000))).toBe(enriches);
  });

  test("gives the cause of Spark's error", async () => {
    const path = join(newFolder(), 'bad.parquet');
    writeFileSync(path, 'no Parquet at all');
    const error = await failureOf(
      remoteSession().read.parquet(path, { schema: 'a INT' }).collect(),
    );
    expect(error.condition).toMatch(/^FAILED_READ_FILE/);
    expect(error.cause.message).toContain('is not a Parquet file');
  });

  test('writes and reads files', async () => {
    const [spark, path] = [remoteSession(), join(newFolder(), 'rows')];
    const rows = spark.createDataFrame([[1, 'a;b', 'x']], 'n INT, text STRING, part STRING');
    await rows.write.partitionBy('part').csv(path, { sep: ';' });
    expect(await conditionOf(rows.write.csv(path))).toBe('PATH_ALREADY_EXISTS');
    const read = spark.read.csv(path, { sep: ';', schema: 'n INT, `a b` STRING' });
    expect(await read.collect()).toEqual([{ n: 1, 'a b': 'a;b', part: 'x' }]);
    expect(await read.inputFiles()).toEqual([expect.stringContaining('/part=x/')]);
  });

  test('has a catalog, which its siblings share', async () => {
    const spark = remoteSession();
    const { catalog } = spark;
    spark.sql('DROP DATABASE IF EXISTS shop CASCADE');
    spark.sql('CREATE DATABASE shop');
    catalog.setCurrentDatabase('shop');
    await spark.range(2).write.bucketBy(1, 'id').sortBy('id').saveAsTable('ids');
    const before = spark.table('ids').count();
    await spark.range(1).write.insertInto('ids', { overwrite: true });
    await catalog.createTable('empty', { schema: 'a INT', description: 'Nothing' });

    const sibling = spark.newSession();
    expect([await before, await sibling.table('shop.ids').count()]).toEqual([2, 1]);
    expect(await sibling.catalog.currentDatabase()).toBe('default');
    await sibling.stop();
    expect(await catalog.listTables('shop', 'e*')).toEqual([
      {
        name: 'empty',
        catalog: 'spark_catalog',
        namespace: ['shop'],
        description: 'Nothing',
        tableType: 'MANAGED',
        isTemporary: false,
      },
    ]);
    expect(await catalog.listColumns('ids')).toMatchObject([
      { dataType: 'bigint', isBucket: true },
    ]);
    expect(await catalog.getFunction('abs')).toMatchObject({ name: 'abs', namespace: [] });
    spark.table('ids').cache();
    expect(await catalog.isCached('ids')).toBe(true);
    catalog.clearCache();
    expect([await catalog.isCached('ids'), await catalog.dropTempView('no')]).toEqual([
      false,
      false,
    ]);
    await spark.sql('DROP DATABASE shop CASCADE');
    expect(await catalog.databaseExists('shop')).toBe(false);
  });

  test('runs a sqllogictest file as `spark`', async () => {
    const path = join(newFolder(), 'one.slt');
    const record =
      "query T\nSELECT java_method('java.lang.Integer', 'toHexString', 255)\n----\nff\n";
    writeFileSync(path, `onlyif spark\n${record}\nonlyif kindling\n${record}`);
    expect(await runSltFile(path, { remote: SERVER })).toMatchObject({
      passed: 1,
      skipped: 1,
      failures: [],
    });
  });
});
