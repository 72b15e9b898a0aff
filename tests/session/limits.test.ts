import { describe, expect, test } from 'vitest';
import {
  LEVELS_PER_QUERY,
  MAX_GROUPING_SETS,
  MAX_NESTING,
  MAX_STATEMENT_LENGTH,
  OPERATORS_PER_LEVEL,
} from '../../src/errors/limits.js';
import { functions as F } from '../../src/index.js';
import { failureOf, newSession, valuesOf } from './support.js';

const spark = newSession({ 'kindling.validatePlans': false });

const nested = (opening, core, closing) => (depth) =>
  opening.repeat(depth) + core + closing.repeat(depth);
const listOf = (count, item, separator = ', ') =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

async function expectTooComplex(work) {
  const { condition, cause } = await failureOf(work);
  expect(condition).toBe('FAILED_TO_PARSE_TOO_COMPLEX');
  expect(cause, 'The limit was reached through an overflow of the stack.').toBeUndefined();
}

const MOST_SUBQUERIES = Math.floor(MAX_NESTING / (LEVELS_PER_QUERY + 1));

describe.each([
  ['parentheses', nested('(', 'id', ')'), MAX_NESTING, () => 1],
  ['calls', nested('abs(', 'id', ')'), MAX_NESTING, () => 1],
  ['sums on the right', nested('1 + (', 'id', ')'), MAX_NESTING, (depth) => depth + 1],
  ['CASE', nested('CASE WHEN true THEN ', 'id', ' END'), MAX_NESTING, () => 1],
  ['signs', nested('- ', 'id', ''), MAX_NESTING, (depth) => (-1) ** depth],
  ['casts', nested('', 'id', '::INT'), MAX_NESTING, () => 1],
  ['subqueries', nested('(SELECT ', '1', ')'), MOST_SUBQUERIES, () => 1],
  [
    'a chain of sums',
    nested('', 'id', ' + 1'),
    MAX_NESTING * OPERATORS_PER_LEVEL - 1,
    (depth) => depth + 1,
  ],
])('%s', (_, shape, limit, valueAt) => {
  const query = (depth) => spark.sql(`SELECT ${shape(depth)} AS x FROM range(1, 2)`);

  test('run at the limit', async () => {
    expect(await valuesOf(query(limit))).toEqual([valueAt(limit)]);
  });

  test('are refused just past it, and far past it', async () => {
    await expectTooComplex(query(limit + 1));
    await expectTooComplex(query(20_000));
  });
});

test('the limit on nesting holds for columns too', async () => {
  const absolute = (depth) => Array.from({ length: depth }).reduce((x) => F.abs(x), F.col('id'));
  expect(await valuesOf(spark.range(1).select(absolute(MAX_NESTING)))).toEqual([0]);
  await expectTooComplex(
    spark
      .range(1)
      .select(absolute(MAX_NESTING + 1))
      .collect(),
  );
});

test('the length of a statement', async () => {
  const padded = (length) => spark.sql('SELECT 1'.padEnd(length));
  expect(await valuesOf(padded(MAX_STATEMENT_LENGTH))).toEqual([1]);
  await expectTooComplex(padded(MAX_STATEMENT_LENGTH + 1));
});

test('the number of grouping sets', async () => {
  const grouped = (groupBy) => spark.sql(`SELECT count(*) FROM range(1) GROUP BY ${groupBy}`);
  const sets = (count) => `GROUPING SETS (${listOf(count, () => 'id')})`;
  expect(await grouped(sets(MAX_GROUPING_SETS)).count()).toBe(MAX_GROUPING_SETS);
  for (const groupBy of [sets(MAX_GROUPING_SETS + 1), `CUBE (${listOf(60, (n) => `id + ${n}`)})`]) {
    expect((await failureOf(grouped(groupBy))).condition).toBe('GROUPING_SIZE_LIMIT_EXCEEDED');
  }
});

describe('length has no limit of its own', () => {
  const counting = (condition) => `SELECT count(*) FROM range(9990, 10010) WHERE ${condition}`;
  const chained = (n) => `c${n + 1} AS (SELECT id + 1 AS id FROM c${n})`;

  test.each([
    ['an IN list', counting(`id IN (${listOf(10_000, (n) => n)})`), 10],
    ['ORs', counting(listOf(10_000, (n) => `id = ${n}`, ' OR ')), 10],
    ['ANDs', counting(listOf(10_000, (n) => `id <> ${n}`, ' AND ')), 10],
    ['VALUES', `SELECT max(col1) FROM VALUES ${listOf(100_000, (n) => n)}`, 99_999],
    ['columns', `SELECT c1999 FROM (SELECT ${listOf(2000, (n) => `${n} AS c${n}`)})`, 1999],
    ['CTEs', `WITH c0 AS (FROM range(1)), ${listOf(200, chained)} TABLE c200`, 200],
  ])('%s', { timeout: 60_000 }, async (_, sql, value) => {
    expect(await valuesOf(spark.sql(sql))).toEqual([value]);
  });
});
