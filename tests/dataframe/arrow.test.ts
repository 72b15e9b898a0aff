import { Table, tableFromIPC, tableToIPC } from 'apache-arrow';
import { expect, test } from 'vitest';
import { newSession } from '../session/support.js';

const spark = newSession({ 'spark.sql.timeType.enabled': true });

/** A NULL, then the value, after a trip through Arrow's own writer and reader. */
async function columnOf(sql) {
  const table = await spark.sql(`SELECT IF(id = 0, NULL, ${sql}) c FROM range(2)`).toArrow();
  expect(table).toBeInstanceOf(Table);
  const column = tableFromIPC(tableToIPC(table)).getChild('c');
  expect([column.length, column.get(0)]).toEqual([2, null]);
  return column;
}

test.each([
  ['NULL', 'Null', null],
  ['true', 'Bool', true],
  ['-1Y', 'Int8', -1],
  ['-2S', 'Int16', -2],
  ['-3', 'Int32', -3],
  ['9223372036854775807', 'Int64', 9223372036854775807n],
  ['1.5F', 'Float32', 1.5],
  ["double('NaN')", 'Float64', NaN],
  ["'é😀'", 'Utf8', 'é😀'],
  ["X'00FF'", 'Binary', Uint8Array.of(0, 255)],
  ["DATE'1969-12-31'", 'Date32<DAY>', -86_400_000],
  ["TIME'00:00:01.000001'", 'Time64<NANOSECOND>', 1_000_001_000n],
  ["INTERVAL '-1.000001' SECOND", 'Duration<MICROSECOND>', -1_000_001n],
])('%s is %s', async (sql, type, value) => {
  const column = await columnOf(sql);
  expect([String(column.type), column.get(1)]).toEqual([type, value]);
});

// Arrow's `get` rounds or splits these, so the buffers are compared.
test.each([
  ["TIMESTAMP'9999-12-31 23:59:59.999999'", 'Timestamp<MICROSECOND, UTC>', [253402300799999999n]],
  ["TIMESTAMP_NTZ'1969-12-31 23:59:59.999999'", 'Timestamp<MICROSECOND>', [-1n]],
  ['-0.02', 'Decimal[2e+2]', [2 ** 32 - 2, 2 ** 32 - 1, 2 ** 32 - 1, 2 ** 32 - 1]],
  ['1844674407370955161.7', 'Decimal[20e+1]', [1, 0, 1, 0]],
  ["INTERVAL '-1-2' YEAR TO MONTH", 'Interval<YEAR_MONTH>', [-14]],
  [
    "CAST('-1 month 2 days 3 microseconds' AS INTERVAL)",
    'Interval<MONTH_DAY_NANO>',
    [-1, 2, 3000, 0],
  ],
])('%s is %s', async (sql, type, words) => {
  const column = await columnOf(sql);
  const values = [...column.data[0].values].slice(words.length, 2 * words.length);
  expect([String(column.type), values]).toEqual([type, words]);
});

test.each([
  ['array(array(1, NULL), NULL, array())', '[[1,null],null,[]]'],
  ["map('a', array(1), 'b', NULL)", '{"a":[1],"b":null}'],
  [
    "struct(1 AS a, struct('x' AS c) AS b, array(struct(true AS e)) AS d)",
    '{"a":1,"b":{"c":"x"},"d":[{"e":true}]}',
  ],
])('%s keeps its shape', async (sql, json) => {
  expect(JSON.stringify((await columnOf(sql)).get(1))).toBe(json);
});

test('a field that cannot be NULL holds none, even in a NULL struct', async () => {
  const [field] = (await columnOf('struct(1 AS a)')).data[0].children;
  expect(field.nullCount).toBe(0);
});

test('columns that share a name keep their types and values', async () => {
  const table = await spark.sql("SELECT 1 a, 'x' a").toArrow();
  expect(table.schema.fields.map(({ type }) => String(type))).toEqual(['Int32', 'Utf8']);
  expect(table.get(0).toJSON()).toEqual({ a: 1, a_1: 'x' });
});

test('no rows keep the schema, and many rows their order', async () => {
  const empty = await spark
    .sql("SELECT 1 a, array('x') b, map(1, 2) c, struct(1) d WHERE false")
    .toArrow();
  expect([empty.numRows, tableFromIPC(tableToIPC(empty)).numCols]).toEqual([0, 4]);
  const many = await spark.range(30000).filter('id % 2 = 1').toArrow();
  expect([many.numRows, many.getChild('id').get(14999)]).toEqual([15000, 29999n]);
});
