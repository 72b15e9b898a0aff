/** The shell pads these results or leaves out columns, so no .slt file can hold Spark's. */
import { beforeAll, expect, test } from 'vitest';
import { conditionOf, newSession } from '../session/support.js';

const spark = newSession();
const rowsOf = (sql) => spark.sql(sql).collectArrays();

beforeAll(async () => {
  spark.sql("CREATE DATABASE shop COMMENT 'hi' WITH DBPROPERTIES (b = '2', a = '1')");
  spark.sql('USE shop');
  spark.sql(`CREATE TABLE t (a INT COMMENT 'x' DEFAULT 3, b CHAR(3), p STRING) USING parquet
    OPTIONS (token 'abc') PARTITIONED BY (p) CLUSTERED BY (a) SORTED BY (b) INTO 2 BUCKETS`);
  spark.sql("CREATE VIEW v (m COMMENT 'mm') AS SELECT a FROM t");
  spark.sql('CREATE GLOBAL TEMP VIEW g AS SELECT 1 AS a');
  await spark.sql('CREATE TEMP VIEW temp AS SELECT 1 AS a');
});

test('DESCRIBE lists columns, partitions and defaults', async () => {
  expect(await rowsOf('DESCRIBE t')).toEqual([
    ['a', 'int', 'x'],
    ['b', 'char(3)', null],
    ['p', 'string', null],
    ['# Partition Information', '', ''],
    ['# col_name', 'data_type', 'comment'],
    ['p', 'string', null],
    ['', '', ''],
    ['# Column Default Values', '', ''],
    ['a', 'int', '3'],
  ]);
});

test('the shell leaves a missing comment blank', async () => {
  expect(await spark.sql('DESCRIBE SELECT a, a + 1 AS n FROM t').collectStrings()).toEqual([
    ['a', 'int', 'x'],
    ['n', 'int', ''],
  ]);
});

test('DESCRIBE EXTENDED adds details, and hides secrets', async () => {
  expect(Object.fromEntries(await rowsOf('DESCRIBE EXTENDED t'))).toMatchObject({
    Database: 'shop',
    Type: 'MANAGED',
    Provider: 'parquet',
    'Num Buckets': '2',
    'Sort Columns': '[`b`]',
    'Storage Properties': '[token=*********(redacted)]',
  });
  const [[json]] = await rowsOf('DESCRIBE EXTENDED v AS JSON');
  expect(JSON.parse(json)).toMatchObject({
    table_name: 'v',
    namespace: ['shop'],
    columns: [{ name: 'm', type: { name: 'int' }, nullable: true, comment: 'mm' }],
    type: 'VIEW',
    view_text: 'SELECT a FROM t',
  });
});

test('DESCRIBE DATABASE', async () => {
  expect(Object.fromEntries(await rowsOf('DESCRIBE DATABASE EXTENDED shop'))).toMatchObject({
    'Namespace Name': 'shop',
    Comment: 'hi',
    Properties: '((a,1), (b,2))',
  });
});

test('SHOW lists a database, and then the temporary views', async () => {
  expect(await rowsOf('SHOW TABLES')).toEqual([
    ['shop', 't', false],
    ['shop', 'v', false],
    ['', 'temp', true],
  ]);
  expect(await rowsOf("SHOW TABLES LIKE 'V|te*'")).toEqual([
    ['shop', 'v', false],
    ['', 'temp', true],
  ]);
  expect(await rowsOf('SHOW VIEWS IN global_temp')).toEqual([
    ['global_temp', 'g', true],
    ['', 'temp', true],
  ]);
  const [[, , , information]] = await rowsOf("SHOW TABLE EXTENDED LIKE 'v'");
  expect(information).toContain('Schema: root\n |-- m: integer (nullable = true)\n');
});

test('SHOW CREATE TABLE gives a statement that makes the same table', async () => {
  const [[statement]] = await rowsOf('SHOW CREATE TABLE t');
  await spark.sql(statement.replace('shop.t', 'default.t'));
  expect(await rowsOf('DESCRIBE default.t')).toEqual(await rowsOf('DESCRIBE t'));
});

test('a statement that executes itself comes to an end', async () => {
  spark.sql("DECLARE again = 'EXECUTE IMMEDIATE again'");
  expect(await conditionOf(spark.sql('EXECUTE IMMEDIATE again'))).toBe('NESTED_EXECUTE_IMMEDIATE');
});
