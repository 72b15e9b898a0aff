import { describe, expect, test } from 'vitest';
import {
  LEVELS_PER_QUERY,
  MAX_GROUPING_SETS,
  MAX_NESTING,
  MAX_STATEMENT_LENGTH,
  OPERATORS_PER_LEVEL,
} from '../../src/errors/limits.js';
import { MAX_VALUE_SIZE } from '../../src/functions/size-limit.js';
import { functions as F } from '../../src/index.js';
import { conditionOf, failureOf, newSession, valuesOf } from './support.js';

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

test('the values that a pivot finds for itself', async () => {
  const pivoted = (count) => spark.range(count).groupBy().pivot('id').count().columns();
  expect(await pivoted(10_000)).toHaveLength(10_000);
  expect((await failureOf(pivoted(10_001))).message).toMatch(/INVALID_QUERY.*pivotMaxValues/);
});

describe('a recursive CTE', () => {
  const recursion = (anchor, last) =>
    spark.sql(`WITH RECURSIVE t(n) AS (${anchor} UNION ALL SELECT n + 1 FROM t WHERE n < ${last})
      SELECT count(*) FROM t`);

  test('has a limit on its rounds', async () => {
    expect(await valuesOf(recursion('SELECT 1', 100))).toEqual([100]);
    const tooLong = recursion('SELECT 1', 101).collect();
    expect(await conditionOf(tooLong)).toBe('RECURSION_LEVEL_LIMIT_EXCEEDED');
  });

  test('has a limit on its rows', async () => {
    // Only the first of the anchor's rows leads to another.
    const withRows = (count) => recursion(`SELECT id FROM range(${count - 1})`, 1);
    expect(await valuesOf(withRows(1_000_000))).toEqual([1_000_000]);
    expect(await conditionOf(withRows(1_000_001).collect())).toBe('RECURSION_ROW_LIMIT_EXCEEDED');
  });
});

describe('the size of one value', () => {
  test.each([
    ['characters', "length(repeat('x', n))", 'INVALID_ARGUMENT'],
    ['bytes', "length(rpad(X'00', n))", 'INVALID_ARGUMENT'],
    ['elements', 'size(sequence(1, n))', 'COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION'],
  ])('in %s', async (unit, size, condition) => {
    const limit = MAX_VALUE_SIZE[unit];
    const query = (n) => spark.sql(`SELECT ${size} FROM VALUES (${n}), (1) AS t(n)`);
    expect(await valuesOf(query(limit))).toEqual([limit, 1]);
    expect(await conditionOf(query(limit + 1).collect())).toBe(condition);
  });
});

test('the windows that hold one row', async () => {
  const windows = (seconds) =>
    spark.sql(`SELECT count(w) FROM (SELECT window(at, '${seconds} seconds', '1 second') AS w
      FROM VALUES (TIMESTAMP '2030-08-08') AS t(at))`);
  expect(await valuesOf(windows(100_000))).toEqual([100_000]);
  expect(await conditionOf(windows(100_001).collect())).toBe('INVALID_ARGUMENT');
});

test('the steps of a regular expression', async () => {
  // The back reference rules out shortcuts, so each letter doubles the work.
  const matches = (count) => spark.sql(`SELECT repeat('a', ${count}) RLIKE r'^(a+)+\\1b'`);
  expect(await valuesOf(matches(20))).toEqual([false]);
  expect((await failureOf(matches(21).collect())).message).toMatch(/backtracks/);
});

test('a confined session keeps the resources that it was given', async () => {
  const confined = newSession({ 'kindling.allowedPaths': '', 'kindling.memoryLimit': '64m' });
  for (const sql of ['SET kindling.memoryLimit = 9g', 'RESET kindling.memoryLimit'])
    expect(await conditionOf(confined.sql(sql))).toBe('CANNOT_MODIFY_STATIC_CONFIG');
  await confined.sql('RESET');
  expect(confined.conf.get('kindling.memoryLimit')).toBe('64m');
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
