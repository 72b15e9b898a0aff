import { describe, expect, test } from 'vitest';
import { functions as F, Window } from '../../src/index.js';
import { conditionOf, failureOf, newSession, valuesOf } from './support.js';

describe.each(['false', 'always'])('with kindling.codegen=%s', (codegen) => {
  const spark = newSession({ 'kindling.codegen': codegen, 'kindling.batchSize': 4 });

  describe('udf', () => {
    test('is named as in PySpark', async () => {
      const twice = (n) => 2 * n;
      const frame = spark.range(2).select(F.udf(twice, 'long')('id'), F.udf((n) => `#${n}`)('id'));
      expect(await frame.collect()).toEqual([
        { 'twice(id)': 0, '<lambda>(id)': '#0' },
        { 'twice(id)': 2, '<lambda>(id)': '#1' },
      ]);
    });

    test('two functions of one name stay apart, and one can be a grouping key', async () => {
      const [half, third] = [2, 3].map((by) => F.udf((n) => Math.floor(n / by), 'int'));
      const frame = spark
        .range(6)
        .groupBy(half('id'))
        .agg(F.max(third('id')), F.max(half('id')));
      expect((await frame.collectArrays()).sort()).toEqual([
        [0, 0, 0],
        [1, 1, 1],
        [2, 1, 2],
      ]);
      spark.udf.register('half', half);
      const grouped = spark.sql('SELECT half(id) FROM range(4) GROUP BY half(id) ORDER BY 1');
      expect(await valuesOf(grouped)).toEqual([0, 1]);
    });

    test('a nondeterministic one runs once a row', async () => {
      let calls = 0;
      const next = F.udf(() => calls++, 'int').asNondeterministic();
      const frame = spark.range(6).select(next().alias('n')).filter('n % 2 = 0');
      expect(await valuesOf(frame.selectExpr('n + n'))).toEqual([0, 4, 8]);
      expect(calls).toBe(6);
    });

    test('a failure has the registered name and the cause', async () => {
      const cause = new RangeError('too hot');
      spark.udf.register(
        'brew',
        F.udf(() => {
          throw cause;
        }),
      );
      const error = await failureOf(spark.sql('SELECT brew()').collect());
      expect([error.condition, error.cause]).toEqual(['FAILED_EXECUTE_UDF', cause]);
      expect(error.message).toContain('`brew` failed: too hot');
    });

    test('a registered udf keeps its own type', async () => {
      const register = () => spark.udf.register('f', F.udf(String), 'int');
      expect(await conditionOf(register)).toBe('INVALID_ARGUMENT');
    });
  });

  describe('arrow_udf', () => {
    test('gets a batch at a time, and only the rows that reach it', async () => {
      const seen = [];
      const plus = F.arrow_udf((a, b) => {
        seen.push([...a]);
        return Array.from(a, (value, row) => value + BigInt(b.get(row)));
      }, 'long');
      const frame = spark
        .range(8)
        .filter('id != 1')
        .select(plus('id', F.lit(10)));
      expect(await valuesOf(frame)).toEqual([10, 12, 13, 14, 15, 16, 17]);
      expect(seen.flat()).toEqual([0n, 2n, 3n, 4n, 5n, 6n, 7n]);
      expect(seen.length).toBeLessThanOrEqual(2);
    });

    test('a vector that it gives back keeps every digit', async () => {
      spark.udf.register(
        'same',
        F.arrow_udf((values) => values, 'decimal(30,2)'),
      );
      const frame = spark.sql('SELECT same(d) FROM VALUES (1234567890123456789012.5), (NULL) t(d)');
      expect(await frame.collectStrings()).toEqual([['1234567890123456789012.50'], ['NULL']]);
    });

    test('works inside other expressions', async () => {
      const inverse = F.arrow_udf((values) => Array.from(values, (n) => n && 6n / n), 'long');
      const frame = spark.range(4).select(F.when(F.col('id').gt(0), inverse('id')));
      expect(await valuesOf(frame)).toEqual([null, 6, 3, 2]);
    });

    test.each([
      [() => [1], 'it has 1 values for 3 rows'],
      [() => Float64Array.of(1, 1.5, 2), 'the number 1.5 does not fit the type INT'],
      [() => 'abc', 'must be an Arrow vector or an array'],
    ])('refuses a wrong result: %s', async (body, reason) => {
      const error = await failureOf(
        spark.range(3).select(F.arrow_udf(body, 'int')('id')).collect(),
      );
      expect(error.message).toContain(reason);
    });
  });

  describe('udaf', () => {
    // Its steps change and keep the states that they are given, and its result shows their order.
    const trail = F.udaf(
      {
        initialize: () => [],
        update: (list, value) => (list.push(value ?? '_'), list),
        merge: (list, later) => (later.unshift(...list), later),
        evaluate: (list) => list.splice(0).join(''),
      },
      'string',
    );
    spark.udf.register('trail', trail);

    test('over groups, with DISTINCT and FILTER, and over no rows', async () => {
      const frame = spark.sql(`
        SELECT trail(x), trail(DISTINCT x), trail(x) FILTER (WHERE x > 1)
        FROM VALUES (1, 1), (1, NULL), (1, 1), (1, 2), (2, 1) t(k, x) GROUP BY k ORDER BY k`);
      expect(await frame.collectArrays()).toEqual([
        ['1_12', '1_2', '2'],
        ['1', '1', ''],
      ]);
      expect(await valuesOf(spark.range(0).agg(trail('id')))).toEqual(['']);
    });

    test('over windows', async () => {
      const over = (start, end) => trail('id').over(Window.orderBy('id').rowsBetween(start, end));
      const frame = spark
        .range(6)
        .select(over(-2, 1), over(Window.unboundedPreceding, 0), over(1, 2));
      expect(await frame.collectArrays()).toEqual([
        ['01', '0', '12'],
        ['012', '01', '23'],
        ['0123', '012', '34'],
        ['1234', '0123', '45'],
        ['2345', '01234', '5'],
        ['345', '012345', ''],
      ]);
    });

    test('in a correlated subquery', async () => {
      const frame = spark.sql(
        'SELECT (SELECT trail(b.id) FROM range(2) b WHERE b.id = a.id) FROM range(3) a ORDER BY id',
      );
      expect(await valuesOf(frame)).toEqual(['0', '1', '']);
    });

    test('may have the name of a built-in function', async () => {
      const own = newSession();
      for (const name of ['count', 'min', 'sum']) own.udf.register(name, trail);
      const frame = own.sql('SELECT count(id), min(DISTINCT id), sum(id) FROM range(3)');
      expect(await valuesOf(frame)).toEqual(['012', '012', '012']);
    });

    test('two of one name stay apart', async () => {
      const [low, high] = [Math.min, Math.max].map((pick) =>
        F.udaf({ initialize: () => 1, update: pick, merge: pick, evaluate: (n) => n }, 'int'),
      );
      expect(await valuesOf(spark.range(3).agg(low('id'), high('id')))).toEqual([0, 2]);
    });

    test('a step that forgets to return fails', async () => {
      const forgetful = F.udaf(
        { initialize: () => 0, update() {}, merge() {}, evaluate() {} },
        'int',
      );
      const error = await failureOf(spark.range(1).agg(forgetful('id')).collect());
      expect(error.message).toContain('update must return the state');
    });
  });
});
