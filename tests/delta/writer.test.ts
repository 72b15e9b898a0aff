import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { functions as F } from '../../src/index.js';
import { linesOf, newFolder } from '../commands/support.js';
import { conditionOf, failureOf, newSession, valuesOf } from '../session/support.js';
import { actionsOf, dataFilesIn, newTable } from './support.js';

const writer = (spark, query) => spark.sql(query).write.format('delta');

test('the modes', async () => {
  const { spark, path, table } = await newTable();
  const one = () => writer(spark, 'SELECT 9L AS id');
  expect(await conditionOf(one().save(path))).toBe('DELTA_PATH_EXISTS');
  await one().mode('ignore').save(path);
  await one().mode('append').save(path);
  expect(await linesOf(spark, `SELECT * FROM ${table} WHERE id > 2`)).toEqual(['3 1', '9 NULL']);
  await one().mode('overwrite').save(path);
  expect(await linesOf(spark, `FROM ${table}`)).toEqual(['9 NULL']);
});

test('a DataFrame sees what its session has written since', async () => {
  const { spark, path, table } = await newTable();
  const frame = spark.read.format('delta').load(path);
  const before = frame.count();
  await spark.sql(`DELETE FROM ${table} WHERE id > 0`);
  expect([await before, await frame.count()]).toEqual([4, 1]);
});

test('replaceWhere and a dynamic overwrite keep the other rows', async () => {
  const { spark, path, table } = await newTable('PARTITIONED BY (p)');
  const overwrite = (query, options) => writer(spark, query).mode('overwrite').save(path, options);
  await overwrite('SELECT 10L id, 0L p', { replaceWhere: 'p = 0' });
  await overwrite('SELECT 3L id, 2L p', { replaceWhere: 'id = 3' });
  await overwrite('SELECT 11L id, 1L p', { partitionOverwriteMode: 'dynamic' });
  expect(await conditionOf(overwrite('SELECT 1L id, 5L p', { replaceWhere: 'p = 0' }))).toBe(
    'DELTA_REPLACE_WHERE_MISMATCH',
  );
  expect(await linesOf(spark, `FROM ${table}`)).toEqual(['10 0', '11 1', '3 2']);
  expect(dataFilesIn(path).filter((name) => name.startsWith('p=5'))).toEqual([]);
});

test('the schema changes only when an option allows it', async () => {
  const { spark, path, table } = await newTable();
  const wider = () => writer(spark, "SELECT 7L id, 'x' v").mode('append');
  expect(await conditionOf(wider().save(path))).toBe('DELTA_METADATA_MISMATCH');
  await wider().option('mergeSchema', true).save(path);
  expect(await linesOf(spark, `SELECT * FROM ${table} WHERE id > 2`)).toEqual([
    '3 1 NULL',
    '7 NULL x',
  ]);
  const other = () => writer(spark, "SELECT 'a' id, 1 n").mode('overwrite');
  expect(await conditionOf(other().save(path))).toBe('DELTA_FAILED_TO_MERGE_FIELDS');
  await other().partitionBy('n').option('overwriteSchema', true).save(path);
  expect(await linesOf(spark, `FROM ${table}`)).toEqual(['a 1']);
});

test('a write with a known txnAppId and txnVersion is passed over, after a checkpoint too', async () => {
  const { spark, path, table } = await newTable('TBLPROPERTIES (delta.checkpointInterval = 1)');
  for (const txnVersion of [1, 1, 2, 1, 2]) {
    await writer(spark, 'SELECT 9L id')
      .mode('append')
      .save(path, { txnAppId: 'job', txnVersion, userMetadata: `run ${txnVersion}` });
  }
  expect(await valuesOf(spark.sql(`DESCRIBE HISTORY ${table}`).select('userMetadata'))).toEqual([
    'run 2',
    'run 1',
    null,
  ]);
});

