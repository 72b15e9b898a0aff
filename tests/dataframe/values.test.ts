import { describe, expect, test } from 'vitest';
import { Decimal, functions as F } from '../../src/index.js';
import { conditionOf, failureOf, newSession, valuesOf } from '../session/support.js';

const spark = newSession({
  'spark.sql.session.timeZone': 'Asia/Tokyo',
  'spark.sql.timeType.enabled': true,
});
const typesOf = async (frame) =>
  (await frame.schema()).fields.map(({ dataType }) => dataType.catalogString());

describe.each([
  ['true', true],
  ['-128Y', -128],
  ['32767S', 32767],
  ['-2147483648', -2147483648],
  ['9007199254740991', 9007199254740991],
  ['-9007199254740992', -9007199254740992n],
  ['9223372036854775807', 9223372036854775807n],
  ['0.1F', Math.fround(0.1)],
  ["double('NaN')", NaN],
  ["double('-Infinity')", -Infinity],
  [
    '-1234567890123456789012345678.0123456780',
    new Decimal('-1234567890123456789012345678.0123456780'),
  ],
  ["'it\\'s 😀'", "it's 😀"],
  ["X'00FF'", Uint8Array.of(0, 255)],
  ["DATE'0001-01-01'", '0001-01-01'],
  ["TIMESTAMP_NTZ'2024-03-10 02:30:00.000001'", '2024-03-10T02:30:00.000001'],
  ["TIMESTAMP'1970-01-01 08:59:59.999999'", new Date(-1)],
  ["TIME'01:02:03.5'", '01:02:03.5'],
  ["INTERVAL '-1-2' YEAR TO MONTH", "INTERVAL '-1-2' YEAR TO MONTH"],
  ["INTERVAL '1 02' DAY TO HOUR", "INTERVAL '1 02' DAY TO HOUR"],
  ['array(array(1.5, NULL), NULL)', [[new Decimal('1.5'), null], null]],
  ["named_struct('a', 1, 'b', array('x'))", { a: 1, b: ['x'] }],
  [
    "map(2, 'b', 1, NULL)",
    new Map([
      [2, 'b'],
      [1, null],
    ]),
  ],
  ['CAST(NULL AS INT)', null],
])('%s', (sql, value) => {
  const frame = spark.sql(`SELECT ${sql} c`);

  test('comes out as its JavaScript value, and goes in again', async () => {
    const rows = await frame.collect();
    expect(rows).toEqual([{ c: value }]);
    const copy = spark.createDataFrame(rows, await frame.schema());
    expect(await copy.collectStrings()).toEqual(await frame.collectStrings());
  });

  test('passes through a function', async () => {
    let seen;
    const { dataType } = (await frame.schema()).fields[0];
    const same = spark.udf.register('same', (given) => (seen = given), dataType);
    expect(await frame.select(same('c')).collectStrings()).toEqual(await frame.collectStrings());
    expect(seen).toEqual(value);
  });

  test('is a parameter and a literal', async () => {
    expect(await valuesOf(spark.sql('SELECT ?', [value]))).toEqual([value]);
    expect(await valuesOf(spark.sql('SELECT :p', { p: value }))).toEqual([value]);
    expect(await valuesOf(frame.select(F.lit(value)))).toEqual([value]);
  });
});

test('a setting makes every BIGINT a bigint', async () => {
  const always = newSession({ 'kindling.bigint': 'always' });
  expect(await valuesOf(always.sql('SELECT 1L, array(2L), 3'))).toEqual([1n, [2n], 3]);
  expect(await always.range(2).count()).toBe(2);
});

test('a Decimal is exact as text and as JSON, and a number in arithmetic', async () => {
  const price = new Decimal('19.90');
  expect([`${price}`, JSON.stringify(price), price.toNumber(), price * 2]).toEqual([
    '19.90',
    '"19.90"',
    19.9,
    39.8,
  ]);
  expect([1e21, '1.5e-7', 5n].map((input) => String(new Decimal(input)))).toEqual([
    '1000000000000000000000',
    '0.00000015',
    '5',
  ]);
  expect(await conditionOf(() => new Decimal(NaN))).toBe('INVALID_ARGUMENT');
});

test('a timestamp carries its microseconds until it is changed', async () => {
  const [time] = await valuesOf(spark.sql("SELECT TIMESTAMP'1970-01-01 09:00:00.001002'"));
  expect(time.epochMicroseconds).toBe(1002n);
  const text = () => valuesOf(spark.sql('SELECT string(?)', [time]));
  expect(await text()).toEqual(['1970-01-01 09:00:00.001002']);
  time.setTime(2);
  expect(await text()).toEqual(['1970-01-01 09:00:00.002']);
});

test('broken text has replacement characters, coming out and going in', async () => {
  const frame = spark.sql("SELECT array(CAST(X'61FF' AS STRING))");
  expect(await valuesOf(frame)).toEqual([['a\ufffd']]);
  expect(await frame.collectStrings()).toEqual([['["a\ufffd"]']]);
  const halves = spark.sql('SELECT binary(?)', ['\udc80']);
  expect(await valuesOf(halves)).toEqual([Uint8Array.of(0xef, 0xbf, 0xbd)]);
});

test('a literal is refused if it would be rounded, or if it contains itself', async () => {
  const long = new Decimal(`0.${'1'.repeat(39)}`);
  expect(await conditionOf(() => F.lit(long))).toBe('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION');
  const cycle = { list: [] };
  cycle.list.push(cycle);
  expect((await failureOf(() => F.lit(cycle))).message).toContain('contains itself');
});

