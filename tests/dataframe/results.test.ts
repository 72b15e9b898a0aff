import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { ArrayType, DecimalType, IntegerType, StructField, StructType } from '../../src/index.js';
import { conditionOf, newSession, printedBy, registerTick } from '../session/support.js';

const spark = newSession();

describe('collect', () => {
  test('keeps the values of columns that share a name', async () => {
    const frame = spark.sql('SELECT 1 a, 2 a, 3 a_1, 4 A, struct(5 AS b, 6 AS b) s');
    expect(await frame.collect()).toStrictEqual([
      { a: 1, a_2: 2, a_1: 3, A: 4, s: { b: 5, b_1: 6 } },
    ]);
    expect(await frame.columns()).toEqual(['a', 'a', 'a_1', 'A', 's']);
  });

  test('treats __proto__ as any other name', async () => {
    const sql = "SELECT struct(1 AS __proto__) __proto__, map('__proto__', 2) constructor";
    const rows = await spark.sql(sql).collect();
    expect(Object.getPrototypeOf(rows[0])).toBe(Object.prototype);
    const json = '[{"__proto__":{"__proto__":1},"constructor":{"__proto__":2}}]';
    expect(JSON.stringify(rows)).toBe(json);
    expect(JSON.stringify(await spark.createDataFrame(rows).collect())).toBe(json);
  });

  test('gives values that the caller may change', async () => {
    const frame = spark.createDataFrame([{ list: [1], bytes: Uint8Array.of(1) }]);
    const [row] = await frame.collect();
    row.list[0] = row.bytes[0] = 2;
    expect(await frame.collectArrays()).toEqual([[[1], Uint8Array.of(1)]]);
  });
});

test('collectStrings prints as the shell does', async () => {
  const sql = "SELECT NULL, 1e10, array('a', NULL), map(1, 'b'), struct(1.50 AS d), X'6869'";
  expect(await spark.sql(sql).collectStrings()).toEqual([
    ['NULL', '1.0E10', '["a",null]', '{1:"b"}', '{"d":1.50}', 'hi'],
  ]);
});

describe('prints what PySpark 4.1 printed', () => {
  const recorded = JSON.parse(readFileSync('tests/dataframe/printed-by-pyspark.json', 'utf8'));

  test.each(recorded.show)('show %#', async ({ sql, n, options, printed }) => {
    expect(`${await spark.sql(sql).showString(n, options)}\n`).toBe(printed);
    expect(await printedBy(() => spark.sql(sql).show(n, options))).toBe(printed);
  });

  test.each(recorded.printSchema)('printSchema %#', async ({ sql, printed }) => {
    expect(await printedBy(() => spark.sql(sql).printSchema())).toBe(printed);
  });
});

test('a schema is made of the public types, and goes back in', async () => {
  const schema = new StructType([
    new StructField('n', new IntegerType(), false, { unit: 'kg' }),
    new StructField('list', new ArrayType(new DecimalType(5, 2), false)),
  ]);
  const found = await spark.createDataFrame([], schema).select('*').schema();
  expect(found).toStrictEqual(schema);
  expect(found.catalogString()).toBe('struct<n:int,list:array<decimal(5,2)>>');
  expect(new ArrayType(new IntegerType())).not.toEqual(new ArrayType(new DecimalType()));
  expect(JSON.stringify(found) + inspect(found, { depth: 9 })).not.toMatch(/engine/);
});

test('a DataFrame shows nothing of the engine', async () => {
  expect(Object.keys(spark.range(1))).toEqual([]);
  expect(Object.keys(spark.sql('SELECT 1'))).toEqual([]);
});

describe('a stream', () => {
  test('gives the rows of collect', async () => {
    const frame = spark.sql('SELECT id, CAST(id AS DECIMAL) id FROM range(10000)');
    const rows = [];
    for await (const row of frame) rows.push(row);
    expect(JSON.stringify(rows)).toBe(JSON.stringify(await frame.collect()));
    expect(rows).toHaveLength(10000);
  });

  test('computes little more than is read, and nothing after a break', async () => {
    const ticks = registerTick(spark);
    for await (const { n } of spark.sql('SELECT tick(id) n FROM range(1000000000000)'))
      if (n === 5) break;
    const { calls } = ticks;
    expect(calls).toBeLessThan(200_000);
    expect(await spark.range(3).count()).toBe(3);
    expect(ticks.calls).toBe(calls);
  });

  test('raises a failure in the loop', async () => {
    const read = async () => {
      for await (const row of spark.sql('SELECT assert_true(id < 20000) v FROM range(30000)'))
        expect(row.v).toBe(null);
    };
    expect(await conditionOf(read)).toBe('USER_RAISED_EXCEPTION');
  });
});
