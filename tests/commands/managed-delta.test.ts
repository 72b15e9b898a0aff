import { expect, test } from 'vitest';
import { conditionOf, newSession } from '../session/support.js';

const rowsIn = (spark) => spark.table('t').orderBy('id').collectArrays();
const writer = (spark, query = "SELECT 3 id, 'feb' m, 'z' v") =>
  spark.sql(query).write.format('delta');

async function sessionWithTable(clauses = '') {
  const spark = newSession();
  await spark.sql(
    `CREATE TABLE t (id INT NOT NULL, m STRING, v STRING) USING delta PARTITIONED BY (m) ${clauses}`,
  );
  await spark.sql("INSERT INTO t VALUES (1, 'jan', 'x'), (2, 'feb', 'y')");
  return spark;
}

const ROWS = [
  [1, 'jan', 'x'],
  [2, 'feb', 'y'],
];

test('the columns stay as they were declared', async () => {
  const spark = await sessionWithTable();
  await spark.sql("INSERT OVERWRITE t PARTITION (m = 'feb') VALUES (3, 'z')");
  await spark.sql('ALTER TABLE t ADD COLUMNS (n INT)');
  expect(await rowsIn(spark)).toEqual([
    [1, 'jan', 'x', null],
    [3, 'feb', 'z', null],
  ]);
});

test('an overwrite keeps the definition, unless overwriteSchema is set', async () => {
  const spark = await sessionWithTable();
  await writer(spark)
    .mode('overwrite')
    .option('partitionOverwriteMode', 'dynamic')
    .saveAsTable('t');
  expect(await rowsIn(spark)).toEqual([ROWS[0], [3, 'feb', 'z']]);
  await writer(spark, "SELECT 'mar' m, 4 id").mode('overwrite').saveAsTable('t');
  expect(await rowsIn(spark)).toEqual([[4, 'mar', null]]);
  await writer(spark, 'SELECT 5 id')
    .mode('overwrite')
    .option('overwriteSchema', true)
    .saveAsTable('t');
  expect(await rowsIn(spark)).toEqual([[5]]);
});

test.each([
  ['NOT_NULL_ASSERT_VIOLATION', (spark) => spark.sql("INSERT INTO t VALUES (NULL, 'mar', 'z')")],
  ['NOT_NULL_ASSERT_VIOLATION', (spark) => spark.sql("INSERT INTO t (m) VALUES ('mar')")],
  [
    'NOT_IMPLEMENTED',
    (spark) => writer(spark).mode('overwrite').saveAsTable('t', { replaceWhere: "m = 'feb'" }),
  ],
  [
    'NOT_IMPLEMENTED',
    (spark) => writer(spark).option('replaceWhere', 'true').insertInto('t', { overwrite: true }),
  ],
  [
    'NOT_IMPLEMENTED',
    (spark) => writer(spark).mode('append').saveAsTable('t', { txnAppId: 'a', txnVersion: 1 }),
  ],
  [
    'NOT_IMPLEMENTED',
    (spark) => writer(spark, 'SELECT 1 other').mode('overwrite').saveAsTable('t'),
  ],
  ['NOT_IMPLEMENTED', (spark) => writer(spark, 'SELECT 1.5 id').mode('append').saveAsTable('t')],
  ['NOT_IMPLEMENTED', (spark) => spark.read.option('versionAsOf', 0).table('t')],
  ['NOT_IMPLEMENTED', (spark) => spark.read.option('timestampAsOf', '2024-01-01').table('t')],
  ['NOT_IMPLEMENTED', (spark) => spark.read.option('readChangeFeed', true).table('t')],
  ['NOT_IMPLEMENTED', (spark) => spark.sql("ALTER TABLE t DROP PARTITION (m = 'jan')")],
  [
    'NOT_IMPLEMENTED',
    (spark) => spark.sql("ALTER TABLE t SET TBLPROPERTIES ('delta.constraints.c' = 'id > 0')"),
  ],
  [
    'NOT_IMPLEMENTED',
    (spark) => spark.sql('CREATE TABLE u (s STRUCT<a: INT NOT NULL>) USING delta'),
  ],
])('%s leaves the rows alone: %#', async (condition, action) => {
  const spark = await sessionWithTable();
  expect(await conditionOf(action(spark))).toBe(condition);
  expect(await rowsIn(spark)).toEqual(ROWS);
});

test.each([
  (spark) => spark.sql("INSERT OVERWRITE t VALUES (3, 'mar', 'z')"),
  (spark) => writer(spark).mode('overwrite').saveAsTable('t'),
  (spark) => writer(spark).mode('overwrite').saveAsTable('t', { overwriteSchema: true }),
  (spark) => spark.sql('TRUNCATE TABLE t'),
])('delta.appendOnly keeps every row: %#', async (action) => {
  const spark = await sessionWithTable("TBLPROPERTIES ('delta.appendOnly' = 'true')");
  expect(await conditionOf(action(spark))).toBe('DELTA_CANNOT_MODIFY_APPEND_ONLY');
  expect(await rowsIn(spark)).toEqual(ROWS);
});
