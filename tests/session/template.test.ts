import { expect, test } from 'vitest';
import { functions as F } from '../../src/index.js';
import { conditionOf, failureOf, newSession, valuesOf } from './support.js';

const spark = newSession();

test('values stay values', async () => {
  const text = "'; DROP TABLE t; -- ${spark.app.name} :value2 \\";
  const frame = spark.sql`SELECT ${text}, ${1}-${-2}, ${null}, array_contains(${[1, 2]}, 2) LIMIT ${1}`;
  expect(await valuesOf(frame)).toEqual([text, 3, null, true]);
  expect(await valuesOf(spark.sql`SELECT ${F.upper(F.lit('a'))}`)).toEqual(['A']);
});

test('a DataFrame is a table, wherever one can stand', async () => {
  const [three, two] = [spark.range(3), spark.range(2)];
  const frame = spark.sql`
    WITH small AS (SELECT * FROM ${two})
    SELECT ${three}.id, (SELECT count(*) FROM ${three} AS again) FROM ${three}
    WHERE id NOT IN (SELECT id FROM small)`;
  expect(await valuesOf(frame)).toEqual([2, 3]);
});

test('in commands, leaving no view behind', async () => {
  const own = newSession();
  const numbers = own.range(3);
  await own.sql`CREATE TABLE t AS SELECT * FROM ${numbers} WHERE id > ${1}`;
  await own.sql`INSERT INTO t SELECT id + ${10} FROM ${numbers} WHERE id = 0`;
  await own.sql`CREATE TEMPORARY VIEW v AS SELECT max(id) AS id FROM ${numbers}`;
  expect(await valuesOf(own.sql('SELECT * FROM t UNION ALL SELECT * FROM v ORDER BY 1'))).toEqual([
    2, 2, 10,
  ]);
  expect((await own.catalog.listTables()).map(({ name }) => name)).toEqual(['t', 'v']);
});

test('a DataFrame keeps the names of its own moment', async () => {
  spark.sql('CREATE OR REPLACE TEMPORARY VIEW v AS SELECT 1 AS n');
  const earlier = spark.table('v');
  spark.sql('CREATE OR REPLACE TEMPORARY VIEW v AS SELECT 2 AS n');
  expect(await valuesOf(spark.sql`SELECT * FROM ${earlier}, v`)).toEqual([1, 2]);
});

test('mistakes', async () => {
  expect((await failureOf(() => spark.sql`SELECT 'a%${'b'}'`)).message).toContain('inside quotes');
  expect(await conditionOf(() => spark.sql`SELECT '\1'`)).toBe('INVALID_ARGUMENT');
  expect(await conditionOf(() => spark.sql`TABLE ${newSession().range(1)}`)).toBe(
    'INVALID_ARGUMENT',
  );
  expect(await valuesOf(spark.sql`SELECT 1 -- ${'not used'}`)).toEqual([1]);
});
