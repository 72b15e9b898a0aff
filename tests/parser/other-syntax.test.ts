import { expect, test } from 'vitest';
import { errorOf, parse } from './parsing.js';

// Spark 4.1 parses each of these.
test.each([
  [
    "CREATE TABLE t (a INT) USING csv OPTIONS (a = 'x' || 'y')",
    'expressions as the values of options',
  ],
  ["MAP a, b USING 'cat' FROM t", 'MAP and REDUCE with a script'],
  ["FROM t REDUCE a USING 'cat'", 'MAP and REDUCE with a script'],
  ["SELECT TRANSFORM(a) USING 'cat' FROM t", 'TRANSFORM with a script'],
  ['SELECT * FROM t WATERMARK a DELAY OF INTERVAL 1 SECOND', 'WATERMARK'],
  ['SELECT * FROM STREAM a.t x', 'streams'],
])('%s is not implemented', (sql, construct) => {
  const { condition, message } = errorOf(sql);
  expect(condition).toBe('NOT_IMPLEMENTED');
  expect(message).toContain(`support ${construct} yet`);
});

test.each([
  ['INSERT OVERWRITE directory SELECT 1', 'insert'],
  ['SELECT * FROM stream WHERE a', 'query'],
  ['SELECT * FROM t watermark JOIN u map USING (a)', 'query'],
  ['SELECT a collate', 'query'],
  ['CREATE TABLE t (references INT) USING csv', 'createTable'],
])('%s only uses the same words', (sql, kind) => {
  expect(parse(sql).kind).toBe(kind);
});

test('options of a table are text, and the last value of a key counts', () => {
  const sql = "CREATE TABLE t (a INT) USING csv OPTIONS (A 1, a = -2, 'b' 'x', c.d TRUE)";
  expect(parse(sql).options).toEqual({ a: '-2', b: 'x', 'c.d': 'true' });
});
