import * as arrow from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { functions as F } from '../../src/index.js';
import { conditionOf, failureOf, newSession, valuesOf } from './support.js';

const spark = newSession({ 'kindling.batchSize': 4 });

describe('createDataFrame of an Arrow table', () => {
  test('gives back what toArrow gave', async () => {
    const frame = spark.sql(`
      SELECT true, 1Y, 2S, 3, 9007199254740993L, 1.5F, 2.5D, 12345678901234567890.123, 'é', X'01',
        DATE '1500-01-02', TIMESTAMP '2024-01-01 01:02:03.456789', TIMESTAMP_NTZ '9999-12-31 00:00:00',
        INTERVAL '1-2' YEAR TO MONTH, INTERVAL '1 02:03:04.5' DAY TO SECOND, NULL,
        parse_json('{"a":[1]}'), CAST(NULL AS VARIANT), array(1.5, NULL), map(1, array('a')), named_struct('a', TIMESTAMP '2024-01-01 00:00:00.000001')
      FROM range(2)`);
    const back = spark.createDataFrame(await frame.toArrow());
    expect(await back.dtypes()).toEqual(await frame.dtypes());
    expect(await back.collectStrings()).toEqual(await frame.collectStrings());
  });

  test('slices, chunks, dictionaries and unsigned integers', async () => {
    const table = arrow.tableFromArrays({ word: ['a', 'b', null], byte: Uint8Array.of(1, 255, 3) });
    const frame = spark.createDataFrame(table.concat(table).slice(1, 4), ['w']);
    expect(await frame.collect()).toEqual([
      { w: 'b', byte: 255 },
      { w: null, byte: 3 },
      { w: 'a', byte: 1 },
    ]);
  });

  test('a schema converts what fits, and names what does not', async () => {
    const table = arrow.tableFromArrays({ x: [1, 2.5] });
    expect(await spark.createDataFrame(table, 'd decimal(3,1)').collectStrings()).toEqual([
      ['1.0'],
      ['2.5'],
    ]);
    const error = await failureOf(spark.createDataFrame(table, 'n int').collect());
    expect(error.message).toContain('field `n[1]`: the number 2.5 does not fit the type INT');
  });
});

describe('mapInArrow', () => {
  test('streams, and stops when no more rows are wanted', async () => {
    let batches = 0;
    async function* firstOfEach(records) {
      for await (const record of records) yield (batches++, record.slice(0, 1));
    }
    const frame = spark.range(1000).mapInArrow(firstOfEach, 'n long');
    expect(await frame.limit(2).collect()).toEqual([{ n: 0 }, { n: 4 }]);
    expect(batches).toBeLessThan(5);
  });

  test('may give rows, and is not passed by filters', async () => {
    async function* total(records) {
      let sum = 0n;
      for await (const record of records) for (const { id } of record) sum += id;
      yield [{ id: sum }];
    }
    expect(await valuesOf(spark.range(10).mapInArrow(total, 'id long').filter('id > 8'))).toEqual([
      45,
    ]);
  });

  test("tells its own failure from its input's", async () => {
    const failing = spark.range(2).select(F.expr('raise_error("no")').cast('int'));
    const passing = failing.mapInArrow((records) => records, 'n int');
    expect(await conditionOf(passing.collect())).toBe('USER_RAISED_EXCEPTION');
    async function* hiding(records) {
      yield await records.next().then(
        () => [],
        () => [],
      );
    }
    const hidden = failing.mapInArrow(hiding, 'n int');
    expect(await conditionOf(hidden.collect())).toBe('USER_RAISED_EXCEPTION');
    const wide = spark.range(2).mapInArrow((records) => records, 'a long, b long');
    expect(await conditionOf(wide.collect())).toBe('FAILED_EXECUTE_UDF');
  });
});

describe('applyInArrow', () => {
  const numbers = spark.range(10).selectExpr('id', 'nullif(id % 3, 0) AS k');

  test('is called once for each group, with its key', async () => {
    const frame = numbers
      .groupBy('k')
      .applyInArrow(async (rows, [k]) => [[k, rows.numRows]], 'k int, n int');
    expect(await frame.orderBy('k').collectArrays()).toEqual([
      [null, 4],
      [1, 3],
      [2, 3],
    ]);
  });

  test('takes columns by name', async () => {
    const grouped = numbers.filter('id = 4').groupBy(F.col('k').plus(1));
    expect(await valuesOf(grouped.applyInArrow((rows) => rows, 'k long, id long'))).toEqual([1, 4]);
    const error = await failureOf(grouped.applyInArrow((rows) => rows, 'k long, n long').collect());
    expect(error.message).toContain('its columns are (id, k), where the schema has (k, n)');
  });

  test('with no keys, all rows are one group, and no rows are none', async () => {
    const sizes = (frame) =>
      valuesOf(frame.groupBy().applyInArrow((rows) => [[rows.numRows]], 'n int'));
    expect([await sizes(numbers), await sizes(numbers.limit(0))]).toEqual([[10], []]);
  });
});
