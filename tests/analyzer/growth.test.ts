import { describe, expect, test } from 'vitest';
import { functions as F } from '../../src/index.js';
import { conditionOf, newSession, valuesOf } from '../session/support.js';

const spark = newSession({ 'kindling.validatePlans': false });

function repeat(rounds, start, step) {
  return Array.from({ length: rounds }).reduce((value, _, round) => step(value, round), start);
}

const selecting = (step) => spark.sql(`SELECT ${repeat(40, 'id', step)} FROM range(3)`);
const keys = (count) => Array.from({ length: count }, (_, at) => `id + ${at}`).join();

describe('what would double in each of 40 rounds', () => {
  test('is computed once where it is a column', async () => {
    const twice = (name) => F.col(name).plus(F.col(name));
    const replaced = repeat(40, spark.range(3), (d) => d.withColumn('id', twice('id')));
    expect(await valuesOf(replaced.filter('id > 0'))).toEqual([2 ** 40, 2 ** 41]);
    const added = repeat(40, spark.range(3).toDF('c0'), (d, at) =>
      d.withColumn(`c${at + 1}`, twice(`c${at}`)),
    );
    expect(await valuesOf(added.filter('c40 > 0').select('c40'))).toEqual([2 ** 40, 2 ** 41]);
  });

  test('is computed once where it is a struct that gains a field', async () => {
    const grown = repeat(40, F.col('s'), (struct, at) => struct.withField(`f${at}`, F.lit(at)));
    const rows = spark.sql("SELECT * FROM VALUES (named_struct('a', 7)), (NULL) t(s)");
    expect(await rows.select(grown.alias('s')).select('s.a', 's.f39').collectArrays()).toEqual([
      [7, 39],
      [null, null],
    ]);
  });

  test.each([
    [
      'a Column that is added to itself',
      () => spark.range(3).select(repeat(40, F.col('id'), (c) => c.plus(c))),
    ],
    ['a function that repeats its argument', () => selecting((inner) => `nullif(${inner}, 1)`)],
    [
      'the operand of CASE',
      () => selecting((inner) => `CASE ${inner} WHEN 1 THEN 2 WHEN 2 THEN 1 END`),
    ],
    [
      'a subquery that is repeated',
      () => selecting((inner) => `nullif((SELECT ${inner} FROM range(1)), 1)`),
    ],
    ['a type', () => repeat(40, spark.range(3), (d) => d.selectExpr('struct(id a, id b) AS id'))],
    ['the number of columns', () => repeat(40, spark.range(1), (d) => d.crossJoin(d))],
    [
      "a column's name",
      () => repeat(40, spark.sql("SELECT ''"), (d) => d.selectExpr('concat(*, *)')),
    ],
  ])('is refused where it is %s', async (_, build) => {
    expect(await conditionOf(build().count())).toBe('FAILED_TO_PARSE_TOO_COMPLEX');
  });

  test.each([
    [
      'FUNCTION f0(x INT) RETURN x',
      (at) => `FUNCTION f${at + 1}(x INT) RETURN f${at}(x) + f${at}(x)`,
    ],
    [
      'VIEW v0 AS SELECT rand() r',
      (at) => `VIEW v${at + 1} AS SELECT a.r + b.r r FROM v${at} a, v${at} b`,
    ],
  ])('is refused where it begins with %s', async (first, next) => {
    const createAll = async () => {
      await spark.sql(`CREATE TEMPORARY ${first}`);
      for (let at = 0; at < 40; at++) await spark.sql(`CREATE TEMPORARY ${next(at)}`);
    };
    expect(await conditionOf(createAll)).toBe('FAILED_TO_PARSE_TOO_COMPLEX');
  });
});

test.each([
  [
    'many CUBEs',
    `GROUPING SETS (${Array(300)
      .fill(`CUBE(${keys(12)})`)
      .join()})`,
  ],
  ['a long ROLLUP', `ROLLUP (${keys(5000)})`],
])('too many grouping sets are refused before they are made: %s', async (_, grouping) => {
  const query = spark.sql(`SELECT count(*) FROM range(3) GROUP BY ${grouping}`);
  expect(await conditionOf(query)).toBe('GROUPING_SIZE_LIMIT_EXCEEDED');
});

const names = (count) => Array.from({ length: count }, (_, at) => `c${at}`);
const wide = (count) =>
  spark.range(1).selectExpr('id', ...names(count).map((name) => `id ${name}`));
const sums = (count) => names(count).map((name) => F.sum(name));

test.each([
  [
    'a CUBE',
    () =>
      wide(300)
        .cube(...names(12))
        .agg(...sums(300)),
  ],
  ['UNPIVOT', () => wide(2200).unpivot(names(1100), names(2200).slice(1100), 'name', 'value')],
  [
    'PIVOT',
    () =>
      wide(300)
        .groupBy()
        .pivot('id', [...Array(400).keys()])
        .agg(...sums(300)),
  ],
  ['stars', () => wide(300).select(...Array(400).fill('*'))],
])('two long lists are not multiplied without bound by %s', async (_, build) => {
  expect(await conditionOf(build().count())).toBe('FAILED_TO_PARSE_TOO_COMPLEX');
});

test('a legacy grouping id is an INT, which holds 32 keys', async () => {
  const legacy = newSession({ 'spark.sql.legacy.integerGroupingId': true });
  const ids = (count) =>
    legacy.sql(
      `SELECT grouping_id() g, typeof(grouping_id()) FROM range(1) GROUP BY GROUPING SETS ((${keys(count)}), ()) ORDER BY g`,
    );
  expect(await valuesOf(ids(32))).toEqual([-1, 'int', 0, 'int']);
  expect(await conditionOf(ids(33))).toBe('GROUPING_SIZE_LIMIT_EXCEEDED');
});
