import { expect, test } from 'vitest';
import { functions as F, SparkSession } from '../../src/index.js';
import { newSession, valuesOf } from './support.js';

test("a subquery is never resolved against another session's views", async () => {
  const [first, second] = [1, 2].map((x) => {
    const spark = SparkSession.builder().create();
    void spark.sql('SELECT :x AS x', { x }).createOrReplaceTempView('t');
    return spark;
  });
  const subquery = (await second.sql('SELECT x FROM t')).scalar();
  expect(await second.range(1).select(subquery).collectArrays()).toEqual([[2]]);
  await expect(first.range(1).select(subquery).collect()).rejects.toThrow('same session');
});

test('a transformation waits for a subquery whose DataFrame is slow to build', async () => {
  const spark = newSession();
  const largest = spark.range(3).localCheckpoint().agg(F.max('id')).scalar();
  expect(await valuesOf(spark.range(5).filter(F.col('id').gt(largest)))).toEqual([3, 4]);
});
