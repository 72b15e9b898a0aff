import { expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';

test('PRIMARY KEY is refused as in Spark, unless a setting says to ignore it', async () => {
  const spark = SparkSession.builder().create();
  const create = 'CREATE TABLE t (key INT PRIMARY KEY, primary INT)';
  await expect(spark.sql(create)).rejects.toThrow('UNSUPPORTED_FEATURE.TABLE_OPERATION');
  spark.conf.set('kindling.ignorePrimaryKeys', true);
  await spark.sql(create);
  await spark.sql('INSERT INTO t VALUES (1, 2), (1, 3)');
  expect(await spark.table('t').count()).toBe(2);
});
