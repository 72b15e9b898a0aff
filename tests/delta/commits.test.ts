import { copyFileSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesOf } from '../commands/support.js';
import { newSession } from '../session/support.js';
import { actionsOf, dataFilesIn, newTable } from './support.js';

/** Runs `second` to its end after `first` has read the log, and before it commits. */
async function race(first, second) {
  const { spark, path, table } = await newTable('PARTITIONED BY (p)');
  await spark.sql(`INSERT INTO ${table} VALUES (4, 0)`);
  async function* pause(batches) {
    await newSession().sql(second.replace('#', table));
    yield* batches;
  }
  await spark.sql('SELECT 2L AS id').mapInArrow(pause, 'id BIGINT').createOrReplaceTempView('slow');
  const outcome = await spark.sql(first.replaceAll('#', table)).then(
    () => 'ok',
    (error) => error.condition,
  );
  return { outcome, path, ids: (await linesOf(spark, `SELECT id FROM ${table}`)).join(' ') };
}

const MERGE =
  'MERGE INTO # t USING slow s ON t.id = s.id AND t.p = 0 WHEN MATCHED THEN UPDATE SET id = 20';
const APPEND = 'INSERT INTO # SELECT id + 10, 0 FROM slow';

test.each([
  [APPEND, 'INSERT INTO # VALUES (9, 0)', 'ok', '0 1 12 2 3 4 9'],
  [APPEND, 'DELETE FROM #', 'ok', '12'],
  [APPEND, 'ALTER TABLE # ADD COLUMN v INT', 'DELTA_METADATA_CHANGED', '0 1 2 3 4'],
  [
    APPEND,
    'ALTER TABLE # ADD CONSTRAINT small CHECK (id < 9)',
    'DELTA_PROTOCOL_CHANGED',
    '0 1 2 3 4',
  ],
  [MERGE, 'INSERT INTO # VALUES (9, 1)', 'ok', '0 1 20 3 4 9'],
  [MERGE, 'DELETE FROM # WHERE p = 1', 'ok', '0 20 4'],
  [MERGE, 'INSERT INTO # VALUES (9, 0)', 'DELTA_CONCURRENT_APPEND', '0 1 2 3 4 9'],
  [MERGE, 'OPTIMIZE #', 'DELTA_CONCURRENT_DELETE_READ', '0 1 2 3 4'],
  [
    'INSERT INTO # SELECT t.id + 10, 0 FROM # t JOIN slow USING (id)',
    'DELETE FROM # WHERE p = 0',
    'DELTA_CONCURRENT_DELETE_READ',
    '1 3',
  ],
])('%s, overtaken by %s', async (first, second, outcome, ids) => {
  expect(await race(first, second)).toMatchObject({ outcome, ids });
});

test('a statement that loses leaves no file', async () => {
  const { path } = await race(MERGE, 'INSERT INTO # VALUES (9, 0)');
  expect(dataFilesIn(path)).toHaveLength(4);
});

test('old commits go once a checkpoint stands for them', async () => {
  const { spark, path, table } = await newTable('TBLPROPERTIES (delta.checkpointInterval = 2)');
  const log = join(path, '_delta_log');
  const insert = (id) => spark.sql(`INSERT INTO ${table} VALUES (${id}, 0)`);
  for (const id of [4, 5, 6]) await insert(id);
  for (const name of readdirSync(log)) utimesSync(join(log, name), 1e9, 1e9);
  await insert(7);
  expect(readdirSync(log).map((name) => name.replace(/^0+/, ''))).toEqual([
    ...['2.checkpoint.parquet', '2.json', '3.json', '4.checkpoint.parquet', '4.json'],
    '_last_checkpoint',
  ]);
  expect(await linesOf(newSession(), `SELECT sum(id) FROM ${table}`)).toEqual(['28']);
  expect(await linesOf(spark, `SELECT sum(id) FROM ${table} VERSION AS OF 2`)).toEqual(['15']);
});

test("Spark's MERGE that only rewrote a file is no change", async () => {
  const { spark, path, table } = await newTable(
    'TBLPROPERTIES (delta.enableChangeDataFeed = true)',
  );
  const { add } = actionsOf(path, 0).find((action) => action.add);
  copyFileSync(join(path, add.path), join(path, 'copy.parquet'));
  const operationMetrics = {
    numTargetRowsInserted: '0',
    numTargetRowsUpdated: '0',
    numTargetRowsDeleted: '0',
  };
  const actions = [
    { commitInfo: { operation: 'MERGE', operationMetrics } },
    { add: { ...add, path: 'copy.parquet' } },
    { remove: { path: add.path, dataChange: true } },
  ];
  const commit = join(path, '_delta_log', '00000000000000000001.json');
  writeFileSync(commit, actions.map((action) => JSON.stringify(action)).join('\n'));
  const changes = `SELECT _commit_version, count(*) FROM table_changes('${table}', 0) GROUP BY 1`;
  expect(await spark.sql(changes).collectStrings()).toEqual([['0', '4']]);
});
