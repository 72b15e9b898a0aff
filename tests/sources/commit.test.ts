import { chmodSync, readdirSync, renameSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { localFiles } from '../../src/platform/index.js';
import { conditionOf } from '../session/support.js';
import { folderOf, sessionWith, spark } from './reading.js';

const namesIn = (folder) => readdirSync(folder, { recursive: true }).sort();
const valuesIn = async (path) =>
  (await spark.read.csv(path, { schema: 'n INT' }).sort('n').select('n').collectArrays()).flat();
const overwrite = (path, session = spark) => session.range(1).write.mode('overwrite').csv(path);

describe('an overwrite refuses', () => {
  const FILES = { 'a/b/kept.txt': '' };

  test.each(['a/b', 'a', 'link'])('the working folder and the home, as %s', async (target) => {
    const root = folderOf(FILES);
    symlinkSync(join(root, 'a'), join(root, 'link'));
    for (const personal of [
      [join(root, 'a/b'), '/none'],
      ['/none', join(root, 'a/b')],
    ]) {
      vi.spyOn(localFiles, 'personalFolders').mockReturnValue(personal);
      expect(await conditionOf(overwrite(join(root, target)))).toBe('UNSUPPORTED_OVERWRITE.PATH');
    }
    expect(namesIn(join(root, 'a'))).toEqual(['b', 'b/kept.txt']);
  });

  test.each(['', 'w', 'w/_kindling', 'w/_kindling/data'])(
    'any warehouse, as "%s"',
    async (target) => {
      const root = folderOf();
      const owner = sessionWith({ 'spark.sql.warehouse.dir': join(root, 'w') });
      await owner.sql('CREATE TABLE t AS SELECT 1 AS n');
      for (const session of [owner, spark]) {
        expect(await conditionOf(overwrite(join(root, target), session))).toBe(
          'UNSUPPORTED_OVERWRITE.PATH',
        );
      }
      expect(await owner.table('t').collect()).toEqual([{ n: 1 }]);
    },
  );

  test.each(['', 'lake/t', 'lake/t/_delta_log', 'lake/t/k=1'])(
    'a Delta table, as "%s"',
    async (target) => {
      const root = folderOf({
        'lake/t/_delta_log/00000000000000000000.json': '',
        'lake/t/k=1/a': '',
      });
      const before = namesIn(root);
      await expect(overwrite(join(root, target))).rejects.toThrow('Delta table');
      expect(namesIn(root)).toEqual(before);
    },
  );
});

test('an overwrite keeps the permissions, and clears all but what links lead to', async () => {
  const [folder, other] = [
    folderOf({ 'old.csv': '7', '.old.crc': '', '_x/y/z': '' }),
    folderOf({ 'a.csv': '8' }),
  ];
  symlinkSync(other, join(folder, 'link'));
  chmodSync(folder, 0o710);
  await overwrite(folder);
  expect(statSync(folder).mode & 0o777).toBe(0o710);
  expect(namesIn(folder)).toEqual(['_SUCCESS', expect.stringMatching(/^part-/)]);
  expect(namesIn(other)).toEqual(['a.csv']);
});

test('an overwrite replaces a file', async () => {
  const path = join(folderOf({ t: '7' }), 't');
  await overwrite(path);
  expect([await valuesIn(path), readdirSync(dirname(path))]).toEqual([[0], ['t']]);
});

test.each(['dbfs:/mnt/x', 'hdfs:///x', 'gs://b/x', 'adl://a/x'])(
  '%s is no local path',
  async (path) => {
    expect(await conditionOf(overwrite(path))).toBe('NOT_IMPLEMENTED');
    expect(await conditionOf(spark.read.csv(path))).toBe('NOT_IMPLEMENTED');
  },
);

test('a write that has committed resolves, though its clean-up fails', async () => {
  const folder = folderOf({ 'old.csv': '7' });
  vi.spyOn(localFiles, 'removeFiles').mockRejectedValue(new Error('read-only'));
  await overwrite(folder);
  await spark.range(5, 6).write.mode('append').csv(folder);
  expect(await valuesIn(folder)).toEqual([0, 5]);
});

test('an abort between partitions stops the write, and leaves no trace', async () => {
  const [folder, controller] = [folderOf({ 'old.csv': '7' }), new AbortController()];
  const { create } = localFiles;
  const created = vi
    .spyOn(localFiles, 'create')
    .mockImplementation((path) => (controller.abort(), create(path)));
  const writer = spark
    .sql('SELECT id, id AS k FROM range(500)')
    .write.mode('overwrite')
    .partitionBy('k');
  expect(await conditionOf(writer.csv(folder, { signal: controller.signal }))).toBe(
    'OPERATION_CANCELED',
  );
  expect([created.mock.calls.length, namesIn(folder)]).toEqual([1, ['old.csv']]);
});

test.each([
  ['error', 1],
  ['ignore', 4],
])('of four writers in mode %s, one writes', async (mode, resolved) => {
  const path = join(folderOf(), 't');
  const writes = [0, 1, 2, 3].map((n) =>
    sessionWith({})
      .range(n, n + 1)
      .write.mode(mode)
      .csv(path),
  );
  const outcomes = await Promise.allSettled(writes);
  expect(outcomes.filter(({ status }) => status === 'fulfilled')).toHaveLength(resolved);
  expect(await valuesIn(path)).toHaveLength(1);
  expect([namesIn(path).length, readdirSync(dirname(path))]).toEqual([2, ['t']]);
});

describe('what a killed writer left', () => {
  const ID = '11111111-2222-4333-8444-555555555555';

  test('under a mark of version 1 is read as committed, and is finished by the next write', async () => {
    const folder = folderOf({
      [`_kindling_started_${ID}`]: '',
      [`_kindling_committed_${ID}`]: '{"version":1,"removed":["k=0/old.csv","k=1"]}',
      [`k=0/part-00000-${ID}.c000.csv`]: '1',
      'k=0/old.csv': '2',
      'k=1/old.csv': '3',
      'k=2/old.csv': '4',
    });
    symlinkSync(join(folder, 'k=0'), join(dirname(folder), `${ID}-link`));
    expect(await valuesIn(folder)).toEqual([1, 4]);
    expect(await valuesIn(join(dirname(folder), `${ID}-link`))).toEqual([1]);
    await spark.sql('SELECT 5 n, 2 k').write.mode('append').partitionBy('k').csv(folder);
    expect(await valuesIn(folder)).toEqual([1, 4, 5]);
    expect(readdirSync(folder).sort()).toEqual(['_SUCCESS', 'k=0', 'k=2']);
  });

  test('between two renames is read, and is put back by the next write', async () => {
    const root = folderOf({ 't/old.csv': '7' });
    renameSync(join(root, 't'), join(root, '.t.kindling-replaced'));
    expect(await valuesIn(join(root, 't'))).toEqual([7]);
    await spark.range(1).write.mode('append').csv(join(root, 't'));
    expect(await valuesIn(join(root, 't'))).toEqual([0, 7]);
  });

  test('before its commit is no table, and is cleared by an overwrite', async () => {
    const part = `part-00000-${ID}-c000.csv`;
    const folder = folderOf({ [`_kindling_started_${ID}`]: '', [part]: '7' });
    for (const path of [folder, join(folder, part)]) {
      expect(await conditionOf(valuesIn(path))).toBe('PATH_NOT_FOUND');
    }
    await spark.range(3, 4).write.csv(folder);
    expect(await valuesIn(folder)).toEqual([3]);
    await overwrite(folder);
    expect(namesIn(folder)).not.toContain(part);
  });
});

test('a path and the option path cannot disagree', async () => {
  const [path, other] = [join(folderOf(), 't'), folderOf({ 'a.csv': '1' })];
  expect(await conditionOf(spark.range(1).write.csv(path, { path: other }))).toBe(
    'INVALID_OPTIONS',
  );
  expect(await conditionOf(spark.read.csv(other, { path }))).toBe('INVALID_OPTIONS');
});
