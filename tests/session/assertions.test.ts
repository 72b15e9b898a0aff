import { expect, test } from 'vitest';
import { Decimal, Row, StructType } from '../../src/index.js';
import { assertDataFrameEqual, assertSchemaEqual } from '../../src/testing/index.js';
import { newSession } from './support.js';

const spark = newSession();
const select = (list) => spark.sql(`SELECT ${list}`);
const conditionOf = (promise) =>
  promise.then(
    () => 'equal',
    (error) => error.condition,
  );
const compare = (actual, expected, options) =>
  conditionOf(assertDataFrameEqual(actual, expected, options));

test('lists the rows that differ, and counts duplicates', async () => {
  const actual = select("* FROM VALUES (1, 'a'), (2, 'b'), (2, 'b') t(n, s)");
  await expect(
    assertDataFrameEqual(actual, [{ n: 2, s: 'b' }, [1, 'a'], new Row(3, null)]),
  ).rejects.toThrow(
    '[DIFFERENT_ROWS] The rows differ (- expected, + actual), of 3 expected and 3 actual:\n' +
      '- row 2: [3, null]\n' +
      '+ row 2: { n: 2, s: "b" }',
  );
});

test('order counts only when asked', async () => {
  expect(await compare(spark.range(2), [[1], [0]])).toBe('equal');
  expect(await compare(spark.range(2), [[1], [0]], { checkRowOrder: true })).toBe('DIFFERENT_ROWS');
  expect(await compare(spark.range(2), [[0]], { checkRowOrder: true })).toBe('DIFFERENT_ROWS');
});

test.each([
  ['0.1D + 0.2D', 0.3, 'equal'],
  ['1.0D', 1.001, 'DIFFERENT_ROWS'],
  ["double('NaN')", NaN, 'equal'],
  ['1.0D', Infinity, 'DIFFERENT_ROWS'],
  ['1000000', 1000001, 'DIFFERENT_ROWS'],
  ['1000000.00', new Decimal('1000000.01'), 'DIFFERENT_ROWS'],
  ['1.50', 1.5, 'equal'],
  ['1', '1', 'DIFFERENT_ROWS'],
  ['NULL', 'null', 'DIFFERENT_ROWS'],
  ["TIMESTAMP '1970-01-01 00:00:00.000001'", new Date(0), 'DIFFERENT_ROWS'],
  [
    "map('b', array(0.1D + 0.2D), 'a', NULL)",
    new Map([
      ['a', null],
      ['b', [0.3]],
    ]),
    'equal',
  ],
  ["named_struct('a', 1)", { a: 1, b: null }, 'DIFFERENT_ROWS'],
])('%s against %o is %s', async (sql, value, outcome) => {
  expect(await compare(select(sql), [[value]])).toBe(outcome);
});

test('two DataFrames must have one schema, but for what is waived', async () => {
  const actual = select("1 AS a, 'x' AS b");
  expect(await compare(actual, select("1L AS a, 'x' AS b"))).toBe('DIFFERENT_SCHEMA');
  expect(await compare(actual, select("'x' AS b, 1 AS a"), { ignoreColumnOrder: true })).toBe(
    'equal',
  );
  expect(await compare(actual, select("1, 'x'"), { ignoreColumnName: true })).toBe('equal');
  expect(await compare(actual, select("2, 'x'"), { ignoreColumnName: true })).toBe(
    'DIFFERENT_ROWS',
  );
});

test('schemas', () => {
  const actual = StructType.fromDDL('a INT, s STRUCT<x: INT NOT NULL>');
  const loose = 'a INT, s STRUCT<x: INT>';
  expect(() => assertSchemaEqual(actual, loose)).not.toThrow();
  expect(() => assertSchemaEqual(actual, loose, { ignoreNullable: false })).toThrow(
    '[DIFFERENT_SCHEMA] The schemas differ (- expected, + actual):\n' +
      '  a INT\n- s STRUCT<x: INT>\n+ s STRUCT<x: INT NOT NULL>',
  );
  expect(() => assertSchemaEqual(actual, 'a INT')).toThrow('+ s STRUCT');
});