test('statistics are exact for numbers, and bound text that is cut', async () => {
  const [spark, path] = [newSession(), newFolder()];
  await writer(
    spark,
    `FROM VALUES (9007199254740993, 1.25, repeat('é', 40), TIMESTAMP '1969-12-31 23:59:59.9995', double('NaN'), struct(DATE '2024-02-29' AS d)),
      (-1, NULL, 'a', NULL, 1.0, NULL) AS t(n, m, v, at, f, s)`,
  )
    .mode('append')
    .save(path);
  const { stats } = actionsOf(path, 0).find(({ add }) => add).add;
  expect(stats).toContain('"maxValues":{"n":9007199254740993,"m":1.25,');
  const { numRecords, minValues, maxValues, nullCount } = JSON.parse(stats);
  expect(numRecords).toBe(2);
  expect(minValues).toEqual({
    n: -1,
    m: 1.25,
    v: 'a',
    at: '1969-12-31T23:59:59.999Z',
    s: { d: '2024-02-29' },
  });
  expect(maxValues.v).toBe(`${'é'.repeat(16)}\u{10ffff}`);
  expect(nullCount).toMatchObject({ n: 0, m: 1, v: 0, at: 1, s: { d: 1 } });
});

test('a change rewrites only the files that it touches', async () => {
  const { spark, path, table } = await newTable('', { 'spark.sql.files.maxRecordsPerFile': 2 });
  await spark.sql(
    `MERGE INTO ${table} t USING (SELECT 3 AS id) s ON t.id = s.id WHEN MATCHED THEN UPDATE SET p = 7`,
  );
  const actions = actionsOf(path, 1);
  expect(actions.filter(({ remove }) => remove)).toHaveLength(1);
  expect(actions[0].commitInfo.operationMetrics).toMatchObject({
    numTargetRowsCopied: '1',
    numTargetRowsUpdated: '1',
  });
});

test('deletion vectors hold sparse and dense sets of rows', async () => {
  const spark = newSession();
  await spark.sql(
    'CREATE TABLE t USING delta TBLPROPERTIES (delta.enableDeletionVectors = true) AS FROM range(200000)',
  );
  await spark.sql('DELETE FROM t WHERE id < 70000 AND id % 2 = 0');
  await spark.sql('DELETE FROM t WHERE id % 50000 = 1');
  const kept =
    'SELECT count(*), sum(id) FROM range(200000) WHERE NOT (id < 70000 AND id % 2 = 0 OR id % 50000 = 1)';
  expect(await linesOf(spark, 'SELECT count(*), sum(id) FROM t')).toEqual(
    await linesOf(spark, kept),
  );
});

test('UPDATE and DELETE take subqueries and a WITH clause', async () => {
  const { spark, table } = await newTable();
  await spark.sql(`WITH gone AS (SELECT 0 AS id) DELETE FROM ${table} WHERE id IN (FROM gone)`);
  await spark.sql(
    `UPDATE ${table} t SET p = (SELECT sum(id) FROM ${table} o WHERE o.p = t.p) WHERE EXISTS (SELECT 1 FROM range(3) r WHERE r.id = t.id)`,
  );
  expect(await linesOf(spark, `FROM ${table}`)).toEqual(['1 4', '2 2', '3 1']);
});

test('a writer feature that is lacking is refused by its name, and nothing is written', async () => {
  const { spark, path, table } = await newTable();
  const protocol = { minReaderVersion: 1, minWriterVersion: 7, writerFeatures: ['rowTracking'] };
  writeFileSync(
    join(path, '_delta_log', '00000000000000000001.json'),
    JSON.stringify({ protocol }),
  );
  const before = dataFilesIn(path);
  for (const sql of [
    'INSERT INTO # VALUES (1, 1)',
    'DELETE FROM #',
    'VACUUM #',
    'CREATE OR REPLACE TABLE # USING delta AS SELECT 1 a',
  ]) {
    expect((await failureOf(spark.sql(sql.replace('#', table)))).message).toMatch(
      /FEATURES_FOR_WRITE.*rowTracking/,
    );
  }
  expect(dataFilesIn(path)).toEqual(before);
  expect(await spark.table(table).count()).toBe(4);
});

