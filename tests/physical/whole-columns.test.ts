// A function's shortcut over whole columns must give what its body gives for each row.
import fc from 'fast-check';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';

const SCHEMA = `id INT, n BIGINT, d DOUBLE, p DECIMAL(12, 2), micros BIGINT, s STRING, t STRING, raw BINARY,
  xs ARRAY<INT>, tags ARRAY<STRING>, m MAP<STRING, BIGINT>,
  items ARRAY<STRUCT<sku: STRING, qty: INT, parts: ARRAY<BIGINT>>>, u STRUCT<a: INT, geo: STRUCT<city: STRING>>`;

const nullable = (arbitrary) => fc.option(arbitrary, { freq: 6 });
const list = (item) => nullable(fc.array(nullable(item), { maxLength: 4 }));
const text = fc.string({ unit: fc.constantFrom(...'abAZ@[`{ ,"\\/#\n\téß🔥'), maxLength: 9 });
const small = fc.integer({ min: -3, max: 9 });
const long = fc.oneof(small.map(BigInt), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }));
const ROWS = fc
  .sample(
    fc.record({
      n: nullable(long),
      d: nullable(
        fc.oneof(
          fc.double(),
          fc.integer().map((n) => n / 1000),
          fc.integer().map((n) => n / 7),
        ),
      ),
      p: nullable(fc.integer().map((n) => (n / 100).toFixed(2))),
      micros: nullable(fc.bigInt({ min: -(10n ** 16n), max: 10n ** 16n })),
      s: nullable(text),
      t: nullable(fc.constantFrom('a', ' b ', 'é,c,d', '')),
      raw: nullable(
        fc.oneof(fc.uint8Array({ maxLength: 6 }), fc.uint8Array({ minLength: 50, maxLength: 130 })),
      ),
      xs: list(small),
      tags: list(fc.constantFrom('a', 'b', 'é')),
      m: nullable(
        fc
          .dictionary(fc.constantFrom('a', 'b', 'c"'), nullable(long))
          .map((map) => new Map(Object.entries(map))),
      ),
      items: list(fc.record({ sku: nullable(text), qty: nullable(small), parts: list(long) })),
      u: nullable(
        fc.record({ a: nullable(small), geo: nullable(fc.record({ city: nullable(text) })) }),
      ),
    }),
    { numRuns: 600, seed: 1 },
  )
  .map((row, id) => ({ id, ...row }));

const ITEMS = 'ARRAY<STRUCT<sku: STRING, qty: INT, parts: ARRAY<BIGINT>>>';
const STRINGS = ['s', 't', 'string(raw)'].flatMap((it) => [
  `binary(upper(${it})), binary(lower(${it})), binary(trim(${it})), ltrim(${it}), rtrim(${it})`,
  `length(${it}), binary(substr(${it}, 2, 3)), substr(${it}, -3), substr(${it}, -7, 5), substr(${it}, 0, 1)`,
  `${[1, 2, 3, -1, -2, -9].map((n) => `split_part(${it}, ',', ${n})`)}, split_part(${it}, 'é,', 2)`,
  `replace(${it}, 'a', 'é!'), replace(${it}, ' b'), md5(${it}), to_json(struct(${it} AS x))`,
]);
const EXPRESSIONS = [
  ...STRINGS,
  `concat(s, '-', t), concat_ws(t, s, 'x', s), string(n), string(id), double(n), n = 3, n >= 9007199254740993`,
  'u.a + 1, u.geo.city, u.geo, u IS NULL, u.geo IS NULL, items.qty, items.parts, size(items), array_size(xs)',
  `xs[0], xs[2], element_at(xs, -1), element_at(tags, 2), items[1].sku, m['a'], element_at(m, 'c"')`,
  `array_contains(xs, 2), array_contains(tags, 'é'), map_contains_key(m, 'b'), array_contains(map_values(m), 3)`,
  'map_keys(m), map_entries(m), struct(id + 1, s, xs), named_struct("x", u, "y", NULL), array(s, t, NULL), array(xs, xs)',
  'transform(xs, x -> x * id), transform(xs, (x, i) -> x + i), transform(items, i -> upper(i.sku))',
  'transform(items, i -> filter(i.parts, p -> p > i.qty)), transform(xs, x -> transform(xs, y -> x - y))',
  'filter(items, i -> i.qty > 2), filter(tags, (x, i) -> i > 0 OR x = t), transform(xs, x -> NULL)',
  'exists(xs, x -> x > 5), forall(xs, x -> x > 0), exists(items, i -> exists(i.parts, p -> p < 0))',
  'aggregate(xs, 0, (a, x) -> a * 2 + x), aggregate(items, id, (a, i) -> a + coalesce(i.qty, 0), a -> a + id)',
  'aggregate(tags, t, (a, x) -> concat_ws("|", a, x)), aggregate(xs, array(1), (a, x) -> array(x, size(a)))',
  'CASE WHEN size(xs) > 1 THEN xs[1] END, if(id % 2 = 0, upper(s), lower(t)), coalesce(xs, array(id))',
  'to_json(struct(n, d, p, xs, m, items, u, id > 3)), to_json(items), to_json(struct(s, u), map("ignoreNullFields", "false"))',
  'to_json(struct(timestamp_micros(micros), timestamp_micros(micros)::DATE, timestamp_micros(micros)::TIMESTAMP_NTZ))',
  `from_json(to_json(items), '${ITEMS}'), from_json(to_json(m), 'MAP<STRING, INT>'), from_json(s, 'a INT')`,
  `from_json(to_json(struct(n, d, p, s, timestamp_micros(micros) AS ts), map('writeNonAsciiCharacterAsCodePoint', 'true')),
     'n BIGINT, d DOUBLE, p DECIMAL(12, 2), s STRING, ts TIMESTAMP')`,
];

