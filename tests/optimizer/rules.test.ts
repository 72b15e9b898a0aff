import { describe, expect, test } from 'vitest';
import { planOf, sessionWithViews, tree } from './plans.js';

const spark = await sessionWithViews();
const ansi = await sessionWithViews({ 'spark.sql.ansi.enabled': 'true' });
const plan = (query) => planOf(spark, query);

describe('expressions', () => {
  test.each([
    ['a > 1 + 2', '(a > 3)'],
    ['2 < a AND TRUE', '(a > 2)'],
    ['NOT (a < 1 OR b >= 2)', '((a >= 1) AND (b < 2))'],
    ['(a = 1 AND b = 2) OR (b = 3 AND a = 1)', '((a = 1) AND ((b = 2) OR (b = 3)))'],
    ['a < 5L', '(a < 5)'],
    ['a IN (1.0, 2.00)', '(a IN (1, 2))'],
    ['a < 3000000000', '(cast(a AS BIGINT) < 3000000000)'],
    ['CASE WHEN 1 = 2 THEN a ELSE b END = 1', '(b = 1)'],
  ])('%s is %s', async (condition, simplified) => {
    expect(await plan(`SELECT a, b FROM l WHERE ${condition}`)).toBe(
      `Filter ${simplified}\n  Values [a, b], 4 rows`,
    );
  });

  test('a constant that fails does so only for a row that reaches it', async () => {
    const query = (limit) => ansi.sql(`SELECT IF(e > ${limit}, 1 DIV 0, 7) FROM s`).collectArrays();
    expect(await query(9)).toEqual([[7], [7], [7]]);
    await expect(query(1)).rejects.toMatchObject({ condition: 'DIVIDE_BY_ZERO' });
  });

  test('projections merge unless a value would be computed twice', async () => {
    expect(await plan('SELECT x * 2 AS y FROM (SELECT a + 1 AS x FROM l)')).toBe(tree`
      Project [((a + 1) * 2) AS y]
        Values [a], 4 rows`);
    expect(await plan('SELECT x * x AS y FROM (SELECT a + 1 AS x FROM l)')).toBe(tree`
      Project [(x * x) AS y]
        Project [(a + 1) AS x]
          Values [a], 4 rows`);
  });
});

describe('filters', () => {
  test('reach both sides of a join through its equality', async () => {
    expect(await plan('SELECT a FROM l, r WHERE a = c AND a < 3')).toBe(tree`
      Join inner on (a = c)
        Filter (a < 3)
          Values [a], 4 rows
        Filter (c < 3)
          Values [c], 4 rows`);
  });

  test('are drawn from an OR over both sides', async () => {
    expect(await plan('SELECT a FROM l, r WHERE (a = 1 AND c = 2) OR (a = 3 AND c = 4)')).toBe(tree`
      Join inner on (((a = 1) AND (c = 2)) OR ((a = 3) AND (c = 4)))
        Filter ((a = 1) OR (a = 3))
          Values [a], 4 rows
        Filter ((c = 2) OR (c = 4))
          Values [c], 4 rows`);
  });

  test.each([
    ['LEFT', 'd + 1 > 0', 'inner'],
    ['LEFT', 'd IS NULL', 'left'],
    ['LEFT', 'coalesce(d, 1) > 0', 'left'],
    ['LEFT', 'd > 0 OR b > 0', 'left'],
    ['FULL', 'b > 0', 'left'],
    ['FULL', 'd IS NOT NULL', 'right'],
  ])('make a %s join under %s %s', async (written, condition, type) => {
    const query = `SELECT * FROM l ${written} JOIN r ON a = c WHERE ${condition}`;
    expect(await plan(query)).toContain(`Join ${type} on`);
  });

  test('pass an aggregate only when they read its keys', async () => {
    expect(await plan('SELECT a, max(b) AS m FROM l GROUP BY a HAVING a > 1 AND m > 2')).toMatch(
      /^Project .*\n {2}Filter \(.* > 2\)\n {4}Aggregate .*\n {6}Filter \(a > 1\)/,
    );
  });

  test('leave the rows that a nondeterministic expression sees', async () => {
    const rows = await spark.sql('SELECT id, rand(1) FROM range(5)').collectArrays();
    const filtered = spark.sql('SELECT * FROM (SELECT id, rand(1) FROM range(5)) WHERE id > 2');
    expect(await filtered.collectArrays()).toEqual(rows.slice(3));
  });

  test('keep a guard before the division that it protects', async () => {
    const query = 'SELECT e FROM (SELECT e FROM s WHERE e != 2) WHERE 4 / (e - 2) > 0';
    expect(await ansi.sql(query).collectArrays()).toEqual([[4]]);
  });
});

