import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { conditionOf, newSession, registerTick, valuesOf } from './support.js';

test('rows are computed by the first action, for all that is built on them, until unpersist', async () => {
  const spark = newSession();
  const ticks = registerTick(spark);
  const frame = spark.sql('SELECT tick(id) n FROM range(3)').cache();
  await frame.createOrReplaceTempView('v');
  await frame.schema();
  expect(ticks.calls).toBe(0);
  expect(await Promise.all([frame.count(), frame.filter('n > 0').count()])).toEqual([3, 2]);
  expect(await valuesOf(spark.sql('SELECT sum(a.n * b.n) FROM v a, v b'))).toEqual([9]);
  expect(await frame.join(frame, 'n').count()).toBe(3);
  expect(ticks.calls).toBe(3);
  await frame.unpersist().collect();
  expect(ticks.calls).toBe(6);
});

test('CACHE TABLE fills at once, unless it is LAZY', async () => {
  const spark = newSession();
  const ticks = registerTick(spark);
  await spark.sql('CACHE TABLE a AS SELECT tick(id) n FROM range(2)');
  await spark.sql('CACHE LAZY TABLE b AS SELECT tick(id) n FROM range(5)');
  await spark.table('a').collect();
  expect(ticks.calls).toBe(2);
  await spark.sql('SELECT * FROM b, b c').collect();
  expect(ticks.calls).toBe(7);
  spark.sql('UNCACHE TABLE a');
  await spark.table('a').collect();
  expect(ticks.calls).toBe(9);
});

test('a DataFrame and the view of it have one cache', async () => {
  const spark = newSession();
  const ticks = registerTick(spark);
  const frame = spark.sql('SELECT tick(1) n');
  frame.createOrReplaceTempView('v');
  spark.sql('CACHE TABLE v');
  await frame.collect();
  expect(ticks.calls).toBe(1);
  await frame.unpersist().collect();
  frame.cache();
  spark.sql('UNCACHE TABLE v');
  await frame.union(frame).collect();
  expect(ticks.calls).toBe(4);
});

test('a change to a table is seen, and a failed fill is tried again', async () => {
  const spark = newSession({ 'spark.sql.ansi.enabled': true });
  spark.sql('CREATE TABLE t AS SELECT 0 n');
  const frame = spark.sql('SELECT 6 / n FROM t').cache();
  expect(await conditionOf(frame.collect())).toBe('DIVIDE_BY_ZERO');
  spark.sql('INSERT OVERWRITE t VALUES (2)');
  expect(await valuesOf(frame)).toEqual([3]);
  spark.sql('INSERT INTO t VALUES (3)');
  expect(await valuesOf(frame)).toEqual([3, 2]);
});

test('a cached file is not read again', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'cache-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'a.csv');
  writeFileSync(path, 'x\ny\n');
  const frame = newSession().read.csv(path).cache();
  await frame.count();
  rmSync(path);
  expect(await valuesOf(frame)).toEqual(['x', 'y']);
});
