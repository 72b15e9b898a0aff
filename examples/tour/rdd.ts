/** RDDs, and the way between them and DataFrames. */
import assert from 'node:assert/strict';
import { functions as F } from 'kindling-sql';
import { assertDataFrameEqual } from 'kindling-sql/testing';
import { readStaff, spark } from './setup.js';

const { sparkContext } = spark;

const squares = sparkContext.parallelize([1, 2, 3, 4]).map((n) => n * n);
assert.deepEqual(await squares.collect(), [1, 4, 9, 16]);

// A mean for each key: by hand, and then as a DataFrame computes it.
const steeps = sparkContext.parallelize<[string, number]>([
  ['assam', 4],
  ['sencha', 2],
  ['assam', 5],
]);
const means = steeps
  .mapValues((minutes) => ({ total: minutes, count: 1 }))
  .reduceByKey((a, b) => ({ total: a.total + b.total, count: a.count + b.count }))
  .map(([tea, { total, count }]) => [tea, total / count]);
const expected = [
  ['assam', 4.5],
  ['sencha', 2],
];
assert.deepEqual(await means.collect(), expected);
await assertDataFrameEqual(
  steeps.toDF(['tea', 'minutes']).groupBy('tea').agg(F.avg('minutes')),
  expected,
);

// The elements of `df.rdd` are Rows, which can be iterated.
const ages = readStaff()
  .select('age')
  .rdd.flatMap((row) => row);
assert.deepEqual(await ages.take(4), [34, 27, 52, null]);
