import { describe, expect, test } from 'vitest';
import { functions as F } from '../../src/index.js';
import { planOf } from '../optimizer/plans.js';
import { conditionOf, newSession, printedBy, valuesOf } from '../session/support.js';

const spark = newSession();

function repeat(rounds, start, step) {
  return Array.from({ length: rounds }).reduce((frame, _, round) => step(frame, round), start);
}

const numbers = () => spark.range(10).selectExpr('int(id) AS k', 'double(id) AS v');
const total = (frame) => valuesOf(frame.agg(F.sum('v')));

describe('a DataFrame that is used twice in each of 30 rounds', () => {
  test('joined with its own aggregate', async () => {
    const scaled = repeat(30, numbers(), (d) =>
      d.crossJoin(d.agg(F.max('v').alias('m'))).selectExpr('v / m AS v'),
    );
    expect(await scaled.filter('v > 0.5').count()).toBe(5);
  });

  test('joined with itself', async () => {
    const doubled = repeat(30, numbers(), (d) =>
      d.alias('a').join(d.alias('b'), 'k').selectExpr('k', 'a.v + b.v AS v'),
    );
    expect(await total(doubled)).toEqual([45 * 2 ** 30]);
  });

  test('with columns that are taken from each round', async () => {
    const doubled = repeat(30, numbers(), (d) => {
      const other = d.groupBy(F.col('k').alias('j')).agg(F.max('v').alias('w'));
      return d
        .join(other, d.col('k').eq(other.col('j')))
        .select(d.col('k'), d.col('v').plus(other.col('w')).alias('v'));
    });
    expect(await total(doubled)).toEqual([45 * 2 ** 30]);
  });

  test('with a column that is taken from the first round', async () => {
    const first = numbers();
    const rest = repeat(30, first, (d) => d.union(d).distinct().filter(first.col('k').gt(6)));
    expect(await total(rest)).toEqual([24]);
  });

  test('split by a filter and put together again', async () => {
    const same = repeat(30, numbers(), (d, at) =>
      d.filter(`k > ${at}`).union(d.filter(`k <= ${at}`)),
    );
    expect(await total(same.filter('k < 5'))).toEqual([10]);
  });

  test('in a union of which only some rows are wanted', async () => {
    const huge = repeat(30, numbers().select('k'), (d) => d.union(d));
    expect(await valuesOf(huge.offset(8).limit(4))).toEqual([8, 9, 0, 1]);
  });

  test.each([
    ['a scalar', (d) => d.filter(F.col('id').lt(d.agg(F.max('id')).scalar()))],
    ['an IN', (d) => d.filter(F.col('id').plus(1).isin(d))],
    ['a correlated', (d) => d.alias('o').filter(d.alias('i').filter('i.id > o.id').exists())],
  ])('in %s subquery', async (_, withoutLargest) => {
    expect(await repeat(30, spark.range(100), withoutLargest).count()).toBe(70);
  });

  test('and cached in each', async () => {
    let calls = 0;
    const counted = F.udf((k) => (calls++, k), 'int');
    const first = numbers().select(counted('k').alias('k'));
    const same = repeat(30, first, (d) => d.union(d).distinct().cache());
    expect([await same.count(), await same.filter('k > 6').count()]).toEqual([10, 3]);
    expect(calls).toBeLessThanOrEqual(20);
  });

  test('has the random values that it has alone', async () => {
    const first = spark.sql('SELECT rand() AS v FROM range(3)');
    const same = repeat(30, first, (d) => d.union(d).distinct());
    expect(await valuesOf(same.sort('v'))).toEqual(await valuesOf(first.sort('v')));
  });

  test('is run once, and printed once', async () => {
    let calls = 0;
    const counted = F.udf((k) => (calls++, k), 'int');
    const first = numbers().select(counted('k').alias('k'));
    const same = repeat(30, first, (d) => d.union(d).distinct());
    expect([await same.count(), calls]).toEqual([10, 10]);
    const [, parsed, ...plans] = (await printedBy(() => same.explain('extended'))).split(
      /^== .*\n/m,
    );
    expect(parsed.match(/name=\[range\]/g)).toHaveLength(1);
    expect(plans.map((plan) => plan.match(/Range /g).length)).toEqual([1, 1, 1]);
  });
});

describe('a name that is used twice in each of 30 rounds', () => {
  const doubling = (name) => `SELECT k, a.v + b.v AS v FROM ${name} a JOIN ${name} b USING (k)`;
  const tables = (first) =>
    repeat(30, `t0 AS (${first})`, (text, at) => `${text}, t${at + 1} AS (${doubling(`t${at}`)})`);

  test('is a view that is replaced', async () => {
    numbers().createOrReplaceTempView('v');
    for (let at = 0; at < 30; at++) spark.sql(doubling('v')).createOrReplaceTempView('v');
    expect(await total(spark.table('v'))).toEqual([45 * 2 ** 30]);
  });

  test('is a view in SQL', async () => {
    numbers().createOrReplaceTempView('s0');
    for (let at = 0; at < 30; at++)
      spark.sql(`CREATE TEMP VIEW s${at + 1} AS ${doubling(`s${at}`)}`);
    expect(await total(spark.table('s30'))).toEqual([45 * 2 ** 30]);
  });

  test('is a CTE', async () => {
    const query = `WITH ${tables('SELECT id k, double(id) v FROM range(10)')} SELECT * FROM t30`;
    expect(await total(spark.sql(query))).toEqual([45 * 2 ** 30]);
  });

  test('is a CTE that reads an outer row', async () => {
    const first = 'SELECT id k, double(id) v FROM range(10) WHERE id <= o.x';
    const query = `SELECT (WITH ${tables(first)} SELECT sum(v) FROM t30) FROM VALUES (2), (-1), (3) o(x)`;
    expect(await valuesOf(spark.sql(query))).toEqual([3 * 2 ** 30, null, 6 * 2 ** 30]);
  });
});

