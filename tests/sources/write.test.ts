import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { localFiles } from '../../src/platform/index.js';
import { fileOf, folderOf, linesOf, sessionWith, spark } from './reading.js';

const newPath = () => join(folderOf(), 'out');
const pairs = (from: number, to: number, session = spark) =>
  session.sql(`SELECT id, id % 2 AS k FROM range(${from}, ${to})`);
const idsIn = async (path: string) =>
  (await spark.read.json(path, { schema: 'id INT' }).sort('id').collectArrays()).map(([id]) => id);
const namesIn = (path: string) =>
  readdirSync(path, { recursive: true })
    .map((name) => String(name).replace(/[\da-f-]{36}(?=[-.]c\d)/, 'ID'))
    .sort();
const partOf = (path: string) =>
  readFileSync(join(path, readdirSync(path).find((name) => name.startsWith('part')) ?? ''));

test('the four modes', async () => {
  const path = newPath();
  await pairs(0, 2).write.json(path);
  expect(namesIn(path)).toEqual(['_SUCCESS', 'part-00000-ID-c000.json']);
  await expect(pairs(2, 3).write.json(path)).rejects.toMatchObject({
    condition: 'PATH_ALREADY_EXISTS',
  });
  await pairs(2, 3).write.json(path, { mode: 'ignore' });
  await pairs(3, 4).write.mode('append').json(path);
  expect(await idsIn(path)).toEqual([0, 1, 3]);
  await pairs(4, 5).write.mode('overwrite').json(path);
  expect(await idsIn(path)).toEqual([4]);
  expect(readdirSync(join(path, '..'))).toEqual(['out']);
});

test('partition values are escaped, and never leave the folder', async () => {
  const path = newPath();
  const rows = spark.sql("VALUES (1, '../a=b'), (2, NULL), (3, ''), (4, 'é 100%') AS t(id, k)");
  await rows.write.partitionBy('K').csv(path);
  expect(readdirSync(path).sort()).toEqual([
    '_SUCCESS',
    'k=..%2Fa%3Db',
    'k=__HIVE_DEFAULT_PARTITION__',
    'k=é 100%25',
  ]);
  const read = await spark.read.csv(path).sort('_c0').select('k').collectStrings();
  expect(read.flat()).toEqual(['../a=b', 'NULL', 'NULL', 'é 100%']);
});

test('many partitions get one file each, and maxRecordsPerFile divides them', async () => {
  const [many, divided] = [newPath(), newPath()];
  await spark.sql('SELECT id, id % 50 AS k FROM range(20000)').write.partitionBy('k').json(many);
  expect(namesIn(many).filter((name) => name.endsWith('.json'))).toHaveLength(50);
  expect(await spark.read.json(many).filter('k = id % 50').count()).toBe(20000);
  await pairs(0, 5).write.json(divided, { maxRecordsPerFile: 2 });
  expect(namesIn(divided)).toHaveLength(4);
  expect(await idsIn(divided)).toEqual([0, 1, 2, 3, 4]);
});

test('a dynamic overwrite replaces only the partitions that get rows', async () => {
  const path = newPath();
  await pairs(0, 4).write.partitionBy('k').json(path);
  await pairs(5, 6).write.json(path, {
    mode: 'overwrite',
    partitionBy: 'k',
    partitionOverwriteMode: 'dynamic',
  });
  expect(await idsIn(path)).toEqual([0, 2, 5]);
});

test('a folder can be overwritten from itself, and a failing query leaves it whole', async () => {
  const path = newPath();
  await pairs(0, 3).write.json(path);
  await spark.read.json(path).selectExpr('id + 10 AS id').write.mode('overwrite').json(path);
  const failing = spark.sql("SELECT if(id < 20000, id, raise_error('no')) AS id FROM range(30000)");
  for (const mode of ['overwrite', 'append'] as const) {
    await expect(failing.write.json(path, { mode })).rejects.toThrow('USER_RAISED_EXCEPTION');
  }
  expect(await idsIn(path)).toEqual([10, 11, 12]);
  expect(namesIn(join(path, '..'))).toHaveLength(3);
});

