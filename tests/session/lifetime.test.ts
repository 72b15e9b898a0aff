import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';
import { conditionOf, failureOf, newSession, SALES, valuesOf } from './support.js';

test('getOrCreate gives one session until it stops, and applies new settings to it', async () => {
  const first = SparkSession.builder().appName('one').master('local[*]').getOrCreate();
  expect(SparkSession.builder().config('my.key', 2).getOrCreate()).toBe(first);
  expect([first.conf.get('spark.app.name'), first.conf.get('my.key')]).toEqual(['one', '2']);
  expect(SparkSession.builder().create()).not.toBe(first);
  await first.stop();
  const second = SparkSession.builder().getOrCreate();
  expect(second.conf.get('my.key', 'unset')).toBe('unset');
  await second.stop();
});

test('sessions from one builder share no tables, views, functions or settings', async () => {
  const builder = SparkSession.builder();
  const [a, b] = [builder.create(), builder.create()];
  a.sql('CREATE TABLE t AS SELECT 1 n');
  a.sql('CREATE GLOBAL TEMP VIEW g AS SELECT 1 n');
  a.udf.register('mine', () => 'a');
  await a.sql('SET spark.sql.ansi.enabled = true');
  expect(await conditionOf(b.table('t'))).toBe('TABLE_OR_VIEW_NOT_FOUND');
  expect(await conditionOf(b.table('global_temp.g'))).toBe('TABLE_OR_VIEW_NOT_FOUND');
  expect(await conditionOf(b.sql('SELECT mine()'))).toBe('UNRESOLVED_ROUTINE');
  expect(await valuesOf(b.sql("SELECT CAST('x' AS INT)"))).toEqual([null]);
  expect(await conditionOf(() => a.range(1).union(b.range(1)))).toBe('INVALID_ARGUMENT');
});

test('stop lets earlier actions finish, refuses later ones, and can be repeated', async () => {
  const spark = newSession();
  const frame = spark.read.csv(SALES);
  const counting = frame.count();
  await spark.stop();
  expect(await counting).toBe(6);
  for (const late of [frame.count(), spark.sql('SELECT 1'), spark.sql('SET my.key = 1')]) {
    expect((await failureOf(late)).message).toContain('stopped');
  }
  await spark.stop();
});

test('a program exits without stop, even in the middle of a stream', { timeout: 60_000 }, () => {
  const program = `
    import { SparkSession } from './src/index.ts';
    const spark = SparkSession.builder().getOrCreate();
    const rows = spark.read.csv('${SALES}').cache()[Symbol.asyncIterator]();
    console.log((await rows.next()).value._c0);`;
  const flags = ['--import', 'tsx', '--input-type=module', '-e', program];
  expect(execFileSync(process.execPath, flags, { encoding: 'utf8', timeout: 50_000 })).toBe(
    'store\n',
  );
});