async function sessionWith(config) {
  const spark = SparkSession.builder()
    .config('spark.sql.session.timeZone', 'America/St_Johns')
    .create();
  for (const [key, value] of Object.entries(config)) spark.conf.set(key, value);
  await spark.createDataFrame(ROWS, SCHEMA).createOrReplaceTempView('rows');
  return spark;
}

const byRow = await sessionWith({ 'kindling.codegen': 'false' });
const byColumn = await sessionWith({ 'kindling.codegen': 'always', 'kindling.batchSize': 97 });
const folder = mkdtempSync(join(tmpdir(), 'kindling-columns-'));
afterAll(() => rmSync(folder, { recursive: true }));
const rowsOf = (spark, sql) => spark.sql(sql).collectStrings();

describe.each(['', 'WHERE id % 3 > 0'])('over the rows %s', (where) => {
  test.each(EXPRESSIONS)('%s', async (list) => {
    const sql = `SELECT ${list} FROM rows ${where}`;
    expect(await rowsOf(byColumn, sql)).toEqual(await rowsOf(byRow, sql));
  });
});

test.each([
  'SELECT id FROM rows WHERE id > 9 AND array_contains(tags, "a") AND length(s) > 2',
  'SELECT u.a, sum(size(xs)), count(items[0]), avg(n), sum(n), min(n), max(n) FROM rows GROUP BY 1 ORDER BY 1',
])('%s', async (sql) => {
  expect(await rowsOf(byColumn, sql)).toEqual(await rowsOf(byRow, sql));
});

test('an error is raised only by a row that reaches it', async () => {
  const spark = await sessionWith({ 'kindling.codegen': 'always', 'spark.sql.ansi.enabled': true });
  const guarded =
    'SELECT CASE WHEN NOT array_contains(xs, 0) THEN transform(xs, x -> 6 div x) END FROM rows';
  expect(await rowsOf(spark, guarded)).toEqual(await rowsOf(byRow, guarded));
  await expect(rowsOf(spark, 'SELECT transform(xs, x -> 6 div x) FROM rows')).rejects.toThrow(
    'DIVIDE_BY_ZERO',
  );
  await expect(rowsOf(spark, 'SELECT xs[3] FROM rows')).rejects.toThrow('INVALID_ARRAY_INDEX');
});

test.each([
  'SELECT u.geo.city, size(items) FROM t',
  'SELECT u.a FROM t WHERE u.geo.city > "a"',
  'SELECT u IS NULL, u.geo IS NULL, items[0] IS NULL FROM t WHERE id % 7 = 0',
  'SELECT filter(items, i -> i.qty > 1).sku, m["a"] FROM t',
  'SELECT id, i.qty FROM t LATERAL VIEW OUTER explode(items) AS i WHERE i.sku < "b"',
  'SELECT x.a FROM (SELECT u AS x FROM t UNION ALL SELECT u FROM t WHERE id < 9) ORDER BY 1',
  'SELECT items.qty, u FROM t ORDER BY u.a, id',
])('Parquet gives the fields that are read: %s', async (sql) => {
  const path = join(folder, 'nested');
  await byRow.table('rows').write.mode('ignore').parquet(path);
  await byColumn.read.parquet(path).createOrReplaceTempView('t');
  await byRow.table('rows').createOrReplaceTempView('t');
  expect(await rowsOf(byColumn, sql)).toEqual(await rowsOf(byRow, sql));
});

describe.each([
  {},
  { 'kindling.threads': 3, 'kindling.parallel': 'always', 'kindling.textMorselBytes': 9000 },
])('text files, with %o', (config) => {
  const COLUMNS = 'id, n, d, p, s, t, timestamp_micros(micros) AS ts, id > 4 AS flag';
  async function written(format, columns) {
    const spark = await sessionWith({ 'kindling.batchSize': 50, ...config });
    const path = mkdtempSync(join(folder, format));
    await spark.sql(`SELECT ${columns} FROM rows`).write.mode('append').format(format).save(path);
    const file = join(
      path,
      readdirSync(path).find((name) => name.startsWith('part-')),
    );
    const lines = await rowsOf(
      byRow,
      `SELECT to_${format}(struct(*)) FROM (SELECT ${columns} FROM rows)`,
    );
    expect(readFileSync(file, 'utf8')).toBe(lines.map(([line]) => `${line}\n`).join(''));
    return { spark, file };
  }

  test('CSV has the text of to_csv', () =>
    written('csv', COLUMNS).then(({ file }) => expect(file).toMatch(/csv$/)));

  test('JSON has the text of to_json, and reads back as the general parser reads it', async () => {
    const { spark, file } = await written('json', `${COLUMNS}, xs, m, items, u`);
    // A line separator of the user's own takes every record to the general parser.
    const [fast, general] = [spark.read.json(file), byRow.read.json(file, { lineSep: '\n' })];
    expect(String(await fast.schema())).toBe(String(await general.schema()));
    expect(await fast.collectStrings()).toEqual(await general.collectStrings());
  });
});
