import { expect, test } from 'vitest';
import { functions as F } from '../../src/index.js';
import { conditionOf, newSession, printedBy, valuesOf } from '../session/support.js';

const spark = newSession({ 'kindling.validatePlans': false });
const start = () => spark.range(2).selectExpr('int(id) AS n');

test('a view is replaced by a query over itself 1,000 times, in SQL and by DataFrames', async () => {
  const first = start();
  first.createOrReplaceTempView('v');
  for (let round = 0; round < 1000; round++) {
    const next =
      round % 2 === 0
        ? await spark.sql('WITH t AS (SELECT * FROM v) SELECT n + 1 AS n FROM t')
        : spark.table('v').withColumn('n', F.col('n').plus(1));
    next.createOrReplaceTempView('v');
  }
  expect(await valuesOf(spark.table('v'))).toEqual([1000, 1001]);
  expect(await conditionOf(spark.sql('SELECT m FROM v'))).toBe('UNRESOLVED_COLUMN.WITH_SUGGESTION');
});

test("a DataFrame's column is found through hundreds of views", async () => {
  const first = start();
  first.createOrReplaceTempView('w');
  for (let round = 0; round < 200; round++)
    spark.sql('SELECT * FROM w').createOrReplaceTempView('w');
  const picked = spark.table('w').select(first.col('n'));
  expect([await picked.columns(), await valuesOf(picked)]).toEqual([['n'], [0, 1]]);
});

test('a chain of 3,000 steps can be explained', async () => {
  let chain = start();
  for (let round = 0; round < 3000; round++) chain = chain.selectExpr('n + 1 AS n');
  const [, parsed] = (await printedBy(() => chain.explain('extended'))).split(/^== .*\n/m);
  expect(parsed.match(/Select /g)).toHaveLength(3001);
});

test('1,000 CTEs each read the one before', async () => {
  const tables = Array.from(
    { length: 1000 },
    (_, at) => `t${at + 1} AS (SELECT n + 1 AS n FROM t${at})`,
  );
  const query = `WITH t0 AS (SELECT 0 AS n), ${tables.join()} SELECT * FROM t1000`;
  expect(await valuesOf(spark.sql(query))).toEqual([1000]);
});

test('a DataFrame is the right side of a join in each of 300 rounds', async () => {
  let frame = start();
  for (let round = 0; round < 300; round++) frame = start().join(frame, 'n');
  expect(await valuesOf(frame.sort('n'))).toEqual([0, 1]);
});

test('a chain of 3,000 steps is the right side of a join, or a subquery', async () => {
  let chain = start();
  for (let round = 0; round < 3000; round++) chain = chain.selectExpr('n + 1 AS n');
  const all = spark.range(3001).selectExpr('int(id) AS n');
  expect(await valuesOf(all.join(chain, 'n'))).toEqual([3000]);
  expect(await valuesOf(all.filter(F.col('n').isin(chain)))).toEqual([3000]);
});
