import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { functions as F, SparkSession } from '../../src/index.js';
import { matchers } from '../../src/testing/index.js';

expect.extend(matchers);

const spark = SparkSession.builder().create();

describe("an error's stack", () => {
  const lines = readFileSync(import.meta.filename, 'utf8').split('\n');
  async function blamedLine(action) {
    const { stack } = await action.then(
      () => expect.unreachable(),
      (error) => error,
    );
    const frame = stack.split('\n').find((line) => /^\s+at /.test(line));
    return lines[/in-a-project\.test\.ts:(\d+)/.exec(frame)[1] - 1];
  }
  const rows = spark.range(3);

  test('starts at the step that is wrong', async () => {
    const wrong = rows.filter('idd > 1');
    const later = wrong.select('id').limit(1);
    expect(await blamedLine(later.collect())).toContain('idd > 1');
    expect(await blamedLine(rows.join(later, 'id').count())).toContain('idd > 1');
    expect(await blamedLine(later.write.saveAsTable('never'))).toContain('idd > 1');
  });

  test('tells the steps of a run of withColumn apart', async () => {
    const first = rows.withColumn('a', F.lit(1));
    const second = first.withColumn('b', F.col('absent'));
    const third = second.withColumn('c', F.lit(1));
    expect(await blamedLine(third.collect())).toContain('absent');
  });

  test('names a missing file, bad SQL and a failing row', async () => {
    const missing = spark.read.csv('no/such.csv');
    expect(await blamedLine(missing.limit(1).collect())).toContain('no/such.csv');
    const unparsed = spark.sql('SELEKT 1');
    expect(await blamedLine(unparsed.limit(1).collect())).toContain('SELEKT');
    const failing = rows.selectExpr('raise_error(string(id))');
    expect(await blamedLine(failing.collect())).toContain('raise_error');
  });
});

test('JSON rows lose nothing', async () => {
  const frame =
    spark.sql(`SELECT 9007199254740993 AS big, 1L AS small, 1.10 AS price, X'FF00' AS bytes,
    double('NaN') AS nan, TIMESTAMP '2024-01-31 09:00:00.000001Z' AS at,
    map(9007199254740993, array(named_struct('b', X'61'))) AS nested`);
  const row = {
    big: '9007199254740993',
    small: 1,
    price: '1.10',
    bytes: '/wA=',
    nan: 'NaN',
    at: '2024-01-31T09:00:00.000001Z',
    nested: { '9007199254740993': [{ b: 'YQ==' }] },
  };
  expect(JSON.parse(JSON.stringify(await frame.collectJSON()))).toEqual([row]);
  expect((await frame.toJSONIterator().next()).value).toStrictEqual(row);
});

test("a near miss of an option's name gets a suggestion", async () => {
  expect(() => spark.read.csv('a', { heder: true })).toThrow('Did you mean `header`?');
  expect(() => spark.read.option('infer_schema', true).csv('a')).toThrow('`inferSchema`');
  expect(() => spark.range(1).write.csv('a', { qoute: "'" })).toThrow('`quote`');
  await expect(spark.range(1).showString(1, { truncat: 0 })).rejects.toThrow('`truncate`');
  const bytes = new TextEncoder().encode('a\n1\n');
  expect(await spark.read.csv(bytes, { HEADER: true, owner: 'me' }).columns()).toEqual(['a']);
});

test('values of another realm are recognised', async () => {
  const rows = runInNewContext(
    '[{ at: new Date(0), bytes: Uint8Array.of(1), map: new Map([[1, 2]]) }]',
  );
  expect(await spark.createDataFrame(rows).collect()).toEqual([
    { at: new Date(0), bytes: Uint8Array.of(1), map: new Map([[1, 2]]) },
  ]);
});

test('the matchers print a table of the rows that differ', async () => {
  const frame = spark.sql("VALUES ('Oslo', 7), ('Rome', 8) t(store, qty)");
  await expect(frame).toHaveRows([['Rome', 8], { store: 'Oslo', qty: 7 }]);
  await expect(frame).not.toHaveRows([]);
  await expect(frame).toHaveSchema('store STRING, qty INT');
  await expect(frame).not.toHaveSchema('store STRING');
  const { message } = await matchers.toHaveRows(frame, [['Oslo', 7], { store: 'Rome', qtty: 8 }]);
  expect(message().split('\n').slice(1)).toEqual([
    '+---+------+---+----+',
    '|row|store |qty|qtty|',
    '+---+------+---+----+',
    '|- 1|"Rome"|   |8   |',
    '|+ 1|"Rome"|8  |    |',
    '+---+------+---+----+',
  ]);
  await expect(matchers.toHaveRows(frame.select('absent'), [])).rejects.toThrow(
    'UNRESOLVED_COLUMN',
  );
});
