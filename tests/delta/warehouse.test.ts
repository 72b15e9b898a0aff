import { cpSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { linesOf, newFolder } from '../commands/support.js';
import { conditionOf, newSession, valuesOf } from '../session/support.js';

const open = (folder) => newSession({ 'spark.sql.warehouse.dir': folder });
const tablesIn = (folder) => readdirSync(folder).filter((name) => name !== '_kindling');

test('a managed table is a Delta table in the warehouse, and moves with it', async () => {
  const [folder, moved] = [join(newFolder(), 'w'), join(newFolder(), 'w')];
  await open(folder).range(3).write.format('delta').saveAsTable('t');
  renameSync(folder, moved);
  const spark = open(moved);
  await spark.sql('ALTER TABLE t RENAME TO u');
  await spark.sql('DELETE FROM u WHERE id = 0');
  const [location] = await valuesOf(spark.sql('DESCRIBE DETAIL u').select('location'));
  expect(await linesOf(newSession(), `FROM delta.\`${location}\``)).toEqual(['1', '2']);
  await spark.sql('DROP TABLE u');
  expect(tablesIn(moved)).toEqual([]);
});

test('a failed CREATE leaves no folder, and DROP leaves an external table alone', async () => {
  const [folder, outside] = [newFolder(), newFolder()];
  const spark = open(folder);
  const failing = spark.sql(
    'CREATE TABLE t USING delta AS SELECT if(id < 90000, id, raise_error("no")) AS id FROM range(99999)',
  );
  expect(await conditionOf(failing)).toBe('USER_RAISED_EXCEPTION');
  expect(tablesIn(folder)).toEqual([]);
  await spark.sql(`CREATE TABLE t USING delta LOCATION '${outside}' AS SELECT 1 AS a`);
  await spark.sql('DROP TABLE t');
  await spark.sql(`CREATE TABLE again USING delta LOCATION '${outside}'`);
  expect(await linesOf(spark, 'FROM again')).toEqual(['1']);
});

test('a table in memory needs no allowed path, and a query outlives its DROP', async () => {
  const spark = newSession({ 'kindling.allowedPaths': '' });
  await spark.sql('CREATE TABLE t USING delta AS FROM range(3)');
  const rows = valuesOf(spark.table('t'));
  await spark.sql('DROP TABLE t');
  expect(await rows).toEqual([0, 1, 2]);
});

describe('a table USING delta that was stored with no log', () => {
  const ROWS = ['1 click 2024-01-01 2024-01-01 10:00:00 {1}', '2 NULL NULL NULL NULL'];
  const rowsOf = (spark, from = 'events') =>
    linesOf(spark, `SELECT id, \`the kind\`, day, at, string(s) FROM ${from}`);

  function oldWarehouse() {
    const folder = newFolder();
    cpSync('tests/delta/data/warehouse', folder, { recursive: true });
    return folder;
  }

  test('is read as it is, and stays so when a change fails', async () => {
    const folder = oldWarehouse();
    const spark = open(folder);
    expect(await conditionOf(spark.sql('UPDATE events SET id = NULL'))).toBe(
      'DELTA_NOT_NULL_CONSTRAINT_VIOLATED',
    );
    expect(await conditionOf(spark.sql('DELETE FROM log'))).toBe('DELTA_CANNOT_MODIFY_APPEND_ONLY');
    expect(await rowsOf(open(folder))).toEqual(ROWS);
    expect(tablesIn(folder)).toEqual([]);
  });

  test('gets a log at its first change, with its rows and all of its definition', async () => {
    const folder = oldWarehouse();
    const spark = open(folder);
    const earlier = await spark.table('events');
    await spark.sql('INSERT INTO events (id) SELECT max(id) + 1 FROM events');
    expect(await earlier.count()).toBe(3);
    const later = open(folder);
    expect(await rowsOf(later)).toEqual([...ROWS, '3 none NULL NULL NULL']);
    expect(await rowsOf(later, 'events VERSION AS OF 0')).toEqual(ROWS);
    expect(await linesOf(later, "SELECT id FROM table_changes('events', 1)")).toEqual(['3']);
    const [definition] = await valuesOf(later.sql('SHOW CREATE TABLE events'));
    for (const part of [
      'id INT NOT NULL',
      "VARCHAR(5) DEFAULT 'none' COMMENT 'what'",
      'BY (day)',
      "'old'",
      'owner_team',
    ]) {
      expect(definition).toContain(part);
    }
  });

  test('loses no row when two sessions change it at once', async () => {
    const folder = oldWarehouse();
    await Promise.all([10, 11, 12].map((id) => open(folder).sql(`INSERT INTO log VALUES (${id})`)));
    expect(await linesOf(open(folder), 'FROM log')).toEqual(['0', '1', '10', '11', '12', '2']);
    expect(tablesIn(folder)).toHaveLength(1);
  });
});
