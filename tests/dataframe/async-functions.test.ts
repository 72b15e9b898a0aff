import { setTimeout as sleep } from 'node:timers/promises';
import { beforeEach, expect, test } from 'vitest';
import { functions as F, SparkSession } from '../../src/index.js';

let spark, calls;
beforeEach(() => {
  spark = SparkSession.builder().config('kindling.validatePlans', true).create();
  calls = [];
  spark.udf.register(
    'twice',
    async (n) => (calls.push(n), await sleep(n % 3), n === null ? null : 2 * n),
    'bigint',
  );
});
const columnOf = async (sql) => (await spark.sql(sql).collectArrays()).map(([first]) => first);

test('keeps the order of the rows, with a bound on the pending calls', async () => {
  let [pending, most] = [0, 0];
  const slow = (n) => {
    most = Math.max(most, ++pending);
    return sleep(n % 4).then(() => (pending--, `#${n}`));
  };
  const rows = await spark
    .range(200)
    .withColumn('tag', F.udf(slow, 'string', { concurrency: 5 })('id'))
    .collect();
  expect(rows).toEqual(Array.from({ length: 200 }, (_, id) => ({ id, tag: `#${id}` })));
  expect(most).toBe(5);
});

test.each([
  ['SELECT twice(twice(id) + 1) FROM range(3)', [2, 6, 10]],
  ['SELECT twice(21)', [42]],
  ['SELECT id FROM range(5) WHERE twice(id) > 4', [3, 4]],
  ['SELECT sum(twice(id)) FROM range(4) GROUP BY twice(id % 2) ORDER BY 1', [4, 8]],
  ['SELECT twice(count(*)) FROM range(4)', [8]],
  ['SELECT id FROM range(3) ORDER BY twice(id) DESC', [2, 1, 0]],
  ['SELECT sum(twice(id)) OVER (ORDER BY id) FROM range(3)', [0, 2, 6]],
  [
    'SELECT b.id FROM range(3) a LEFT JOIN range(3) b ON twice(a.id) = b.id ORDER BY a.id',
    [0, 2, null],
  ],
  ['SELECT a.id FROM range(3) a JOIN range(3) b ON twice(a.id + b.id) = 6 ORDER BY 1', [1, 2]],
  [
    'SELECT (SELECT max(twice(b.id)) FROM range(3) b WHERE b.id <= a.id) FROM range(2) a ORDER BY 1',
    [0, 2],
  ],
  [
    'WITH t AS (SELECT id, rand() r FROM range(2)) SELECT twice(a.id) FROM t a JOIN t b USING (r) ORDER BY 1',
    [0, 2],
  ],
])('%s', async (sql, expected) => {
  expect(await columnOf(sql)).toEqual(expected);
});

test.each([
  [
    'SELECT CASE WHEN id = 0 THEN -1 WHEN id = 1 THEN twice(id) ELSE twice(id * 10) END FROM range(3)',
    [-1, 2, 40],
    [1, 20],
  ],
  ['SELECT coalesce(nullif(id, 1), twice(id)) FROM range(3)', [0, 2, 2], [1]],
  ['SELECT id FROM range(4) WHERE id > 1 AND twice(id) = 6', [3], [2, 3]],
  ['SELECT id < 2 OR twice(id) = 6 FROM range(4)', [true, true, false, true], [2, 3]],
  ['SELECT twice(id) FROM range(1000000) LIMIT 2', [0, 2], [0, 1]],
])('calls only for the rows that need it: %s', async (sql, expected, made) => {
  expect(await columnOf(sql)).toEqual(expected);
  expect(calls.sort()).toEqual(made);
});

test("passes on the action's abort, and starts no call after it", async () => {
  const [controller, signals] = [new AbortController(), []];
  const hang = F.udf(async (_, { signal }) => {
    if (signals.push(signal) === 8) controller.abort();
    await new Promise(() => {});
  });
  await expect(
    spark.range(99).select(hang('id')).collect({ signal: controller.signal }),
  ).rejects.toThrow('OPERATION_CANCELED');
  expect(signals.map(({ aborted }) => aborted)).toEqual(Array(8).fill(true));
});

test('a rejection fails the query, with its cause', async () => {
  const cause = new Error('no such model');
  const failing = F.udf(async () => Promise.reject(cause));
  await expect(spark.range(99).select(failing('id')).collect()).rejects.toMatchObject({
    condition: 'FAILED_EXECUTE_UDF',
    cause,
  });
});

test('is refused inside a lambda', async () => {
  await expect(
    columnOf('SELECT transform(array(id), x -> twice(x)) FROM range(1)'),
  ).rejects.toThrow('NOT_IMPLEMENTED');
});
