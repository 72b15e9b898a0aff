/** What differs in form from PySpark, and so is not among the recorded programs. */
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { functions as F, StructField, StructType, StringType, Window } from '../../src/index.js';
import { conditionOf, newSession, SALES } from '../session/support.js';

const spark = newSession();
const pairs = () => spark.sql("VALUES (1, 'a'), (2, NULL), (3, 'a') AS t(n, s)");
const ids = async (frame) => (await frame.collectArrays()).map(([id]) => id);

describe('printing', () => {
  test('a column shows its expression', () => {
    const column = F.when(F.col('a').gt(1), F.upper('s')).otherwise('x').cast('int').alias('z');
    expect(inspect(column)).toBe(
      "Column<'CAST(CASE WHEN (a > 1) THEN upper(s) ELSE x END AS INT) AS z'>",
    );
  });

  test('a DataFrame shows its columns once they are known', async () => {
    const frame = pairs().select('*');
    expect(inspect(frame)).toMatch(/^DataFrame\[not run yet/);
    await frame.schema();
    expect(inspect(frame)).toBe('DataFrame[n: int, s: string]');
    expect(JSON.stringify({ frame })).toBe('{"frame":"DataFrame[n: int, s: string]"}');
    expect(`${await pairs()}`).toBe('DataFrame[n: int, s: string]');
  });
});

describe('actions', () => {
  test('tail reads across batches', async () => {
    const rows = await spark.range(20_000).filter('id % 2 = 0').tail(5000);
    expect([rows.length, rows[0].id, rows.at(-1).id]).toEqual([5000, 10_000, 19_998]);
    expect(await pairs().tail(0)).toEqual([]);
    expect(await pairs().tail(9)).toHaveLength(3);
  });

  test('first and head of no rows', async () => {
    expect([await pairs().limit(0).first(), await pairs().limit(0).head()]).toEqual([
      undefined,
      undefined,
    ]);
  });

  test('foreach waits for each call', async () => {
    const seen = [];
    await pairs().foreach(async ({ n }) => seen.push(await Promise.resolve(n)));
    await pairs().foreachPartition(async (rows) => {
      for await (const { s } of rows) seen.push(s);
    });
    expect(seen).toEqual([1, 2, 3, 'a', null, 'a']);
  });

  test('toJSON leaves NULL out', async () => {
    expect(await ids(pairs().toJSON())).toEqual(['{"n":1,"s":"a"}', '{"n":2}', '{"n":3,"s":"a"}']);
  });

  test('inputFiles', async () => {
    const files = await pairs().filter(spark.read.csv(SALES).exists()).inputFiles();
    expect(files).toEqual([expect.stringMatching(/sales\.csv$/)]);
  });

  test.each(['collect', 'count', 'first', 'isEmpty', 'schema', 'toArrow'])(
    '%s fails on an aborted signal',
    async (action) => {
      expect(await conditionOf(() => pairs()[action]({ signal: AbortSignal.abort() }))).toBe(
        'OPERATION_CANCELED',
      );
    },
  );
});

describe('samples with no seed', () => {
  test('a sample gives the same rows to each action', async () => {
    const sample = spark.range(1000).sample(0.5);
    expect(await ids(sample)).toEqual(await ids(sample));
  });

  test.each([() => F.rand(), () => F.randn(), () => F.uuid(), () => F.shuffle(F.sequence(1, 9))])(
    '%s gives the same values to each action',
    async (random) => {
      const frame = spark.range(5).select(random());
      expect(await ids(frame)).toEqual(await ids(frame));
      expect(await ids(frame)).not.toEqual(await ids(spark.range(5).select(random())));
    },
  );

  test('the parts of a split hold each row once', async () => {
    const parts = await Promise.all(spark.range(1000).randomSplit([1, 2, 1]).map(ids));
    expect(parts.flat().sort((a, b) => a - b)).toEqual(await ids(spark.range(1000)));
  });
});

describe('schemas', () => {
  test('to orders, casts, drops and fills by name', async () => {
    const frame = spark.sql(
      "SELECT 1 AS N, 'x' AS extra, array(named_struct('a', 1, 'b', 2)) AS l",
    );
    const fitted = frame.to('l ARRAY<STRUCT<b: STRING, c: INT>>, n DOUBLE, absent DATE');
    expect(await fitted.collect()).toEqual([{ l: [{ b: '2', c: null }], n: 1, absent: null }]);
  });

  test('to refuses what could lose data', async () => {
    const required = new StructType([new StructField('s', new StringType(), false)]);
    expect(await conditionOf(() => pairs().to('s INT').schema())).toBe(
      'INVALID_COLUMN_OR_FIELD_DATA_TYPE',
    );
    expect(await conditionOf(() => pairs().to(required).schema())).toBe('NULLABLE_COLUMN_OR_FIELD');
  });

  test('metadata stays with its column', async () => {
    const frame = pairs().withMetadata('n', { unit: 'kg' }).withColumnRenamed('n', 'weight');
    expect((await frame.schema()).fields.map(({ metadata }) => metadata)).toEqual([
      { unit: 'kg' },
      {},
    ]);
  });
});

describe('what Spark answers loosely or refuses', () => {
  test('freqItems is exact, and counts NULL', async () => {
    expect(await pairs().freqItems(['n', 's'], 0.5).collect()).toEqual([
      { n_freqItems: [], s_freqItems: ['a'] },
    ]);
    expect((await pairs().freqItems(['s'], 0.3).first()).s_freqItems.toSorted()).toEqual([
      'a',
      null,
    ]);
  });

  test('in a self-join, a column is that of the side which is its DataFrame', async () => {
    const all = pairs();
    const late = all.filter('n > 2');
    const joined = all
      .join(late, all.col('n').lt(late.col('n')))
      .select(all.col('n'), late.col('n'));
    expect((await joined.collectArrays()).toSorted()).toEqual([
      [1, 3],
      [2, 3],
    ]);
  });

  test("a subquery reads its own and the outer DataFrame's columns", async () => {
    const [outer, inner] = [pairs(), pairs()];
    const later = inner.filter(inner.col('n').gt(outer.col('n').outer())).exists();
    expect((await ids(outer.filter(later))).toSorted()).toEqual([1, 2]);
    const mean = outer.select(F.avg(outer.col('n'))).scalar();
    expect(await ids(outer.filter(outer.col('n').gt(mean)))).toEqual([3]);
  });

  test("a pivot takes count('*')", async () => {
    expect(await pairs().groupBy().pivot('s', ['a']).agg(F.count('*')).collect()).toEqual([
      { a: 2 },
    ]);
  });
});

test.each([
  ['a string as a value of withColumn', (frame) => frame.withColumn('x', 'n')],
  ['a fraction above 1', (frame) => frame.sample(1.5)],
  ['a seed in the place of options', (frame) => frame.sample(0.5, 42)],
  ['weights of 0', (frame) => frame.randomSplit([0, 0])],
  ['NULL as a filler', (frame) => frame.fillna(null)],
  ['too few directions', (frame) => frame.orderBy('n', 's', { ascending: [true] })],
  ['no aggregate', (frame) => frame.agg()],
  ['no partitions', (frame) => frame.repartition(0)],
  ['a lambda that gives no Column', () => F.transform('a', () => 1)],
  ['half a row as a bound', () => Window.rowsBetween(-0.5, 0)],
])('%s is refused at once', (_, misuse) => {
  expect(() => misuse(pairs())).toThrow(/INVALID_ARGUMENT/);
});

describe('long chains', () => {
  const chain = (length, step) =>
    Array.from({ length }, (_, at) => at).reduce(step, spark.range(1));
  const add = (frame, at) => frame.withColumn(`c${at}`, F.col('id').plus(at));

  test('1,000 new columns', async () => {
    expect(await chain(1000, add).collectArrays()).toEqual([[0, ...Array(1000).keys()]]);
  });

  test('independent columns become one projection', async () => {
    expect(await projectionsOf(chain(1000, add))).toBe(1);
  });

  test('1,000 changes of one column', async () => {
    const bump = (frame) => frame.withColumn('id', frame.col('id').plus(1));
    expect(await ids(chain(1000, bump))).toEqual([1000]);
  });

  test('1,000 columns that each read the one before', async () => {
    const next = (frame, at) =>
      frame.withColumn(`c${at}`, frame.col(at === 0 ? 'id' : `c${at - 1}`).plus(1));
    expect(await chain(1000, next).collectArrays()).toEqual([[...Array(1001).keys()]]);
    expect(await projectionsOf(chain(1000, next))).toBeLessThan(50);
  });

  test('a column that others read is drawn once', async () => {
    const drawn = spark.range(20).withColumn('a', F.rand()).withColumn('b', F.col('a').plus(0));
    expect(await drawn.filter('a = b').count()).toBe(20);
  });

  test('1,000 changes with a filter after each', async () => {
    const step = (frame) => frame.withColumn('id', F.col('id').plus(1)).filter('id > 0');
    expect(await ids(chain(1000, step))).toEqual([1000]);
  });

  test.each(['union', 'unionByName'])('1,000 calls of %s', async (method) => {
    const frame = chain(1000, (all, at) => all[method](spark.range(at + 1, at + 2)));
    expect(await ids(frame)).toEqual([...Array(1001).keys()]);
  });

  test('1,000 conditions', async () => {
    const odd = [...Array(1000).keys()]
      .map((at) => F.col('id').eq(2 * at + 1))
      .reduce((a, b) => a.or(b));
    expect(await spark.range(3000).filter(odd).count()).toBe(1000);
  });

  test('a step in the middle keeps its cache and its settings', async () => {
    const own = newSession();
    const lenient = own.range(1).withColumn('a', F.lit('x').cast('int'));
    own.conf.set('spark.sql.ansi.enabled', true);
    expect(await lenient.withColumn('b', F.lit(1)).collectArrays()).toEqual([[0, null, 1]]);
    const cached = own.range(1).withColumn('a', F.expr('rand()')).cache();
    expect((await cached.withColumn('b', F.lit(1)).first()).a).toBe((await cached.first()).a);
  });

  test('each step sees the steps before it, and no later one', async () => {
    const frame = spark
      .range(1, 2)
      .withColumn('a', F.col('id').plus(1))
      .withColumn('id', F.lit(10))
      .withColumn('b', F.lit(5))
      .withColumn('c', F.col('ID').plus(F.col('a')))
      .withColumn('b', F.lit(6));
    expect(await frame.collect()).toEqual([{ id: 10, a: 2, b: 6, c: 12 }]);
  });
});

async function projectionsOf(frame) {
  const plans = await frame.act({}, (query, engine) => engine.explain(query, 'extended'));
  const analyzed = plans.split('== Analyzed Logical Plan ==')[1].split('== Optimized')[0];
  return analyzed.match(/^[\s+-]*Project /gm).length;
}

test('a column that is built on itself 40 times can be printed, and is refused in a join', async () => {
  let doubled = F.col('id');
  for (let round = 0; round < 40; round++) doubled = doubled.plus(doubled);
  expect(String(doubled)).toMatch(/^Column<'\(+id \+ id\).{1,20000}…\)'>$/);
  const joined = spark.range(1).join(spark.range(1).toDF('other'), doubled.eq(F.col('other')));
  await expect(joined.count()).rejects.toMatchObject({ condition: 'FAILED_TO_PARSE_TOO_COMPLEX' });
});
