import { describe, expect, test } from 'vitest';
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

describe('a registered table function', () => {
  const sessionWith = (body) => {
    const session = SparkSession.builder().create();
    session.udtf.register('f', body, 'n INT, s STRING');
    return session;
  };
  const rowsOf = (body, sql) => sessionWith(body).sql(sql).collectArrays();

  test('gives rows for each row of a lateral join', async () => {
    function* upTo(count) {
      for (let n = 0; n < count; n++) yield n % 2 ? { n, s: 'odd' } : [n, null];
    }
    const sql = 'SELECT id, n, s FROM range(3) LEFT JOIN LATERAL f(id) ORDER BY id, n';
    expect(await rowsOf(upTo, sql)).toEqual([
      [0, null, null],
      [1, 0, null],
      [2, 0, null],
      [2, 1, 'odd'],
    ]);
  });

  test('takes the rows of a table', async () => {
    const body = (row, ...rest) => [[row.id, rest.join()]];
    const sql = "SELECT * FROM f(TABLE(SELECT id FROM range(2)) PARTITION BY id, 'x')";
    expect(await rowsOf(body, sql)).toEqual([
      [0, 'x'],
      [1, 'x'],
    ]);
  });

  test.each([() => [['one', 'x']], () => 5, async () => []])(
    'fails for a result that is no rows: %s',
    async (body) => {
      await expect(rowsOf(body, 'SELECT * FROM f()')).rejects.toMatchObject({
        condition: 'FAILED_EXECUTE_UDF',
      });
    },
  );
});
