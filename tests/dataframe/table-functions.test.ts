import { expect, test } from 'vitest';
import { functions as F, SparkSession } from '../../src/index.js';

const spark = SparkSession.builder().create();

test('a table function on the right of a lateral join reads the left', async () => {
  const rows = spark.tvf.posexplode(F.array(F.col('id').outer(), F.lit(7)));
  expect(await spark.range(1, 2).lateralJoin(rows).collectArrays()).toEqual([
    [1, 0, 1],
    [1, 1, 7],
  ]);
});

test('rows know the partitions that a query spells out', async () => {
  const ids = (frame) =>
    frame
      .select(F.spark_partition_id())
      .collectArrays()
      .then((rows) => rows.flat());
  expect(await ids(spark.range(0, 5, 1, 2))).toEqual([0, 0, 1, 1, 1]);
  expect(await ids(spark.range(0, 4, 1, 4).coalesce(2))).toEqual([0, 0, 1, 1]);
  expect(await ids(spark.range(3).repartitionByRange(2, 'id'))).toEqual([0, 0, 1]);
  expect(await ids(spark.range(0, 2, 1, 2).groupBy('id').count())).toEqual([0, 0]);
});
