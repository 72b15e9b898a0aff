import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { conditionOf, newSession } from '../session/support.js';
import { linesOf, newFolder } from './support.js';

test('a table with a LOCATION writes its partitions there, and leaves them when dropped', async () => {
  const [spark, path] = [newSession(), join(newFolder(), 't')];
  spark.sql('CREATE TABLE t (a INT, p STRING) USING csv PARTITIONED BY (p) LOCATION :path', {
    path,
  });
  expect(await linesOf(spark, 'SELECT * FROM t')).toEqual([]);
  spark.sql("INSERT INTO t VALUES (1, 'x'), (2, 'y')");
  spark.sql("INSERT OVERWRITE t PARTITION (p = 'x') SELECT a + 10 FROM t");
  expect(await linesOf(spark, 'SELECT * FROM t')).toEqual(['11 x', '12 x', '2 y']);
  await spark.sql('DROP TABLE t');
  expect(readdirSync(path)).toEqual(expect.arrayContaining(['p=x', 'p=y']));

  spark.sql('CREATE TABLE found USING csv OPTIONS (path :path)', { path });
  expect(await linesOf(spark, 'SHOW PARTITIONS found')).toEqual(['p=x', 'p=y']);
});

test('a table made from a query does not overwrite files', async () => {
  const [spark, path] = [newSession(), newFolder()];
  writeFileSync(join(path, 'notes.txt'), 'keep');
  const create = spark.sql('CREATE TABLE t USING json LOCATION :path AS SELECT 1 AS a', { path });
  expect(await conditionOf(create)).toBe('LOCATION_ALREADY_EXISTS');
  expect(readdirSync(path)).toEqual(['notes.txt']);
});

test('CHAR is padded when it is read from files', async () => {
  const [spark, path] = [newSession(), newFolder()];
  writeFileSync(join(path, 'a.csv'), 'ab\nabcdef\n');
  spark.sql('CREATE TABLE t (c CHAR(4)) USING csv LOCATION :path', { path });
  expect(await linesOf(spark, "SELECT length(c), c = 'ab' FROM t")).toEqual(['4 true', '6 false']);
});

test('INSERT OVERWRITE DIRECTORY replaces a folder, and a view of it takes INSERT', async () => {
  const [spark, path] = [newSession(), join(newFolder(), 'out')];
  spark.sql('INSERT OVERWRITE DIRECTORY :path USING json SELECT 1 AS a', { path });
  spark.sql('INSERT OVERWRITE DIRECTORY USING json OPTIONS (path :path) SELECT 2 AS a', { path });
  spark.sql('CREATE TEMP VIEW v USING json OPTIONS (path :path)', { path });
  spark.sql('INSERT INTO v VALUES (3)');
  expect(await linesOf(spark, 'SELECT a FROM v')).toEqual(['2', '3']);
});
