import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  cpSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { splitStatements } from '../../src/parser/split.js';
import { conditionOf, failureOf, newSession } from '../session/support.js';
import { linesOf, newFolder } from './support.js';

const DATA = 'tests/commands/data';

const sessionIn = (folder) => newSession({ 'spark.sql.warehouse.dir': folder });
const namesIn = (folder, part) => readdirSync(join(folder, '_kindling', part));

async function expectShop(spark) {
  expect(await linesOf(spark, 'SELECT * FROM shop.totals')).toEqual(['north 30', 'south NULL']);
  spark.sql('USE shop');
  expect(await linesOf(spark, "SELECT * FROM sold_at('north')")).toEqual(['1', '2']);
  expect(await linesOf(spark, 'SHOW PARTITIONS shop.sales')).toEqual(
    ['01', '02', '03'].map((day) => `day=2024-01-${day}`),
  );
  expect(await linesOf(spark, 'SELECT * FROM shop.kinds')).toEqual([
    'true 1 2 9223372036854775807 1.5 NaN 12345678901234567890.12 A 1000-01-01 ' +
      '2024-01-01 00:00:00.000001 9999-12-31 23:59:59 1-2 0 03:00:00.000000000 ' +
      '[1,null] {"k":{"a b":1}}',
  ]);
  expect(await conditionOf(spark.sql('SELECT * FROM shop.strict').collect())).toBe(
    'DIVIDE_BY_ZERO',
  );
  expect(await linesOf(spark, 'SHOW CREATE TABLE shop.sales')).toEqual([
    "CREATE TABLE spark_catalog.shop.sales (\n  store VARCHAR(8) COMMENT 'where',\n" +
      '  qty INT DEFAULT 1,\n  day DATE)\nUSING parquet\nPARTITIONED BY (day)\n' +
      "CLUSTERED BY (store)\nINTO 2 BUCKETS\nTBLPROPERTIES (\n  'k' = 'v')\n",
  ]);
  spark.sql("INSERT INTO shop.sales (store, day) VALUES ('south', DATE '2024-01-03')");
  expect(await linesOf(spark, "SELECT * FROM sold_at('south')")).toEqual(['1', 'NULL']);
}

test('permanent objects survive a restart, and temporary ones do not', async () => {
  const folder = newFolder();
  const first = sessionIn(folder);
  for (const sql of splitStatements(readFileSync(`${DATA}/warehouse.sql`, 'utf8'))) first.sql(sql);
  first.sql('CREATE GLOBAL TEMP VIEW brief AS SELECT 1');
  await first.stop();
  const second = sessionIn(folder);
  await expectShop(second);
  expect(await linesOf(second, 'SHOW VIEWS IN global_temp')).toEqual([]);
});

test('a warehouse of version 1 opens', async () => {
  const folder = newFolder();
  cpSync(`${DATA}/warehouse-1`, folder, { recursive: true });
  await expectShop(sessionIn(folder));
});

test.each([
  ['{"format":"kindling-warehouse","version":3}', 'INVALID_LOG_VERSION', 'version 3'],
  ['{"format":"kindling-wareh', 'MALFORMED_LOG_FILE', '000000000002.json'],
])('the commit %s is refused', async (text, condition, named) => {
  const folder = newFolder();
  await sessionIn(folder).sql('CREATE DATABASE d');
  writeFileSync(join(folder, '_kindling/commits/000000000002.json'), text);
  const failure = await failureOf(sessionIn(folder).sql('DROP DATABASE d'));
  expect(failure).toMatchObject({ condition, message: expect.stringContaining(named) });
  expect(namesIn(folder, 'commits')).toHaveLength(2);
});

test('queries and temporary objects write nothing', async () => {
  const folder = newFolder();
  const spark = sessionIn(folder);
  spark.sql('CREATE TEMP VIEW v AS SELECT 1');
  expect(await linesOf(spark, 'SELECT * FROM v')).toEqual(['1']);
  expect(readdirSync(folder)).toEqual([]);
});