test('a map has JSON, as pairs where its keys are not text', async () => {
  const maps = await valuesOf(spark.sql("SELECT map(1, map('a', 1.0)), map(array(1), 2)"));
  expect(JSON.stringify(maps)).toBe('[{"1":{"a":"1.0"}},[[[1],2]]]');
});

describe('createDataFrame', () => {
  test('infers types from all rows', async () => {
    const frame = spark.createDataFrame([
      { n: 1, x: 1, late: null, list: [], m: new Map([['k', 1]]) },
      { x: 1.5, late: new Date(0), list: [{ d: new Decimal('1.5') }], extra: Buffer.from('a') },
    ]);
    expect((await frame.schema()).catalogString()).toBe(
      'struct<n:bigint,x:double,late:timestamp,list:array<struct<d:decimal(38,18)>>,m:map<string,bigint>,extra:binary>',
    );
    expect(await valuesOf(frame.select('n', 'x'))).toEqual([1, 1, null, 1.5]);
  });

  test.each([
    [[[1, 'a']], undefined, { _1: 1, _2: 'a' }],
    [[[1, 'a']], ['n'], { n: 1, _2: 'a' }],
    [[[1, 'a']], ['_2'], { _2: 1, _2_1: 'a' }],
    [[[1, 'a']], ['n', 'n'], { n: 1, n_1: 'a' }],
    [[{ s: 'a', n: 1 }], ['n', 's'], { n: 1, s: 'a' }],
    [[{ a: 1, b: 'a' }], ['n', 's'], { n: 1, s: 'a' }],
    [new Set([{ s: 'a' }]), 'n INT, s STRING', { n: null, s: 'a' }],
    [
      [[1.005, { k: 1 }]],
      'd DECIMAL(4,2), m MAP<STRING,INT>',
      { d: new Decimal('1.01'), m: new Map([['k', 1]]) },
    ],
    [[[new Date('2024-01-01T20:00Z')]], 'day DATE', { day: '2024-01-02' }],
  ])('takes %j with the schema %j', async (rows, schema, row) => {
    expect(await spark.createDataFrame(rows, schema).collect()).toEqual([row]);
  });

  test.each([
    [[[1], [128]], 'n TINYINT', /Row 1, field `n`.*128.*TINYINT/],
    [[[2 ** 53]], 'n BIGINT', /does not fit/],
    [[[{ list: [1, 'x'] }]], 's STRUCT<list: ARRAY<INT>>', /`s\.list\[1\]`/],
    [[['2024-02-30']], 'day DATE', /does not fit/],
    [[[null]], 'n INT NOT NULL', /cannot be NULL/],
    [[[1, 2]], 'n INT', /2 values/],
    [[{ n: 1 }, { n: 'x' }], undefined, /Row 1, field `n`/],
    [[{ n: null }], undefined, /Pass a schema/],
    [[], ['n'], /Pass a schema/],
  ])('refuses %j as %j', async (rows, schema, message) => {
    expect((await failureOf(() => spark.createDataFrame(rows, schema))).message).toMatch(message);
  });

  test('copies the rows', async () => {
    const rows = [{ list: [1] }];
    const frame = spark.createDataFrame(rows);
    rows[0].list.push(2);
    expect(await frame.collect()).toEqual([{ list: [1] }]);
  });
});

describe('parameters', () => {
  test('take the narrowest type, as literals do', async () => {
    const values = [1, 2 ** 31, 1n, 1.5, new Decimal('1.50'), [1, 2.5], null];
    expect(await typesOf(spark.sql('SELECT ?, ?, ?, ?, ?, ?, ?', values))).toEqual([
      'int',
      'bigint',
      'bigint',
      'double',
      'decimal(3,2)',
      'array<double>',
      'void',
    ]);
  });

  test('are values, never SQL', async () => {
    const text = "'; DROP TABLE t; -- :p ?";
    expect(await valuesOf(spark.sql("SELECT :p, ':p' /* :q */", { p: text }))).toEqual([
      text,
      ':p',
    ]);
  });

  test('count in the order of the text', async () => {
    const sql = 'WITH c AS (SELECT ? a) SELECT ?, a, (SELECT ?) FROM c, range(?) LIMIT ?';
    expect(await valuesOf(spark.sql(sql, ['a', 'b', 'c', 5, 1]))).toEqual(['b', 'a', 'c']);
  });

  test('must all be given', async () => {
    expect(await conditionOf(spark.sql('SELECT :a', { b: 1 }))).toBe('UNBOUND_SQL_PARAMETER');
    expect(await conditionOf(spark.sql('SELECT ?, ?', [1]))).toBe('UNBOUND_SQL_PARAMETER');
  });
});

describe('a function', () => {
  test('gives text by default, has any case, and hides a built-in one', async () => {
    const own = newSession();
    own.udf.register('Upper', (...values) => JSON.stringify(values));
    expect(await own.sql('SELECT UPPER(1, NULL) u').collect()).toEqual([{ u: '[1,null]' }]);
  });

  test('runs only on the rows that reach it', async () => {
    spark.udf.register('size_of', (text) => text.length, 'int');
    const sql = "SELECT IF(s IS NULL, -1, size_of(s)) FROM VALUES ('ab'), (NULL) t(s)";
    expect(await valuesOf(spark.sql(sql))).toEqual([2, -1]);
  });

  test.each([
    [() => JSON.parse('{'), /`broken` failed.*JSON/],
    [() => 'one', /"one" does not fit the type INT/],
    [() => Promise.reject(new Error('late')), /must be synchronous/],
  ])('that is %s fails the query', async (body, message) => {
    spark.udf.register('broken', body, 'int');
    const error = await failureOf(spark.sql('SELECT broken()').collect());
    expect(error.condition).toBe('FAILED_EXECUTE_UDF');
    expect(error.message).toMatch(message);
  });
});