describe('a writer that stops dead before any one of its steps leaves the old or the new', () => {
  /** Lets `steps` changes to the disk happen, and resolves when the next is asked for. */
  function stopAfter(steps: number): Promise<'stopped'> {
    return new Promise((resolve) => {
      let left = steps;
      const turn = async () => {
        if (left-- > 0) return;
        resolve('stopped');
        await new Promise(() => undefined);
      };
      const real = { ...localFiles };
      vi.spyOn(localFiles, 'createIfAbsent').mockImplementation((path, bytes) =>
        turn().then(() => real.createIfAbsent(path, bytes)),
      );
      vi.spyOn(localFiles, 'remove').mockImplementation((path) =>
        turn().then(() => real.remove(path)),
      );
      vi.spyOn(localFiles, 'removeFiles').mockImplementation(async (paths) => {
        for (const path of paths) await turn().then(() => real.removeFiles([path]));
      });
      vi.spyOn(localFiles, 'rename').mockImplementation(async (moves) => {
        for (const move of moves) await turn().then(() => real.rename([move]));
      });
    });
  }

  test.each([
    ['overwrite', {}, false, [4, 5]],
    ['overwrite', {}, true, [4, 5]],
    ['overwrite', { partitionOverwriteMode: 'dynamic' }, false, [4, 5]],
    ['append', {}, false, [0, 1, 4, 5]],
  ] as const)(
    '%s with %j, confined to the folder: %s',
    async (mode, options, isConfined, after) => {
      const seen = new Set<string>();
      for (let steps = 0, outcome: unknown = 'stopped'; outcome === 'stopped'; steps++) {
        const path = newPath();
        await pairs(0, 2).write.partitionBy('k').json(path);
        const writer = pairs(
          4,
          6,
          sessionWith(isConfined ? { 'kindling.allowedPaths': path } : {}),
        ).write;
        outcome = await Promise.race([
          stopAfter(steps),
          writer.json(path, { ...options, mode, partitionBy: 'k' }),
        ]);
        vi.restoreAllMocks();
        const left = await idsIn(path);
        seen.add(left.join());
        for (const spelling of ['k=*', '{k=0,k=1}', '*/part-*']) {
          expect(await idsIn(join(path, spelling))).toEqual(left);
        }
        expect(await idsIn(join(path, 'k=0'))).toEqual(left.filter((id) => id % 2 === 0));
        await pairs(9, 10).write.json(path, { mode: 'append', partitionBy: 'k' });
        expect(await idsIn(path)).toEqual([...left, 9]);
      }
      expect([...seen]).toEqual(['0,1', after.join()]);
    },
  );
});

describe('CSV', () => {
  const rows = spark.sql(`VALUES (-1, '=1+1'), (2, 'é,"x"'), (NULL, '') AS t(n, \`@s\`)`);
  const written = async (options: object) => {
    const path = newPath();
    await rows.write.csv(path, { header: true, ...options });
    return partOf(path);
  };
  const TEXT = 'n,@s\n-1,=1+1\n2,"é,\\"x\\""\n,""\n';

  test('in each encoding and compression', async () => {
    expect(String(await written({}))).toBe(TEXT);
    expect(String(gunzipSync(await written({ compression: 'gzip' })))).toBe(TEXT);
    expect((await written({ encoding: 'windows-1252' })).toString('latin1')).toBe(TEXT);
    expect((await written({ encoding: 'UTF-16LE' })).toString('utf16le')).toBe(TEXT);
    await expect(written({ encoding: 'US-ASCII' })).rejects.toThrow("has no character 'é'");
  });

  test('escapeFormulas guards text and names, and leaves numbers', async () => {
    expect(String(await written({ escapeFormulas: true }))).toMatch(/^n,'@s\n-1,'=1\+1\n/);
  });

  test('bytes are written in hexadecimal', async () => {
    const path = newPath();
    await spark.sql("SELECT X'00FF41' AS a, X'' AS b").write.csv(path);
    expect(String(partOf(path))).toBe('[00 FF 41],[]\n');
  });

  test('an empty result keeps its header', async () => {
    const path = newPath();
    await rows.limit(0).write.csv(path, { header: true });
    expect(await linesOf(spark.read.csv(path, { header: true }))).toEqual([
      'struct<n:string,@s:string>',
    ]);
  });
});

test.each([
  ['SELECT array(1) AS a', 'csv', [], 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE'],
  ['SELECT 1 AS a', 'text', [], 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE'],
  ['SELECT 1 AS a, 2 AS A', 'json', [], 'COLUMN_ALREADY_EXISTS'],
  ['SELECT 1 AS a', 'json', ['a'], 'ALL_PARTITION_COLUMNS_NOT_ALLOWED'],
  ['SELECT 1 AS a', 'json', ['b'], 'PARTITION_COLUMN_NOT_FOUND_IN_SCHEMA'],
])(
  '%s as %s by %j is refused before anything is made',
  async (query, format, partitionBy, condition) => {
    const path = newPath();
    await expect(spark.sql(query).write.save(path, { format, partitionBy })).rejects.toMatchObject({
      condition,
    });
    expect(existsSync(path)).toBe(false);
  },
);

test('a place that cannot be written is named', async () => {
  const path = join(fileOf('file', ''), 'out');
  await expect(pairs(0, 1).write.json(path)).rejects.toThrow(`Cannot write ${path}`);
});