test('CONVERT TO DELTA leaves the files where they are', async () => {
  const [spark, path] = [newSession(), join(newFolder(), 'a b')];
  await spark
    .sql("FROM VALUES (1, 'x/y'), (2, NULL) AS t(id, p)")
    .write.partitionBy('p')
    .parquet(path);
  const before = dataFilesIn(path);
  expect(await conditionOf(spark.sql(`CONVERT TO DELTA parquet.\`${path}\``))).toMatch(
    /PARTITION_COLUMNS/,
  );
  await spark.sql(`CONVERT TO DELTA parquet.\`${path}\` PARTITIONED BY (p STRING)`);
  expect(await linesOf(spark, `FROM delta.\`${path}\``)).toEqual(['1 x/y', '2 NULL']);
  expect(dataFilesIn(path)).toEqual(before);
});

test('ZORDER puts rows that are near in both columns in one file', async () => {
  const spark = newSession({ 'spark.sql.files.maxRecordsPerFile': 64 });
  await spark.sql(
    'CREATE TABLE t USING delta AS SELECT id % 16 AS x, id DIV 16 AS y FROM range(256)',
  );
  await spark.sql('OPTIMIZE t ZORDER BY (x, y)');
  const spans =
    'SELECT max(x) - min(x), max(y) - min(y) FROM (SELECT *, input_file_name() AS file FROM t) GROUP BY file';
  expect(await linesOf(spark, spans)).toEqual(Array(4).fill('7 7'));
});

test('VACUUM keeps its distance, and leaves hidden files and inner tables alone', async () => {
  const { spark, path, table } = await newTable('PARTITIONED BY (p)');
  await spark.sql(`DELETE FROM ${table} WHERE p = 0`);
  await spark.range(1).write.format('delta').save(join(path, 'inner'));
  writeFileSync(join(path, '_notes'), 'kept');
  expect(await conditionOf(spark.sql(`VACUUM ${table} RETAIN 0 HOURS`))).toBe(
    'DELTA_VACUUM_RETENTION_PERIOD_TOO_SHORT',
  );
  spark.conf.set('spark.databricks.delta.retentionDurationCheck.enabled', false);
  await spark.sql(`VACUUM '${path}' RETAIN 1 HOURS`);
  expect(await valuesOf(spark.sql(`VACUUM ${table} RETAIN 0 HOURS DRY RUN`))).toEqual([
    expect.stringContaining('/p=0/'),
  ]);
  expect(
    await spark.sql(`FROM ${table} VERSION AS OF 0`).select(F.max('id')).collectArrays(),
  ).toEqual([[3]]);
  await spark.sql(`VACUUM ${table} RETAIN 0 HOURS`);
  expect(
    dataFilesIn(path)
      .map((name) => name.split('/')[0])
      .sort(),
  ).toEqual(['inner', 'p=1']);
  expect([existsSync(join(path, 'p=0')), readFileSync(join(path, '_notes'), 'utf8')]).toEqual([
    false,
    'kept',
  ]);
  expect(await conditionOf(spark.sql(`RESTORE ${table} VERSION AS OF 0`))).toBe(
    'FAILED_READ_FILE.FILE_NOT_EXIST',
  );
});

test('EXPLAIN of a MERGE shows its join, and changes nothing', async () => {
  const { spark, table } = await newTable();
  const [plan] = await valuesOf(
    spark.sql(
      `EXPLAIN MERGE INTO ${table} t USING (FROM range(2)) s ON t.id = s.id WHEN MATCHED THEN DELETE`,
    ),
  );
  expect(plan).toMatch(/Write .*MERGE[^]*Probe/i);
  expect(await spark.table(table).count()).toBe(4);
});
