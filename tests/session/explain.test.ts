import { expect, test } from 'vitest';
import { conditionOf, newSession, printedBy, registerTick, valuesOf } from './support.js';

const QUERY = 'SELECT tick(id) n FROM range(3) WHERE id > 1000 + 234';
const headingsOf = (text) => text.match(/(?<=^== ).*(?= ==$)/gm);

test('extended shows four plans, and runs nothing', async () => {
  const spark = newSession();
  const ticks = registerTick(spark);
  const text = await printedBy(() => spark.sql(QUERY).cache().explain('extended'));
  expect(headingsOf(text)).toEqual([
    'Parsed Logical Plan',
    'Analyzed Logical Plan',
    'Optimized Logical Plan',
    'Physical Plan',
  ]);
  const [, parsed, analyzed, optimized, physical] = text.split(/^== .* ==\n/m);
  expect(analyzed).toMatch(/^n: bigint\n/);
  const folded = [parsed, analyzed, optimized, physical].map((plan) => / \(?1234\b/.test(plan));
  expect(folded).toEqual([false, false, true, true]);
  expect(ticks.calls).toBe(0);
});

test('EXPLAIN gives the same text as one row', async () => {
  const spark = newSession();
  registerTick(spark);
  const [{ plan }] = await spark.sql(`EXPLAIN ${QUERY}`).collect();
  expect(headingsOf(plan)).toEqual(['Physical Plan']);
  const withoutIds = (text) => text.replace(/#\d+/g, '').trim();
  expect(withoutIds(plan)).toBe(withoutIds(await printedBy(() => spark.sql(QUERY).explain())));
  const [extended] = await valuesOf(spark.sql(`EXPLAIN EXTENDED ${QUERY}`));
  expect(headingsOf(extended)).toHaveLength(4);
});

test("EXPLAIN gives the user's mistake as text, and raises what is not built", async () => {
  const spark = newSession();
  expect((await valuesOf(spark.sql('EXPLAIN SELECT nothing'))).join()).toContain(
    'UNRESOLVED_COLUMN',
  );
  expect(await conditionOf(spark.sql('EXPLAIN CODEGEN SELECT 1'))).toBe('NOT_IMPLEMENTED');
  expect(await conditionOf(spark.range(1).explain('cost'))).toBe('NOT_IMPLEMENTED');
});

test('EXPLAIN of a command does not run it', async () => {
  const spark = newSession();
  spark.sql('CREATE TABLE t (n INT)');
  for (const command of ['INSERT INTO t VALUES (1)', 'DROP TABLE t', 'SET my.key = 1']) {
    expect(await spark.sql(`EXPLAIN ${command}`).count()).toBe(1);
  }
  expect(await spark.table('t').count()).toBe(0);
  expect(spark.conf.get('my.key', 'unset')).toBe('unset');
});
