import { rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { failureOf, fileOf, folderOf, linesOf, spark } from './reading.js';

const texts = async (path: string | string[], options = {}) =>
  (await spark.read.text(path, options).collectStrings()).flat();
const named = (...names: string[]) =>
  folderOf(Object.fromEntries(names.map((name) => [name, name])));

describe('globs', () => {
  const folder = named('a1.txt', 'a2.txt', 'b1.log', '_a3.txt', 'x/c.txt', 'y/d.txt', 'e[1].txt');
  test.each([
    ['a*', ['a1.txt', 'a2.txt']],
    ['?1.*', ['a1.txt', 'b1.log']],
    ['[a-b][!1].txt', ['a2.txt']],
    ['*/*.txt', ['x/c.txt', 'y/d.txt']],
    ['{b*,x/{c,d}.txt}', ['b1.log', 'x/c.txt']],
    ['[xy]', ['x/c.txt', 'y/d.txt']],
    ['*3.txt', []],
    ['e\\[*', ['e[1].txt']],
    ['e[1].txt', ['e[1].txt']],
  ])('%s', async (pattern, names) => {
    expect(await texts(`${folder}/${pattern}`)).toEqual(names);
  });

  test('one that matches nothing, or is broken, is an error', async () => {
    expect((await failureOf(spark.read.text(`${folder}/z*`))).condition).toBe('PATH_NOT_FOUND');
    expect((await failureOf(spark.read.text(`${folder}/{a`))).message).toMatch(/not closed/);
  });
});

test('files are filtered by name and by time', async () => {
  const folder = named('old.txt', 'new.txt', 'new.log');
  utimesSync(join(folder, 'old.txt'), 0, new Date('2020-01-01T00:00:00Z'));
  expect(await texts(folder, { pathGlobFilter: '*.txt' })).toEqual(['new.txt', 'old.txt']);
  expect(await texts(folder, { modifiedBefore: '2020-01-01T00:00:01' })).toEqual(['old.txt']);
  expect(await texts(folder, { modifiedAfter: '2020-01-01T00:00:01' })).toEqual([
    'new.log',
    'new.txt',
  ]);
});

describe('partitions', () => {
  const of = (...folders: string[]) =>
    folderOf(Object.fromEntries(folders.map((name) => [`${name}/f`, 'x'])));

  test.each([
    [['01', '2'], 'int', ['1', '2']],
    [['1', '3000000000'], 'bigint', ['1', '3000000000']],
    [['1', '2.5'], 'double', ['1.0', '2.5']],
    [['2.5', '3000000000'], 'string', ['2.5', '3000000000']],
    [['1', '99999999999999999999'], 'decimal(20,0)', ['1', '99999999999999999999']],
    [['12%3A00%3A00'], 'time(6)', ['12:00:00']],
    [['2024-01-02'], 'date', ['2024-01-02']],
    [
      ['2024-01-02', '2024-01-03 04%3A05%3A06'],
      'timestamp',
      ['2024-01-02 00:00:00', '2024-01-03 04:05:06'],
    ],
    [['01', 'a%2Fb%3D', 'true'], 'string', ['01', 'a/b=', 'true']],
    [['1', '__HIVE_DEFAULT_PARTITION__'], 'int', ['1', 'NULL']],
  ])('%j are of type %s', async (values, type, cells) => {
    const frame = spark.read.text(of(...values.map((value) => `k=${value}`))).select('k');
    expect(await linesOf(frame)).toEqual([`struct<k:${type}>`, ...cells]);
  });

  test('a given schema types them, and they come last', async () => {
    const frame = spark.read.csv(of('k=01'), { schema: 'K string, v string' });
    expect(await linesOf(frame)).toEqual(['struct<v:string,K:string>', 'x\t01']);
    const wrong = spark.read.csv(of('k=a'), { schema: 'v string, k int' });
    expect((await failureOf(wrong)).condition).toBe('INVALID_PARTITION_VALUE');
  });

  test('one that the files also hold keeps its place, and takes the value of its folder', async () => {
    const frame = spark.read.csv(folderOf({ 'k=1/f': 'a,k,b\nx,9,y\n' }), { header: true });
    expect(await linesOf(frame)).toEqual(['struct<a:string,k:int,b:string>', 'x\t1\ty']);
  });

  test('those above the path count only with basePath', async () => {
    const basePath = of('a=1/b=2', 'a=3/b=4');
    expect(await texts(join(basePath, 'a=1'))).toEqual(['x', '2']);
    expect(await texts(join(basePath, 'a=1'), { basePath })).toEqual(['x', '1', '2']);
  });

  test('folders that disagree are refused', async () => {
    const conditionOf = async (path: string) => (await failureOf(spark.read.text(path))).condition;
    expect(await conditionOf(of('a=1', 'b=1'))).toBe('CONFLICTING_PARTITION_COLUMN_NAMES');
    expect(await conditionOf(of('a=1', 'other'))).toBe('CONFLICTING_DIRECTORY_STRUCTURES');
  });

  test('a filter keeps the files of other partitions closed', async () => {
    const folder = of('k=1', 'k=2', 'k=__HIVE_DEFAULT_PARTITION__');
    const table = await spark.read.text(folder);
    rmSync(join(folder, 'k=1'), { recursive: true });
    expect(await table.filter('k > 1').collectStrings()).toEqual([['x', '2']]);
    expect(await table.filter('k IS NULL').count()).toBe(1);
    expect((await failureOf(table)).condition).toBe('FAILED_READ_FILE.FILE_NOT_EXIST');
  });
});

test('missing and corrupt files can be passed over', async () => {
  const folder = folderOf({ 'a.csv.gz': 'not gzip', 'b.csv': '1\n', 'c.csv': '2\n' });
  const options = { ignoreCorruptFiles: true, ignoreMissingFiles: true, inferSchema: true };
  const table = await spark.read.csv(folder, options);
  rmSync(join(folder, 'c.csv'));
  expect(await linesOf(table)).toEqual(['struct<_c0:int>', '1']);
});

test('compressed text is read, and is an error when cut short', async () => {
  // A Zstandard frame with one raw block.
  const zstandard = Buffer.from([
    0x28,
    0xb5,
    0x2f,
    0xfd,
    0x20,
    4,
    0x21,
    0,
    0,
    ...Buffer.from('a\nb\n'),
  ]);
  const members = Buffer.concat([gzipSync('a\n'), gzipSync('b\n')]);
  for (const [name, bytes] of Object.entries({
    'f.zst': zstandard,
    'f.gz': members,
    'f.deflate': deflateSync('a\nb'),
  })) {
    expect(await texts(fileOf(name, bytes))).toEqual(['a', 'b']);
    expect(
      (await failureOf(spark.read.text(fileOf(name, bytes.subarray(0, -2))))).message,
    ).toContain(name);
  }
});

test('bytes and blobs are read as files are', async () => {
  const frame = spark.read.csv([Buffer.from('n\n1\n'), new Blob(['n\n2\n'])], {
    header: true,
    inferSchema: true,
  });
  expect(await linesOf(frame)).toEqual(['struct<n:int>', '1', '2']);
});

test('text gives lines, or whole files', async () => {
  const path = fileOf('f', 'a\r\n\nb');
  expect(await texts(path)).toEqual(['a', '', 'b']);
  expect(await texts(path, { wholetext: true })).toEqual(['a\r\n\nb']);
});
