/** Files as people save them. Where Spark would give garbage, the expected rows are what was meant. */
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { failureOf, fileOf, linesOf, spark, useChunksOf } from './reading.js';

const ROWS = ['struct<id:bigint,name:string>', '3000000000\tJosé 😀', '2\t한글'];
const TEXTS = {
  csv: 'id,name\n3000000000,José 😀\n2,"한글"\n',
  json: '{"id":3000000000,"name":"José 😀"}\n{"id":2,"name":"한글"}\n',
};
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const bytes = (text: string) => Buffer.from(text, 'latin1');
const ENCODERS: Record<string, (text: string) => Buffer> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': utf16,
  'UTF-16LE with a mark': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(text).swap16(),
  'UTF-16BE with a mark': (text) => utf16(`\ufeff${text}`).swap16(),
};

const csv = (contents: string | Uint8Array, options = {}) =>
  spark.read.csv(fileOf('data.csv', contents), { header: true, ...options });

describe.each(Object.entries(TEXTS))('%s', (format, text) => {
  const read = (path: string, options = {}) =>
    spark.read.format(format).load(path, { header: true, inferSchema: true, ...options });

  test.each(Object.entries(ENCODERS))(
    'in %s, with any line ending and chunks',
    async (_, encode) => {
      for (const ending of ['\n', '\r\n', '\r']) {
        const path = fileOf('data', encode(text.replaceAll('\n', ending)));
        for (const size of [1, 2, 3, 1000]) {
          useChunksOf(size);
          expect(await linesOf(read(path))).toEqual(ROWS);
        }
      }
    },
  );

  test('with a long lineSep that chunks split', async () => {
    const path = fileOf('data', text.replaceAll('\n', '||'));
    for (const size of [1, 2, 3]) {
      useChunksOf(size);
      expect(await linesOf(read(path, { lineSep: '||' }))).toEqual(ROWS);
    }
  });

  test('compressed with gzip, whole or cut short', async () => {
    expect(await linesOf(read(fileOf('data.gz', gzipSync(text))))).toEqual(ROWS);
    const { message } = await failureOf(read(fileOf('cut.gz', gzipSync(text).subarray(0, -12))));
    expect(message).toMatch(/cut\.gz: unexpected end of file/);
  });

  test.each([
    ['PAR1\x15\x04', /Parquet/],
    ['PK\x03\x04', /Excel/],
    ['\x1f\x8b\x08', /gzip/],
    ['', /holds no data/],
    ['\r\n\n', /holds no data/],
    ['\xff\xfe\0\0a\0\0\0', /UTF-32/],
    ['\xff\xfea\0b', /line 1 is not UTF-16LE/],
  ])('refuses a file that starts %j', async (start, cause) => {
    const path = fileOf('data', bytes(start));
    const { message } = await failureOf(read(path));
    expect(message).toContain(path);
    expect(message).toMatch(cause);
  });
});

describe('encodings', () => {
  test('undecodable bytes are an error that gives the line', async () => {
    for (const size of [1, 1000]) {
      useChunksOf(size);
      const { message } = await failureOf(csv(bytes('name and surname\r\nAnn\r\nJos\xe9\r\nBob')));
      expect(message).toMatch(/data\.csv: line 3 is not UTF-8 text.*option encoding/);
    }
  });

  test.each([
    ['UTF-8', 'Jos\xe9', 'Jos\ufffd'],
    ['windows-1252', '\x80\xe9', '€é'],
    ['ISO-8859-1', '\x80\xe9', '\x80é'],
    ['cp949', '\xc7\xd1\x8c\x63\x81\x41\xc6\x52', '한똠갂힣'],
    ['shift_jis', '\x83\x5c', 'ソ'],
  ])('a declared %s holds', async (encoding, stored, meant) => {
    expect(await csv(bytes(`a\n${stored}`), { encoding }).collectStrings()).toEqual([[meant]]);
  });

  test.each([
    ['US-ASCII', 'a\n\xe9', /line 2 is not US-ASCII/],
    ['UTF-8', '\xff\xfea\0', /mark says UTF-16LE/],
    ['windows-1252', '\xef\xbb\xbfa', /mark says UTF-8/],
    ['klingon', 'a', /INVALID_OPTIONS/],
  ])('a declared %s that cannot be right is refused', async (encoding, stored, cause) => {
    expect((await failureOf(csv(bytes(stored), { encoding }))).message).toMatch(cause);
  });
});

describe('CSV with an option unset', () => {
  test.each([
    ['a;b\n1,5;2\n', [['1,5', '2']]],
    ['a\tb\n1\t2\n', [['1', '2']]],
    ['sep=;\na;b\n1;2\n', [['1', '2']]],
    ['a,b\n"say ""hi""",2\n', [['say "hi"', '2']]],
    ['a,b\n"C:\\",2\n', [['C:\\', '2']]],
    ['a,b\r\n"x\ny",2\r\n', [['x\ny', '2']]],
  ])('reads %j as it was meant', async (text, rows) => {
    for (const size of [1, 1000]) {
      useChunksOf(size);
      expect(await csv(text).collectStrings()).toEqual(rows);
    }
  });

  test('the separator does not depend on where the first chunk ends', async () => {
    useChunksOf(1);
    const rows = await csv('the first title|with a bar\nthe second title\n').collectStrings();
    expect(rows).toEqual([['the second title']]);
  });

  test('a given separator holds', async () => {
    expect(await csv('a;b\n1;2\n', { sep: ',' }).collectStrings()).toEqual([['1;2']]);
  });
});

test('FAILFAST names the file, the line and the value', async () => {
  const { message } = await failureOf(csv('a\n1\n\nx\n', { schema: 'a int', mode: 'FAILFAST' }));
  expect(message).toMatch(/Line 4 of .*data\.csv is malformed: 'x' is not a valid INT/);
});

test('a file with no line of JSON names the file', async () => {
  const { message } = await failureOf(spark.read.json(fileOf('data.csv', 'a,b\n1,2\n')));
  expect(message).toMatch(/data\.csv.*check its format/);
});

test('the corrupt records alone can be read from a cached table', async () => {
  const table = spark.read.json(fileOf('data.json', '{"a":1}\noops\n')).cache();
  expect(await table.select('_corrupt_record').collectStrings()).toEqual([['NULL'], ['oops']]);
});