test('a statement that fails half way changes nothing', async () => {
  const spark = sessionIn(newFolder());
  spark.sql('CREATE TABLE t AS SELECT 1 AS a');
  const twice = "FROM t INSERT INTO t SELECT 2 INSERT INTO t SELECT int(raise_error('no'))";
  expect(await conditionOf(spark.sql(twice))).toBe('USER_RAISED_EXCEPTION');
  expect(await linesOf(spark, 'SELECT * FROM t')).toEqual(['1']);
});

test('a view that holds a parameter is not stored', async () => {
  const spark = sessionIn(newFolder());
  const create = spark.sql('CREATE VIEW v AS SELECT :n AS a', { n: 1 });
  expect(await conditionOf(create)).toBe('NOT_IMPLEMENTED');
  expect(await linesOf(spark, 'SHOW VIEWS')).toEqual([]);
});

test('replacing a partition keeps the others', async () => {
  const folder = newFolder();
  const spark = sessionIn(folder);
  spark.sql('CREATE TABLE t (a INT, p INT) PARTITIONED BY (p)');
  for (const rows of ['(1, 1), (2, 2)', '(3, 1)', '(4, 3)'])
    spark.sql(`INSERT INTO t VALUES ${rows}`);
  spark.sql('INSERT OVERWRITE t PARTITION (p = 1) SELECT sum(a) FROM t');
  spark.sql('SET spark.sql.sources.partitionOverwriteMode = DYNAMIC');
  spark.sql('INSERT OVERWRITE t VALUES (5, 3), (6, NULL)');
  await spark.sql('ALTER TABLE t ADD COLUMN b INT DEFAULT 0');
  const rows = await linesOf(sessionIn(folder), 'SELECT * FROM t');
  expect(rows).toEqual(['10 0 1', '2 0 2', '5 0 3', '6 0 NULL']);
});

test('old commits go, with the files that only they name', async () => {
  const folder = newFolder();
  const spark = sessionIn(folder);
  spark.sql('CREATE TABLE kept AS SELECT 1 AS a');
  spark.sql('CREATE TABLE t AS SELECT 1 AS a');
  await spark.sql('INSERT OVERWRITE t VALUES (2)');
  for (const name of namesIn(folder, 'commits'))
    utimesSync(join(folder, '_kindling/commits', name), 1, 1);
  await sessionIn(folder).sql('CREATE DATABASE d');
  expect(namesIn(folder, 'commits')).toEqual(['000000000003.json', '000000000004.json']);
  expect(namesIn(folder, 'data')).toHaveLength(2);
  expect(await linesOf(spark, 'SELECT * FROM kept, t')).toEqual(['1 2']);
});

test('a large catalog logs its changes alone, and opens whole after a clean-up', async () => {
  const folder = newFolder();
  const [writer, follower] = [sessionIn(folder), sessionIn(folder)];
  for (let n = 0; n < 200; n++) writer.sql(`CREATE TABLE t${n} (a INT)`);
  await writer.sql('INSERT INTO t0 VALUES (1)');
  expect(await follower.table('t0').count()).toBe(1);
  writer.sql('ALTER TABLE t0 RENAME TO first');
  writer.sql('DROP TABLE t1');
  await writer.sql('INSERT OVERWRITE first VALUES (2)');

  const paths = namesIn(folder, 'commits').map((name) => join(folder, '_kindling/commits', name));
  const large = paths.slice(-100).filter((path) => statSync(path).size > 2000);
  expect(large.length).toBeLessThan(5);
  for (const path of paths) utimesSync(path, 1, 1);
  await sessionIn(folder).sql('DROP TABLE t2');
  expect(namesIn(folder, 'commits').length).toBeLessThan(60);
  expect(namesIn(folder, 'data')).toHaveLength(1);
  for (const spark of [writer, follower, sessionIn(folder)]) {
    expect(await spark.sql('SHOW TABLES').count()).toBe(198);
    expect(await linesOf(spark, 'SELECT * FROM first')).toEqual(['2']);
  }
});

