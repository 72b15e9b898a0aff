import {
  copyFileSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { Files } from '../../../src/storage/files.js';
import { bucketOf } from '../../../src/tables/iceberg/transforms.js';
import * as types from '../../../src/types/data-type.js';
import { failureOf, sessionWith, warnings } from '../reading.js';
import { sessionAt, unpack } from './tables.js';

const root = unpack();
const spark = sessionAt(root);
const rowsOf = (sql, session = spark) => session.sql(sql).collectStrings();
const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .map((name) => `${folder}/${String(name)}`)
    .filter((path) => pattern.test(path))
    .sort();

describe('pruning', () => {
  async function opened(sql) {
    const spies = [vi.spyOn(Files.prototype, 'stream'), vi.spyOn(Files.prototype, 'readRange')];
    await rowsOf(sql);
    const paths = [...new Set(spies.flatMap((spy) => spy.mock.calls.map(([file]) => file.path)))];
    vi.restoreAllMocks();
    const count = (pattern) => paths.filter((path) => pattern.test(path)).length;
    return { manifests: count(/-m\d+\.avro$/), data: count(/\.parquet$/) };
  }

  test.each([
    ['true', 3, 4],
    ["day < '2024-01-20'", 1, 1],
    ["day = '2024-03-01'", 1, 0],
    ["day >= '2024-02-06'", 2, 2],
    ['day IS NULL', 0, 0],
    ['id = 3', 3, 1],
  ])('WHERE %s opens %i manifests and %i data files', async (where, manifests, data) => {
    expect(await opened(`SELECT * FROM lake.db.days WHERE ${where}`)).toEqual({ manifests, data });
  });

  // The examples of the specification's Appendix B.
  test.each([
    [34, types.INT, 2017239379],
    [1420, types.decimalType(9, 2), -500754589],
    [17486, types.DATE, -653330422],
    [1510871468000000, types.TIMESTAMP, -2047944441],
    ['iceberg', types.STRING, 1210000089],
    [Uint8Array.of(0, 1, 2, 3), types.BINARY, -188683207],
  ])('the bucket of %s', (value, type, hash) => {
    expect(bucketOf(value, type, 2 ** 31)).toBe(hash & 0x7fffffff);
  });
});

describe("where Iceberg's own runtime loses or adds rows", () => {
  test.each(['v2', 'keys'])('NaN is above every number in %s', async (table) => {
    expect(await rowsOf(`SELECT i FROM lake.db.${table} WHERE d > 100`)).toEqual([['2']]);
  });

  test('equality deletes outlast the widening of their column', async () => {
    const rows = await rowsOf('SELECT * FROM lake.db.equalities ORDER BY id');
    expect(rows).toHaveLength(15);
    expect(rows).toEqual(
      await rowsOf("SELECT * FROM lake.db.equalities VERSION AS OF 'narrow' ORDER BY id"),
    );
  });
});

describe('finding a table', () => {
  test('by a path in SQL, and by a LOCATION', async () => {
    const session = sessionWith();
    const path = `${root}/warehouse/db/evolved`;
    await session.sql(`CREATE TABLE t USING iceberg LOCATION '${path}'`).collect();
    for (const name of ['t', `iceberg.\`${path}\``]) {
      expect(await rowsOf(`SELECT count(*) FROM ${name}`, session)).toEqual([['3']]);
      const past = `SELECT max(a) FROM ${name} VERSION AS OF 'first'`;
      expect(await rowsOf(past, session)).toEqual([['c']]);
    }
    expect((await failureOf(session.sql('DELETE FROM t'))).condition).toBe('NOT_IMPLEMENTED');
  });

  test('by its name in the reader', async () => {
    expect(await spark.read.format('iceberg').load('lake.db.days').count()).toBe(4);
    expect(await spark.read.option('tag', 'first').table('lake.db.evolved').count()).toBe(2);
  });

  test('a stale version hint hides no commit', async () => {
    const copy = unpack('warehouse/db/days');
    writeFileSync(`${copy}/warehouse/db/days/metadata/version-hint.text`, '2');
    expect(await rowsOf('SELECT count(*) FROM lake.db.days', sessionAt(copy))).toEqual([['4']]);
  });

  test("a catalog's folder is read only while its files make one chain", async () => {
    const table = `${unpack('warehouse/py/v2')}/warehouse/py/v2`;
    expect(await spark.read.format('iceberg').load(table).count()).toBe(7);
    expect(warnings[0]).toMatch(/Only its catalog knows/);
    const [first] = filesIn(table, /metadata\.json$/);
    copyFileSync(first, `${table}/metadata/00000-other.metadata.json`);
    const { message } = await failureOf(spark.read.format('iceberg').load(table));
    expect(message).toMatch(/do not show which of them is current/);
  });

  test('input_file_name() names the data files', async () => {
    const names = await rowsOf('SELECT input_file_name() FROM lake.db.days WHERE id = 3');
    expect(names).toEqual([[expect.stringMatching(/^file:.*day_month=2024-04\/.*\.parquet$/)]]);
  });

  test('worker threads apply the deletes too', async () => {
    const threaded = sessionAt(root, { 'kindling.threads': 3, 'kindling.parallel': 'always' });
    for (const table of ['positions', 'equalities']) {
      const sql = `SELECT count(*), sum(id) FROM lake.db.${table}`;
      expect(await rowsOf(sql, threaded)).toEqual(await rowsOf(sql));
    }
  });
});

describe('refusals', () => {
  test.each([
    ['SELECT * FROM lake.db.v3', 'NOT_IMPLEMENTED'],
    ['SELECT * FROM lake.db.orc', 'NOT_IMPLEMENTED'],
    ['SELECT * FROM lake.db.days.snapshots', 'NOT_IMPLEMENTED'],
    ['INSERT INTO lake.db.days VALUES (1, NULL)', 'NOT_IMPLEMENTED'],
    ['DROP TABLE IF EXISTS lake.db.days', 'NOT_IMPLEMENTED'],
    ['SHOW TABLES IN lake.db', 'NOT_IMPLEMENTED'],
    ['CREATE TABLE fresh (id INT) USING iceberg', 'NOT_IMPLEMENTED'],
    ['SELECT * FROM lake.db.missing', 'TABLE_OR_VIEW_NOT_FOUND'],
    ['SELECT * FROM lake.`..`.warehouse.db.days', 'INVALID_ARGUMENT'],
    ['SELECT * FROM lake.db.days VERSION AS OF 1', 'INVALID_ARGUMENT'],
    ["SELECT * FROM lake.db.days VERSION AS OF 'none'", 'INVALID_ARGUMENT'],
    ["SELECT * FROM lake.db.days TIMESTAMP AS OF '2000-01-01'", 'INVALID_ARGUMENT'],
  ])('%s', async (sql, condition) => {
    expect((await failureOf(spark.sql(sql))).condition).toBe(condition);
  });

  test('a write changes nothing', async () => {
    const write = spark.range(1).write.format('iceberg').mode('append');
    await expect(write.save(`${root}/warehouse/db/days`)).rejects.toThrow(/NOT_IMPLEMENTED/);
  });

  test.each([/snap-.*avro$/, /-m\d+\.avro$/, /deletes\.parquet$/])(
    'a missing or cut %s fails the query',
    async (pattern) => {
      const copy = unpack('warehouse/db/positions/');
      const session = sessionAt(copy, { 'spark.sql.files.ignoreCorruptFiles': true });
      const files = filesIn(copy, pattern);
      const afterHeader = (bytes) => bytes.indexOf(bytes.subarray(-16)) + 16;
      for (const damage of [
        (file) =>
          truncateSync(file, afterHeader(readFileSync(file)) - Number(/parquet$/.test(file))),
        (file) => truncateSync(file, 100),
        (file) => rmSync(file),
      ]) {
        files.forEach(damage);
        const { condition } = await failureOf(session.sql('SELECT * FROM lake.db.positions'));
        expect(condition).toMatch(/^FAILED_READ_FILE/);
      }
    },
  );

  test('metadata cannot lead outside kindling.allowedPaths', async () => {
    const copy = unpack('warehouse/db/days/metadata');
    const file = filesIn(copy, /metadata\.json$/).at(-1);
    writeFileSync(
      file,
      readFileSync(file, 'utf8').replaceAll('"warehouse/', `"${root}/warehouse/`),
    );
    const confined = sessionAt(copy, { 'kindling.allowedPaths': copy });
    const { condition } = await failureOf(confined.table('lake.db.days'));
    expect(condition).toBe('FORBIDDEN_OPERATION');
  });
});
