import { expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';

const spark = SparkSession.builder().create();

async function failureOf(sql) {
  const error = await spark.sql(sql).catch((failure) => failure);
  expect(error.condition).toBe('PARSE_SYNTAX_ERROR');
  const suggestion = /Did you mean (\w+)\?/.exec(error.message)?.[1];
  return [sql.slice(error.span.start, error.span.end), suggestion];
}

test.each([
  ['SELECT a FORM t', 'FORM', 'FROM'],
  ['SELECT * FORM t', 'FORM', 'FROM'],
  ['select a, sum(b) form (select 1) x group by a', 'form', 'FROM'],
  ['SELECT a FROM t ODER BY a', 'ODER', 'ORDER'],
  ['SELECT a FROM t x GROPU BY a', 'GROPU', 'GROUP'],
  ['SELECT a FROM t WEHRE a > 1', 'WEHRE', 'WHERE'],
  ['SELECT a FROM t LIMT 5', 'LIMT', 'LIMIT'],
  ['SELCT 1', 'SELCT', 'SELECT'],
  ['SELECT * FROM t LEFT JION u ON a = b', 'JION', 'JOIN'],
  ['SELECT CASE WEHN a THEN 1 END', 'WEHN', 'WHEN'],
  ['SELECT a FROM t WHERE a BETWEN 1 AND 2', 'BETWEN', 'BETWEEN'],
  ['SELECT a FROM t WHERE a > 1 ADN b', 'ADN', 'AND'],
  ['SELECT sum(a) OVER (PARTION BY b) FROM t', 'PARTION', 'PARTITION'],
  ['CREATE TABEL t (a INT)', 'TABEL', 'TABLE'],
  ['SELECT a FORM t WHERE a > 1 ODER BY a', 'FORM', 'FROM'],
])('%s blames %s', async (sql, word, keyword) => {
  expect(await failureOf(sql)).toEqual([word, keyword]);
});

test.each([
  'SELECT a b c FROM t',
  'SELECT form, FROM t WHERE )',
  'SELECT id price total FROM orders',
  'SELECT * FROM orders o x',
])('%s blames no name that is merely like a keyword', async (sql) => {
  expect((await failureOf(sql))[1]).toBeUndefined();
});

test('a name that is like a keyword still works', async () => {
  const rows = await spark.sql('SELECT 1 form FROM range(1) oder').collect();
  expect(rows).toEqual([{ form: 1 }]);
});