describe('sorts, limits and shares', () => {
  test.each([
    ['SELECT max(a) FROM (SELECT a FROM l ORDER BY b)', 0],
    ['SELECT collect_list(a) FROM (SELECT a FROM l ORDER BY b)', 1],
    ['SELECT max(a) FROM (SELECT a FROM l ORDER BY b LIMIT 2)', 1],
    ['SELECT a FROM (SELECT a FROM l ORDER BY b) ORDER BY a', 1],
  ])('%s keeps %i sorts', async (query, count) => {
    expect((await plan(query)).split('Sort ').length - 1).toBe(count);
  });

  test('a limit is repeated on the inputs of a union', async () => {
    expect(await plan('SELECT a FROM l UNION ALL SELECT c FROM r LIMIT 2 OFFSET 1')).toBe(tree`
      Limit 2 offset 1
        Union [a]
          Limit 3
            Values [a], 4 rows
          Limit 3
            Values [c], 4 rows`);
  });

  test('a CTE is shared only if it is read twice and takes work', async () => {
    const grouped = 'WITH t AS (SELECT a, max(b) AS m FROM l GROUP BY a)';
    expect(await plan(`${grouped} SELECT * FROM t`)).not.toContain('Share');
    expect(await plan('WITH t AS (SELECT a FROM l) SELECT * FROM t x, t y')).not.toContain('Share');
    expect(await plan(`${grouped} SELECT x.a, y.a FROM t x, t y`)).toBe(tree`
      Share
        Aggregate [] by [a]
          Values [a], 4 rows
        Join inner
          Reference [a]
          Reference [a]`);
  });
});

describe('subqueries', () => {
  test('EXISTS becomes a semi join on the correlation', async () => {
    expect(await plan('SELECT a FROM l WHERE EXISTS (SELECT * FROM r WHERE c = a AND d > b)'))
      .toBe(tree`
      Join semi on ((c = a) AND (d > b))
        Values [a, b], 4 rows
        Values [c, d], 4 rows`);
  });

  test('NOT IN is an anti join only where nothing can be NULL', async () => {
    expect(await plan('SELECT e FROM s WHERE e NOT IN (SELECT f FROM s)')).toMatch(/^Join anti/);
    expect(await plan('SELECT e FROM s WHERE e NOT IN (SELECT c FROM r)')).toContain('Join mark');
  });

  test('a comparison with an aggregate becomes an inner join with its groups', async () => {
    expect(await plan('SELECT a FROM l WHERE b > (SELECT min(d) FROM r WHERE c = a)')).toMatch(
      /^Join inner on .*\n {2}Values \[a, b\].*\n {2}Aggregate \[min\(d\) AS .*\] by \[c\]\n {4}Values \[c, d\], 4 rows$/,
    );
  });

  test.each([
    'SELECT (SELECT count(*) FROM r WHERE c = a + 1 HAVING count(*) > 1) FROM l',
    'SELECT (SELECT d FROM r WHERE c = a ORDER BY d LIMIT 1) FROM l',
    'SELECT * FROM l, LATERAL (SELECT d FROM r WHERE c = a UNION SELECT f FROM s WHERE e = a)',
    'SELECT * FROM l, LATERAL explode(array(a, b))',
  ])('%s reads the outer table once', async (query) => {
    expect((await plan(query)).match(/Values \[a|Share/g)).toEqual(['Values [a']);
  });

  test('with the optimizer off, subqueries still become joins and nothing else changes', async () => {
    const plain = await sessionWithViews({ 'kindling.optimizer': 'false' });
    const text = await planOf(plain, 'SELECT a FROM l WHERE a > 1 - 1 AND a IN (SELECT c FROM r)');
    expect(text).toMatch(/^Join semi on \(a = c\)\n {2}Filter \(a > \(1 - 1\)\)/);
  });
});
