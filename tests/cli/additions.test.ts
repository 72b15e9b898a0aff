import { expect, test } from 'vitest';
import { fileReferencesIn } from '../../src/cli/additions/file-references.js';
import { prepare } from '../../src/cli/additions/index.js';
import { viewNameFor } from '../../src/cli/additions/view-names.js';
import { SparkSession } from '../../src/index.js';

const spark = SparkSession.builder().create();
const open = async (path, options) =>
  spark.sql('SELECT ? AS path, ? AS sheet', [path, options.sheet]);
const rowsOf = async (sql) => (await prepare(sql, { spark, open })).frame.collectStrings();

test.each([
  ["SELECT 'a', 'b' FROM 'c' x, 'd' JOIN \"e\" ON f('g', 'h'), 'i' ORDER BY 1, 'j'", 'c d e i'],
  ["SELECT extract(year FROM '2024'), trim('a' FROM 'b'), trim((SELECT x FROM 'c'))", 'c'],
  ["SELECT 1 FROM 'a' WHERE b IS DISTINCT FROM 'c' -- FROM 'd'", 'a'],
  ["SELECT * FROM VALUES 'a', 'b'", ''],
  ["COPY INTO t FROM 'a'", ''],
  ["DESCRIBE 'C:\\new\\it''s.csv'", "C:\\new\\it's.csv"],
])('the files of %s', (sql, paths) => {
  expect(
    fileReferencesIn(sql)
      .map(({ path }) => path)
      .join(' '),
  ).toBe(paths);
});

test('a file is a table, whatever its name and options', async () => {
  expect(await rowsOf("FROM 'a`b/*.csv'")).toEqual([['a`b/*.csv', 'NULL']]);
  expect(await rowsOf("SELECT sales.path FROM 'in/sales.csv' WHERE true")).toEqual([
    ['in/sales.csv'],
  ]);
  expect(
    await rowsOf("FROM 'a.x' WITH (sheet = 'May'), 'a.x' WITH (sheet 2), 'A.x', 'a.x'"),
  ).toEqual([['a.x', 'May', 'a.x', '2', 'A.x', 'NULL', 'a.x', 'NULL']]);
});

test('SUMMARIZE gives a row for each column', async () => {
  const values = "VALUES (1, 'b', array(1)), (2, NULL, NULL), (3, 'a', NULL) t(n, `it's`, list)";
  const none = Array(5).fill('NULL');
  expect(await rowsOf(`SUMMARIZE SELECT * FROM ${values}`)).toEqual([
    ['n', 'int', '1', '3', '3', '2.0', '1.0', '1', '2', '3', '3', '0.00'],
    ["it's", 'string', 'a', 'b', '2', ...none, '3', '33.33'],
    ['list', 'array<int>', 'NULL', 'NULL', 'NULL', ...none, '3', '66.67'],
  ]);
  expect(await rowsOf("summarize 'a.csv'")).toHaveLength(2);
});

test('COPY gives its rows and its file', async () => {
  const sql = "COPY (SELECT (1)) TO 'out.csv' (HEADER, DELIMITER ',')";
  const { frame, target } = await prepare(sql, { spark, open });
  expect(await frame.collectArrays()).toEqual([[1]]);
  expect(target).toEqual({ path: 'out.csv', options: { header: 'true', delimiter: ',' } });
  await expect(rowsOf("COPY t FROM 'a.csv'")).rejects.toThrow('Expected COPY (query) TO');
});

test('views are named after their files', () => {
  const paths = [
    'a/Q1 sales.csv.gz',
    'orders/',
    'logs/*.json',
    '2024.csv',
    'https://h/größe.csv?k=a/b',
  ];
  expect(paths.map((path) => viewNameFor(path, ['orders']))).toEqual([
    'q1_sales',
    'orders_2',
    'logs',
    '_2024',
    'größe',
  ]);
});
