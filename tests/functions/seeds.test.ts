import { afterAll, expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';

const spark = SparkSession.builder().create();
afterAll(() => spark.stop());

const CALLS = [
  'rand()',
  'randn()',
  'uuid()',
  'randstr(9)',
  'uniform(0D, 1D)',
  'shuffle(sequence(1, 30))',
];

test.each(CALLS)('%s gives a DataFrame the same values at each action', async (call) => {
  const makers = [
    () => spark.sql(`SELECT ${call} FROM range(3)`),
    () => spark.range(3).selectExpr(call),
  ];
  for (const make of makers) {
    const frame = make();
    const first = await frame.collectStrings();
    expect(new Set(first.flat()).size).toBe(3);
    expect(await frame.limit(3).collectStrings()).toEqual(first);
    expect(await make().collectStrings()).not.toEqual(first);
  }
});

test('a drawn seed is not in the name, and each call has its own', async () => {
  const frame = spark.sql('SELECT rand(), uniform(0, 9), rand() = rand() AS same');
  const [row] = await frame.collect();
  expect(Object.keys(row)).toEqual(['rand()', 'uniform(0, 9)', 'same']);
  expect(row.same).toBe(false);
});

test('a view and a function draw anew for each query', async () => {
  await spark.sql('CREATE TEMP VIEW ids AS SELECT uuid() AS id');
  await spark.sql('CREATE TEMPORARY FUNCTION noise() RETURN rand()');
  for (const sql of ['SELECT * FROM ids', 'SELECT noise()']) {
    expect(await spark.sql(sql).collect()).not.toEqual(await spark.sql(sql).collect());
  }
});

test('the rounds of a recursion do not repeat their values', async () => {
  const rows = await spark
    .sql(
      `
    WITH RECURSIVE r(n, id) AS (SELECT 0, uuid() UNION ALL SELECT n + 1, uuid() FROM r WHERE n < 5)
    SELECT count(DISTINCT id) FROM r`,
    )
    .collectStrings();
  expect(rows).toEqual([['6']]);
});