test.each([
  [0o755, 0o700],
  [0o2775, 0o2770],
])('commits under a folder of mode %o are kept in one of mode %o', async (given, kept) => {
  const folder = newFolder();
  const commits = join(folder, '_kindling/commits');
  cpSync(`${DATA}/warehouse-1`, folder, { recursive: true });
  chmodSync(commits, given);
  await sessionIn(folder).sql("CREATE TABLE t (a INT) TBLPROPERTIES ('api.token' = 'hush')");
  expect(statSync(commits).mode & 0o7777).toBe(kept);
  expect(statSync(join(commits, namesIn(folder, 'commits').at(-1))).mode & ~kept & 0o777).toBe(0);
});

describe('sessions at once', () => {
  const inEach = (folder, statement) =>
    Promise.allSettled([0, 1, 2, 3].map((n) => sessionIn(folder).sql(statement(n))));

  test('lose no update', async () => {
    const folder = newFolder();
    await sessionIn(folder).sql('CREATE TABLE t AS SELECT 0 AS n');
    await inEach(folder, () => 'INSERT OVERWRITE t SELECT n + 1 FROM t');
    expect(await linesOf(sessionIn(folder), 'SELECT n FROM t')).toEqual(['4']);
  });

  test('append what they read in some serial order', async () => {
    const folder = newFolder();
    await sessionIn(folder).sql('CREATE TABLE t AS SELECT 0 AS n');
    await inEach(folder, () => 'INSERT INTO t SELECT max(n) + 1 FROM t');
    expect(await linesOf(sessionIn(folder), 'SELECT n FROM t ORDER BY n')).toEqual([...'01234']);
  });

  test('create a table once', async () => {
    const folder = newFolder();
    const outcomes = await inEach(folder, (n) => `CREATE TABLE t AS SELECT ${n} AS n`);
    const winner = outcomes.findIndex(({ status }) => status === 'fulfilled');
    expect(outcomes.flatMap((outcome) => outcome.reason?.condition ?? [])).toEqual(
      Array(3).fill('TABLE_OR_VIEW_ALREADY_EXISTS'),
    );
    expect(await linesOf(sessionIn(folder), 'SELECT n FROM t')).toEqual([String(winner)]);
  });
});

test('processes that append at once, and are killed, keep all that they were told is stored', async () => {
  const [folder, bundle] = [newFolder(), resolve('.scratch/warehouse-test')];
  execFileSync(process.execPath, ['scripts/build.mjs', bundle]);
  await sessionIn(folder).sql('CREATE TABLE t (writer INT, n INT)');
  const program = `
    const [library, folder, writer] = process.argv.slice(1);
    const { SparkSession } = await import(library);
    const spark = SparkSession.builder().config('spark.sql.warehouse.dir', folder).create();
    for (let n = 0; ; n++) {
      await spark.sql('INSERT INTO t SELECT ?, ? FROM range(10)', [Number(writer), n]);
      process.stdout.write('.');
    }`;
  const library = pathToFileURL(join(bundle, 'index.js')).href;
  const counts = await Promise.all(
    [0, 1, 2].map(async (writer) => {
      const options = ['--input-type=module', '-e', program, library, folder, String(writer)];
      const child = spawn(process.execPath, options, { stdio: ['ignore', 'pipe', 'inherit'] });
      let count = 0;
      child.stdout.on('data', (dots) => {
        count += dots.length;
        if (count >= 20) setTimeout(() => child.kill('SIGKILL'), Math.random() * 20);
      });
      await once(child, 'close');
      return count;
    }),
  );
  const stored = await sessionIn(folder)
    .sql('SELECT count(*), count(DISTINCT n), max(n) + 1 FROM t GROUP BY writer ORDER BY writer')
    .collectArrays();
  expect(stored).toHaveLength(3);
  for (const [writer, [rowCount, insertCount, next]] of stored.entries()) {
    expect(counts[writer]).toBeGreaterThanOrEqual(20);
    expect([rowCount, next]).toEqual([insertCount * 10, insertCount]);
    expect([counts[writer], counts[writer] + 1]).toContain(insertCount);
  }
});
