import { expect, test } from 'vitest';
import { Decimal } from '../../src/index.js';
import { conditionOf, failureOf, newSession, SALES, valuesOf } from './support.js';

const spark = newSession();
const of = (elements) => spark.sparkContext.parallelize(elements);

test('counts words', async () => {
  const counts = of(['b a', '', 'b'])
    .flatMap((line) => line.split(' '))
    .filter((word) => word)
    .map((word) => [word, 1])
    .reduceByKey((a, b) => a + b);
  expect(await counts.sortByKey().collect()).toEqual([
    ['a', 1],
    ['b', 2],
  ]);
  expect([await counts.count(), await counts.values().reduce(Math.max)]).toEqual([2, 2]);
});

test('computes nothing before an action, and no more than take needs', async () => {
  let calls = 0;
  const mapped = of([1, 2, 3, 4]).map((n) => (calls++, n));
  expect(calls).toBe(0);
  expect([await mapped.take(2), calls]).toEqual([[1, 2], 2]);
  expect(
    await spark
      .range(1e12)
      .rdd.map((row) => row.id)
      .take(2),
  ).toEqual([0, 1]);
});

test('keys are equal by what they hold', async () => {
  const keys = [
    [1, 'a'],
    [1n, 'a'],
    ['1', 'a'],
    { x: 1, y: 2 },
    { y: 2, x: 1 },
    new Decimal('10.0'),
    10,
    null,
  ];
  const groups = of(keys.map((key, index) => [key, index])).groupByKey();
  expect(await groups.values().collect()).toEqual([[0, 1], [2], [3, 4], [5, 6], [7]]);
  expect(
    await of([2, 1])
      .union(of([2]))
      .distinct()
      .collect(),
  ).toEqual([2, 1]);
  expect(
    await of([1, 2, 3])
      .groupBy((n) => n % 2)
      .collect(),
  ).toEqual([
    [1, [1, 3]],
    [0, [2]],
  ]);
});

test('sorts numbers as numbers, to the last digit', async () => {
  const big = 2n ** 60n;
  const sorted = of([10, big, null, 9, big + 1n]).sortBy((n) => n, false);
  expect(await sorted.collect()).toEqual([big + 1n, big, 10, 9, null]);
  expect(
    await conditionOf(
      of([1, 'a'])
        .sortBy((n) => n)
        .collect(),
    ),
  ).toBe('INVALID_ARGUMENT');
});

test('goes from a DataFrame and back, also inside a command', async () => {
  const pairs = spark
    .range(4)
    .selectExpr('id % 2 AS k', 'id')
    .rdd.reduceByKey((a, b) => a + b);
  expect(await pairs.toDF(['k', 'n']).collect()).toEqual([
    { k: 0, n: 2 },
    { k: 1, n: 4 },
  ]);
  spark.createDataFrame(pairs, 'k int, n int').createOrReplaceTempView('pairs');
  spark.sql('CREATE TABLE kept AS SELECT a.n + b.n AS n FROM pairs a JOIN pairs b USING (k)');
  expect(await valuesOf(spark.table('kept').orderBy('n'))).toEqual([4, 8]);
});

test('with a schema, toDF is lazy and names the row that does not fit', async () => {
  let calls = 0;
  const frame = spark
    .range(10_000)
    .rdd.map(({ id }) => (calls++, [id === 9000 ? 'x' : id]))
    .toDF('n int');
  expect([await frame.columns(), calls]).toEqual([['n'], 0]);
  expect((await failureOf(frame.collect())).message).toContain('Row 9000, field `n`');
});

test('reads lines', async () => {
  expect(await spark.sparkContext.textFile(SALES).first()).toBe('store,day,qty');
});

test('mistakes', async () => {
  const opaque = [new (class Secret {})()];
  expect(await conditionOf(of(opaque).distinct().collect())).toBe('INVALID_ARGUMENT');
  expect(
    await conditionOf(
      of([1])
        .filter(async () => false)
        .collect(),
    ),
  ).toBe('FAILED_EXECUTE_UDF');
  expect(
    await conditionOf(
      of([1])
        .flatMap((n) => n)
        .collect(),
    ),
  ).toBe('FAILED_EXECUTE_UDF');
  expect(await conditionOf(of(['ab']).groupByKey().collect())).toBe('INVALID_ARGUMENT');
  expect(await conditionOf(of([]).reduce(Math.max))).toBe('INVALID_ARGUMENT');
  expect(await conditionOf(spark.table('missing').rdd.count())).toBe('TABLE_OR_VIEW_NOT_FOUND');
});
