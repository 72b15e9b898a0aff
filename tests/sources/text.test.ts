/** Files as people save them. Where Spark would give garbage, the expected rows are what was meant. */
import { execFileSync, spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { failureOf, fileOf, folderOf, linesOf, spark, useChunksOf } from './reading.js';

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
  'UTF-16LE with a mark': (text) => utf16(`\ufeff${text}`),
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
    ['a\0,\0b\0\n\0', /option encoding/],
    ['\0a\0,\0b\0\n', /option encoding/],
    ['\xfd7zXZ\0\0', /with xz/],
    ['BZh91AY&SY\xd1', /with bzip2/],
    ['\xd0\xcf\x11\xe0', /workbook/],
    ['ORC\n\x03', /format orc/],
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
    ['IBM437', '\x82', 'é'],
  ])('a declared %s holds', async (encoding, stored, meant) => {
    expect(await csv(bytes(`a\n${stored}`), { encoding }).collectStrings()).toEqual([[meant]]);
  });

  test.each([
    ['US-ASCII', 'a\n\xe9', /line 2 is not US-ASCII/],
    ['UTF-8', '\xff\xfea\0', /mark says UTF-16LE/],
    ['windows-1252', '\xef\xbb\xbfa', /mark says UTF-8/],
    ['windows-1252', 'a\n\x81', /line 2 is not WINDOWS-1252/],
    ['hex', 'a', /INVALID_OPTIONS/],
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

test.each(['UTF-16', 'UTF-16LE', 'utf_16be', 'UTF-32', 'UTF-32LE', 'gb18030'])(
  'what is written in %s reads back',
  async (encoding) => {
    const path = join(folderOf(), 't');
    await spark.sql("SELECT 'José 😀' AS name").write.csv(path, { encoding });
    expect(await spark.read.csv(path, { encoding }).collectStrings()).toEqual([['José 😀']]);
  },
);

test.each([
  ['xz', /compressed with xz/],
  ['bz2', /compressed with bzip2/],
])('a name that ends in .%s is refused by its compression', async (extension, cause) => {
  const { condition, message } = await failureOf(spark.read.csv(fileOf(`a.csv.${extension}`, 'x')));
  expect(condition).toBe('NOT_IMPLEMENTED');
  expect(message).toMatch(cause);
});

test('a .gz file that is served with a Content-Encoding is unpacked once', async () => {
  const server = createServer((_, response) => {
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('1,a\n'));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    const url = `http://127.0.0.1:${server.address().port}/a.csv.gz`;
    expect(await spark.read.csv(url).collectStrings()).toEqual([['1', 'a']]);
  } finally {
    server.close();
  }
});

test.runIf(process.platform === 'linux').each([
  ['csv', { schema: 'a int' }],
  ['csv', {}],
  ['json', { schema: 'a int' }],
  ['text', { wholetext: true }],
])('a pipe is refused as %s with %j, and not read as empty', async (format, options) => {
  const path = join(folderOf(), 'pipe');
  execFileSync('mkfifo', [path]);
  const writer = spawn('sh', ['-c', 'echo 1 > "$0"', path]);
  try {
    expect((await failureOf(spark.read.load(path, { format, ...options }))).message).toMatch(
      /does not support reading a pipe|is a pipe|not a regular file/,
    );
  } finally {
    writer.kill();
  }
});

describe('options', () => {
  test('extension names the files that are written, and cannot leave the folder', async () => {
    const path = join(folderOf(), 't');
    await spark.range(1).write.csv(path, { extension: 'tsv', codec: 'gzip' });
    expect(readdirSync(path).filter((name) => name.endsWith('.tsv.gz'))).toHaveLength(1);
    const escaping = spark.range(1).write.csv(`${path}2`, { extension: '/../x' });
    await expect(escaping).rejects.toMatchObject({ condition: 'INVALID_OPTIONS' });
  });

  test.each([
    `from_json('{}', 'a INT', map('maxStringLen', '3'))`,
    `from_json('{}', 'a INT', map('maxNumLen', '3'))`,
    `from_json('{}', 'a INT', map('maxNestingDepth', '2'))`,
    `schema_of_json('{"a":"1,5"}', map('locale', 'de-DE', 'prefersDecimal', 'true'))`,
    `schema_of_csv('1.500', map('locale', 'de-DE'))`,
    `from_csv('a', 'a STRING', map('unescapedQuoteHandling', 'RAISE_ERROR'))`,
  ])('%s is refused', async (call) => {
    expect((await failureOf(spark.sql(`SELECT ${call}`))).condition).toBe('NOT_IMPLEMENTED');
  });
});