describe('a shared subplan behaves as a copy', () => {
  const rows = spark.sql('SELECT * FROM VALUES (1, 30), (1, 10), (2, 20), (3, NULL) t(a, b)');
  const large = repeat(12, spark.range(1), (d) => d.union(d).distinct());
  /** In a query as large as this, every DataFrame that is used twice is shared. */
  const inLargeQuery = (frame) => valuesOf(frame.join(large, F.lit(true), 'semi'));

  test('whose hidden columns a filter or a sort can reach', async () => {
    const d = rows.select('a');
    const parts = [
      d.filter('b = 20'),
      d.sort(F.desc('b')).limit(1),
      d.filter(rows.col('b').isNull()),
    ];
    expect(await inLargeQuery(parts.reduce((all, part) => all.union(part)))).toEqual([2, 1, 3]);
  });

  test('whose hidden columns lie under another shared subplan', async () => {
    const d = rows.select('a');
    const e = d.selectExpr('a * 10 AS c');
    expect(await inLargeQuery(e.filter('b = 20').union(e.filter('a = 3')).union(d))).toEqual([
      20, 30, 1, 1, 2, 3,
    ]);
  });

  test('whose hidden column a subquery over it compares with its own', async () => {
    const d = rows.alias('t').select('a');
    const last = rows.alias('o').select('a');
    const matches = d.filter('t.b > o.b').exists();
    expect(await inLargeQuery(last.filter(matches).union(d.limit(0)).union(last.limit(0)))).toEqual(
      [1, 2],
    );
  });

  test('whose groups a sort can aggregate further', async () => {
    const d = rows.groupBy('a').agg(F.count('*').alias('n'));
    const [first, second] = [F.min('b').desc(), F.max('b').plus(F.col('n')).desc()];
    expect(await inLargeQuery(d.sort(first).limit(1).union(d.sort(second).limit(1)))).toEqual([
      2, 1, 1, 2,
    ]);
  });

  test('whose grouping sets a filter can tell apart', async () => {
    const d = rows.rollup('a').agg(F.sum('b').cast('int').alias('s'));
    const both = d.filter(F.grouping('a').eq(1)).union(d.filter('a = 2'));
    expect(await inLargeQuery(both)).toEqual([null, 60, 2, 20]);
  });

  test('whose merged join keys stay in reach', async () => {
    const d = rows.alias('l').join(spark.sql('SELECT 2 AS a').alias('r'), 'a', 'left');
    expect(await inLargeQuery(d.select('r.a').union(d.select('l.a')).distinct().sort('a'))).toEqual(
      [null, 1, 2, 3],
    );
  });

  test('whose two uses make its column ambiguous', async () => {
    const d = rows.filter('a > 0');
    const ambiguous = d.filter('a = 1').crossJoin(d.filter('a = 2')).select(rows.col('b'));
    expect(await conditionOf(inLargeQuery(ambiguous))).toBe('AMBIGUOUS_COLUMN_REFERENCE');
  });

  test('which reads the row of each query around it', async () => {
    const d = rows.filter('a = x').agg(F.max('b')).scalar();
    const [one, two] = [1, 2].map((x) => spark.sql(`SELECT ${x} AS x`).select(d));
    expect(await inLargeQuery(one.union(two))).toEqual([30, 20]);
  });

  test('which draws its own random values, if it is a view in SQL', async () => {
    spark.sql('CREATE TEMP VIEW drawn AS SELECT uuid() AS u');
    spark.sql('CREATE TEMP VIEW outside AS SELECT * FROM drawn');
    const query = spark.sql('SELECT a.u = b.u FROM outside a, outside b');
    expect(await inLargeQuery(query)).toEqual([false]);
  });

  test('which ends only under a LIMIT', async () => {
    const endless = spark.sql(
      'WITH RECURSIVE t(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t) SELECT * FROM t',
    );
    expect(await inLargeQuery(endless.limit(2).union(endless.limit(3)))).toEqual([1, 2, 1, 2, 3]);
  });
});

test('each use of a small view gets its own filter', async () => {
  spark.sql('CREATE TEMP VIEW sums AS SELECT id, count(*) AS n FROM range(9) GROUP BY id');
  const plan = await planOf(spark, 'SELECT * FROM sums a, sums b WHERE a.id = 1 AND b.id = 2');
  expect(plan).toMatch(/Filter \(id = 1\)\n *Range[^]*Filter \(id = 2\)\n *Range/);
});

test('a DataFrame in a template does not see the CTEs around it', async () => {
  spark.range(1).selectExpr("'view' AS source").createOrReplaceTempView('names');
  const inner = spark.table('names');
  const query = spark.sql`WITH names AS (SELECT 'CTE' AS source) SELECT * FROM ${inner}`;
  expect(await valuesOf(query)).toEqual(['view']);
});
