import { expect, test } from 'vitest';
import { DeltaTable, functions as F, IdentityGenerator } from '../../src/index.js';
import { linesOf, newFolder } from '../commands/support.js';
import { conditionOf, newSession, valuesOf } from '../session/support.js';
import { newTable } from './support.js';

test('DeltaTable changes rows by Columns and by SQL', async () => {
  const { spark, path, table: name } = await newTable();
  const table = DeltaTable.forPath(spark, path);
  expect(await valuesOf(table.update(F.col('id').gt(2), { p: F.lit(30) }))).toEqual([1]);
  await table.update({ condition: 'id = 2', set: { p: 'id * 10' } });
  await table.alias('t').delete('t.id = 0');
  const source = spark.sql("FROM VALUES (1, 10, 'a'), (5, 50, 'b') AS v(id, p, note)");
  const merge = table
    .alias('t')
    .merge(source, F.col('t.id').equalTo(source.col('id')))
    .whenMatchedUpdate({ p: source.col('p') })
    .whenNotMatchedInsertAll()
    .whenNotMatchedBySourceDelete('t.p = 30')
    .withSchemaEvolution();
  expect(await valuesOf(merge.execute())).toEqual([3, 1, 1, 1]);
  expect(await linesOf(spark, `FROM ${name}`)).toEqual(['1 10 NULL', '2 20 NULL', '5 50 b']);
});

test('DeltaTable looks after a table', async () => {
  const { spark, path } = await newTable('PARTITIONED BY (p)');
  const table = DeltaTable.forPath(spark, path);
  await table.toDF().write.format('delta').mode('append').save(path);
  await table.optimize().where('p = 0').executeCompaction();
  expect(await valuesOf(table.detail().select('numFiles'))).toEqual([3]);
  const copy = await table.cloneAtVersion(1, 'copy');
  await table.restoreToVersion(0);
  await table.vacuum();
  expect([await table.toDF().count(), await copy.toDF().count()]).toEqual([4, 8]);
  expect(await valuesOf(table.history(4).select('operation'))).toEqual([
    'VACUUM END',
    'VACUUM START',
    'RESTORE',
    'OPTIMIZE',
  ]);
  expect([
    await DeltaTable.isDeltaTable(spark, path),
    await DeltaTable.isDeltaTable(spark, newFolder()),
  ]).toEqual([true, false]);
});

test('the builder declares generated and identity columns', async () => {
  const spark = newSession();
  const table = await DeltaTable.create(spark)
    .tableName('t')
    .addColumn('key', 'BIGINT', { generatedAlwaysAs: new IdentityGenerator(10, 5) })
    .addColumn('at', 'TIMESTAMP', { nullable: false, comment: "it's the time" })
    .addColumn('day', 'DATE', { generatedAlwaysAs: 'CAST(at AS DATE)' })
    .partitionedBy('day')
    .execute();
  await spark.sql(
    "INSERT INTO t (at) VALUES (TIMESTAMP '2024-01-01 10:00'), (TIMESTAMP '2024-01-02 10:00')",
  );
  await spark.sql("SELECT TIMESTAMP '2024-01-03 10:00' AS at").writeTo('t').append();
  await table.update('key = 10', { at: 'at + INTERVAL 10 DAYS' });
  const rows = spark.sql("SELECT TIMESTAMP '2024-01-04 10:00' AS at").alias('s');
  await table.merge(rows, 't.at = s.at').whenNotMatchedInsertAll().execute();
  expect(await linesOf(spark, 'SELECT key, day FROM t')).toEqual([
    '10 2024-01-11',
    '15 2024-01-02',
    '20 2024-01-03',
    '25 2024-01-04',
  ]);
  const refusals = {
    "INSERT INTO t (at, day) VALUES (now(), DATE '2000-01-01')":
      'DELTA_VIOLATE_CONSTRAINT_WITH_VALUES',
    'INSERT INTO t (key, at) VALUES (1, now())':
      'DELTA_IDENTITY_COLUMNS_EXPLICIT_INSERT_NOT_SUPPORTED',
    'UPDATE t SET key = 1': 'DELTA_IDENTITY_COLUMNS_UPDATE_NOT_SUPPORTED',
    'CREATE TABLE p (a INT, b INT GENERATED ALWAYS AS (a)) USING parquet':
      'UNSUPPORTED_FEATURE.TABLE_OPERATION',
  };
  for (const [sql, condition] of Object.entries(refusals))
    expect(await conditionOf(spark.sql(sql))).toBe(condition);
});

test('writeTo and mergeInto', async () => {
  const spark = newSession();
  const rows = (text) => spark.sql(`FROM VALUES ${text} AS v(p, id)`);
  expect(await conditionOf(rows('(0, 0)').writeTo('t').using('delta').replace())).toBe(
    'TABLE_OR_VIEW_NOT_FOUND',
  );
  await rows('(1, 1), (2, 2), (3, 3)')
    .select('id', 'p')
    .writeTo('t')
    .using('delta')
    .partitionedBy('p')
    .tableProperty('k', 'v')
    .create();
  await rows('(1, 10)').writeTo('t').overwritePartitions();
  await rows('(2, 20)').writeTo('t').overwrite(F.col('p').equalTo(2));
  await rows('(3, 30), (4, 40)')
    .alias('s')
    .mergeInto('t', F.expr('t.p = s.p'))
    .whenMatched()
    .updateAll()
    .whenNotMatched()
    .insert({ id: 's.id' })
    .merge();
  expect(await linesOf(spark, 'FROM t')).toEqual(['10 1', '20 2', '30 3', '40 NULL']);
  await rows('(5, 50)').writeTo('t').overwrite(F.lit(true));
  expect(await linesOf(spark, 'FROM t')).toEqual(['50 5']);
});
