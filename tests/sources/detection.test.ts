/** What is detected in a file where an option is unset, and what is left as Spark reads it. */
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runSltFile } from '../../src/index.js';
import { failureOf, fileOf, folderOf, linesOf, sessionWith, spark, warnings } from './reading.js';

const csv = (text: string, options = {}, session = spark) =>
  linesOf(
    session.read.csv(fileOf('data.csv', text), { header: true, inferSchema: true, ...options }),
  );

describe('a title above the header', () => {
  test.each([
    'Sales\nid,name\n1,a\n',
    'Sales,\n,\nid,name\n1,a\n',
    'Sales, 2024\n\nid;name\n1;a\n',
  ])('is passed over in %j, with a warning', async (text) => {
    expect(await csv(text)).toEqual(['struct<id:int,name:string>', '1\ta']);
    expect(warnings).toEqual([expect.stringMatching(/under a title/)]);
  });

  test('is not seen in a header with unnamed columns, or in one column with commas', async () => {
    expect(await csv(',name\n0,a\n')).toEqual(['struct<_c0:int,name:string>', '0\ta']);
    expect(await csv('name\nLee, Ann\nRoy, Bo\n')).toEqual(['struct<name:string>', 'Lee', 'Roy']);
  });
});

test('commas give way to semicolons only if they are all inside numbers', async () => {
  expect(await csv('Oslo;1,5\nRome;2,25\n', { header: false })).toEqual([
    'struct<_c0:string,_c1:double>',
    'Oslo\t1.5',
    'Rome\t2.25',
  ]);
  expect(await csv('id,tags\n1,a;b\n2,c;3\n')).toEqual([
    'struct<id:int,tags:string>',
    '1\ta;b',
    '2\tc;3',
  ]);
});

describe('numbers and dates', () => {
  test.each([
    ['1,5|1.234,25|7', 'double', '1.5|1234.25|7.0'],
    ['1,5|1 234,25', 'decimal(6,2)', '1.50|1234.25'],
    ['1,234.5|7', 'double', '1234.5|7.0'],
    ['01/02/2024|25/12/2024', 'date', '2024-02-01|2024-12-25'],
    ['1/2/2024|12/25/2024', 'date', '2024-01-02|2024-12-25'],
    ['01.02.2024', 'date', '2024-02-01'],
    ['2024/1/2|2024. 1. 3.', 'date', '2024-01-02|2024-01-03'],
    ['5-Jan-2024|March 7, 2024', 'date', '2024-01-05|2024-03-07'],
    [
      '12/25/2024 12:05 AM|1/2/2024 1:00:30 pm',
      'timestamp',
      '2024-12-25 00:05:00|2024-01-02 13:00:30',
    ],
  ])('%s is a %s', async (cells, type, meant) => {
    const text = `a;b\n${cells.replaceAll('|', ';x\n')};x\n`;
    const rows = meant.split('|').map((cell) => `${cell}\tx`);
    expect((await csv(text, { schema: `a ${type}, b string` })).slice(1)).toEqual(rows);
    if (!type.startsWith('decimal'))
      expect(await csv(text)).toEqual([`struct<a:${type},b:string>`, ...rows]);
    expect(warnings[0]).toMatch(/date|time/.test(type) ? `${type}Format='` : 'decimalMark');
  });

  test.each([
    ['01/02/2024', /data\.csv.*line 2.*dateFormat/, { dateFormat: 'MM/dd/yyyy' }, '2024-01-02'],
    ['1,234', /data\.csv.*line 2.*decimalMark/, { decimalMark: ',' }, '1.234'],
  ])('%s is ambiguous until an option decides', async (cell, warning, option, meant) => {
    expect(await csv(`a;b\n${cell};x\n`)).toEqual(['struct<a:string,b:string>', `${cell}\tx`]);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
    expect((await csv(`a;b\n${cell};x\n`, option))[1]).toBe(`${meant}\tx`);
  });

  test('a date far down the file decides for all', async () => {
    const lines = await csv(`a;b\n${'01/02/2024;x\n'.repeat(20000)}13/02/2024;x\n`);
    expect(lines[1]).toBe('2024-02-01\tx');
  });

  test('text that Spark infers as a STRING stays one, unless inferSpellings is set', async () => {
    expect(await csv('a\n25/12/2024\n')).toEqual(['struct<a:string>', '25/12/2024']);
    expect(await csv('a\n25/12/2024\n', { inferSpellings: true })).toEqual([
      'struct<a:date>',
      '2024-12-25',
    ]);
  });

  test('a column that turns out to be text keeps its spelling', async () => {
    expect((await csv(`a;b\n${'1,5;x\n'.repeat(2000)}none;x\n`))[1]).toBe('1,5\tx');
  });
});

test.each([
  '[\n  {"a": 1},\n  {"a": 2}\n]\n',
  '{\n  "a": 1\n}\n{\n  "a": 2\n}\n',
  '[{"a": 1},\n{"a": 2}]',
])('indented JSON %j needs no option', async (text) => {
  expect(await linesOf(spark.read.json(Buffer.from(text)))).toEqual(['struct<a:bigint>', '1', '2']);
});

test('kindling.csv.detect=false reads as Spark does', async () => {
  expect(await csv('a;b\n1;2\n', {}, literal)).toEqual(['struct<a;b:string>', '1;2']);
  expect(await csv('a\n"x ""y"" z"\n', {}, literal)).toEqual(['struct<a:string>', '"x ""y"" z"']);
  expect(await csv('a\n"x\ny"\n', {}, literal)).toEqual(['struct<a:string>', 'x', 'y"']);
  expect(await csv('a\n25/12/2024\n', { schema: 'a date' }, literal)).toEqual([
    'struct<a:date>',
    'NULL',
  ]);
});

test('enforceSchema=false compares the header with the schema', async () => {
  const options = { header: true, enforceSchema: false, schema: 'a int, b int' };
  expect(await spark.read.csv(fileOf('f', 'A,b\n1,2\n'), options).count()).toBe(1);
  expect((await failureOf(spark.read.csv(fileOf('f', 'b,a\n1,2\n'), options))).message).toMatch(
    /header has b, a/,
  );
});

test('files whose headers differ are read by position, with a warning', async () => {
  const path = folderOf({ 'a.csv': 'x,y\n1,2\n', 'b.csv': 'y,x\n3,4\n' });
  expect(await spark.read.csv(path, { header: true }).collectStrings()).toContainEqual(['3', '4']);
  expect(warnings).toEqual([expect.stringMatching(/b\.csv.*by position.*enforceSchema/)]);
});

test("autoDetect tells of a spreadsheet's empty rows", async () => {
  expect((await csv('a,b\n1,2\n,\n', { autoDetect: true })).at(-1)).toBe('NULL\tNULL');
  expect(warnings).toEqual([expect.stringMatching(/rows of NULLs/)]);
});

const literal = sessionWith({ 'kindling.csv.detect': false });
const rowsOf = (text: string, options = {}) =>
  spark.read.csv(fileOf('data.csv', text), options).collectStrings();

test.each([
  ['a;b\n1;2\n', undefined],
  ['a\tb\n1\t2\n', undefined],
  ['a|b\n"x ""y""\nz"|"\\\\host\\"\n', undefined],
  ['a,b\n1,25/04/2024\n', 'a int, b date'],
  ['a,b\n1,"Apr 5, 2024"\n', 'a int, b date'],
  ['a,b\n1,4/25/2024 1:05:09 PM\n', 'a int, b timestamp'],
])(
  'the options that the one warning names for %j make Spark read the same',
  async (text, schema) => {
    const detected = await csv(text, { schema });
    expect(warnings).toHaveLength(1);
    const named = warnings[0].split('Spark needs ')[1].matchAll(/(\w+)='(.+?)'(?=, | to read)/g);
    const options = Object.fromEntries([...named].map(([, name, value]) => [name, value]));
    expect(await csv(text, { schema, ...options }, literal)).toEqual(detected);
  },
);

test('a clean file gives no warning', async () => {
  await csv('a,b,c,d\n1.500,"x, \\"y\\"",2024-01-02,a;b\n2.250,"",2024-01-03,c\n');
  expect(warnings).toEqual([]);
});

describe('a decimal mark', () => {
  test.each([{}, { sep: ';' }, { schema: 'n int, price double' }])(
    'holds for the whole file, with %j',
    async (options) => {
      const lines = await csv('n;price\n3;1,50\n1.500;2\n', options);
      expect(lines).toEqual(['struct<n:int,price:double>', '3\t1.5', '1500\t2.0']);
    },
  );

  test('is looked for far down a file of semicolons', async () => {
    const lines = await csv(`n;price\n${'1;2\n'.repeat(3000)}1.500;2,5\n`);
    expect(lines.at(-1)).toBe('1500\t2.5');
  });

  test('is not taken from another file', async () => {
    const path = folderOf({ 'a.csv': 'k;v\na;1,5\n', 'b.csv': 'k,v\nb,1.500\n' });
    for (const options of [{ inferSchema: true }, { schema: 'k string, v double' }]) {
      const rows = await spark.read.csv(path, { header: true, ...options }).collectStrings();
      expect(rows.map((row) => row[1])).toEqual(['1.5', '1.5']);
    }
  });

  test('is in doubt where 126.329 stands beside semicolons', async () => {
    expect((await csv('town;people\nUlm;126.329\n'))[1]).toBe('Ulm\t126.329');
    expect(warnings).toEqual([expect.stringMatching(/'126\.329'.*line 2.*decimalMark/)]);
  });

  test.each([
    ['192.168.100.200', '10.100.200.250'],
    ['555.123.456', '555.654.321'],
    ['555 123 456', '555 654 321'],
  ])('makes no number of %s', async (first, second) => {
    const lines = await csv(`code;price\n${first};1,5\n${second};2\n`);
    expect(lines.slice(1)).toEqual([`${first}\t1.5`, `${second}\t2.0`]);
  });

  test('is found beside cells that are no numbers', async () => {
    const lines = await csv('a;b\n1,5;x\nn/a;y\n', { schema: 'a decimal(4,2), b string' });
    expect(lines.slice(1)).toEqual(['1.50\tx', 'NULL\ty']);
  });
});

test('one column of dates settles the order of another', async () => {
  expect((await csv('a;b\n01/02/2024;25/02/2024\n'))[1]).toBe('2024-02-01\t2024-02-25');
});

describe('the separator', () => {
  test("is settled by a schema's number of columns", async () => {
    const text = 'a,b;c;d\ne,f;g;h\n';
    expect(await rowsOf(text, { schema: 'x string, y string' })).toContainEqual(['a', 'b;c;d']);
    const schema = 'x string, y string, z string';
    expect(await rowsOf(text, { schema })).toContainEqual(['a,b', 'c', 'd']);
  });

  test('is named where two would do', async () => {
    expect(await rowsOf('1,a;b\n2,c;d\n')).toContainEqual(['1', 'a;b']);
    expect(warnings).toEqual([expect.stringMatching(/could end at ';'.*option sep/)]);
  });

  test('is not hidden by commas in the header', async () => {
    expect((await csv('Nom, prénom;Prix, €\nDupont, Zoé;1,25\n'))[1]).toBe('Dupont, Zoé\t1.25');
  });

  test('of each of many files is its own, and is told once', async () => {
    const texts = Array.from({ length: 40 }, (_, at) => (at < 36 ? '1,2\n' : '1;2\n'));
    const path = folderOf(Object.fromEntries(texts.map((text, at) => [`${at + 10}.csv`, text])));
    const table = spark.read.csv(path, { schema: 'a int, b int' });
    expect(await table.selectExpr('sum(a + b)').collectStrings()).toEqual([['120']]);
    expect(warnings).toEqual([expect.stringMatching(/46\.csv.*sep=';'/)]);
  });
});

describe('quotes', () => {
  test('that seem to swallow rows are strays', async () => {
    expect(await rowsOf('1,"unclosed\n2,b\n3,pipe 5"\n')).toHaveLength(3);
    expect(warnings).toEqual([expect.stringMatching(/lines 1 to 3.*multiLine/)]);
  });

  test('keep the CRLF that they hold', async () => {
    expect(await rowsOf('"a\r\nb",1\r\n')).toEqual([['a\r\nb', '1']]);
  });

  test('that are doubled once leave backslashes alone in the whole file', async () => {
    expect(await rowsOf('"\\\\host",1\n"5""",2\n')).toEqual([
      ['\\\\host', '1'],
      ['5"', '2'],
    ]);
  });

  test('far down a file are told of too', async () => {
    const rows = await rowsOf(`${'1,a\n'.repeat(2000)}2,"x ""y""\nz"\n`);
    expect(rows.at(-1)).toEqual(['2', 'x "y"\nz']);
    expect(warnings).toEqual([expect.stringMatching(/escape='"', multiLine='true'/)]);
  });
});

test.each([
  [
    [
      ['1', '5;x'],
      ['2', '7;y'],
    ],
  ],
  [[['a@x.org;b@x.org'], ['c@x.org;d@x.org']]],
  [[['sep=;'], ['a;b']]],
  [
    [
      ['Title', 'NULL'],
      ['id', 'name'],
      ['1', 'a'],
    ],
  ],
  [
    [
      ['a|b', '1,5'],
      ['c|d', '25/12/2024'],
    ],
  ],
  [
    [
      ['5"\nx', 'C:\\'],
      ['""', 'a\r\n1,2\nb,c'],
    ],
  ],
])('what Kindling wrote reads back: %j', async (rows) => {
  const path = join(folderOf(), 't');
  const schema = rows[0].map((_, at) => `c${at} STRING`).join();
  const values = rows.map((row) => row.map((cell) => (cell === 'NULL' ? null : cell)));
  await spark.createDataFrame(values, schema).write.csv(path);
  expect(await spark.read.csv(path).collectStrings()).toEqual(rows);
  expect(await spark.read.csv(path, { schema }).collectStrings()).toEqual(rows);
  expect(await spark.read.csv(path, { header: true }).collectStrings()).toEqual(rows.slice(1));
});

test.each([
  ['1;2\n', 'a int, b int'],
  ['"1,200.50",1\n', 'a double, b int'],
  ['25/04/2024,1\n', 'a date, b int'],
  ['"x\ny",1\n', 'a string, b int'],
])('FAILFAST detects nothing in %j', async (text, schema) => {
  const frame = spark.read.csv(fileOf('data.csv', text), { schema, mode: 'FAILFAST' });
  expect((await failureOf(frame)).condition).toMatch(/^MALFORMED_RECORD/);
});

test('a sqllogictest file detects nothing', async () => {
  const view = `CREATE TEMP VIEW v USING csv OPTIONS (path '${fileOf('a.csv', '1;2\n')}')`;
  const path = fileOf('a.slt', `statement ok\n${view}\n\nquery T\nSELECT * FROM v\n----\n1;2\n`);
  expect((await runSltFile(path)).failures).toEqual([]);
});

describe('JSON', () => {
  const json = (text: string, options = {}) => spark.read.json(fileOf('data.json', text), options);

  test.each([
    ['{"a":1}{"a":2} [{"a":3}]\n', {}],
    ['{"a":1},{"a":2},\n{"a":3}\n', {}],
    ['{"a":1}\n{"a":2}\n{"a":3}\n', { multiLine: true }],
  ])('values that follow each other in %j are all read', async (text, options) => {
    expect((await linesOf(json(text, options))).slice(1)).toEqual(['1', '2', '3']);
    expect(warnings).toEqual([expect.stringMatching(/Spark reads only the first/)]);
  });

  test('FAILFAST leaves them out as Spark does, and says so', async () => {
    expect(await json('{"a":1}{"a":2}\n', { mode: 'FAILFAST' }).count()).toBe(1);
    expect(warnings).toEqual([expect.stringMatching(/left out/)]);
  });

  test('a second value that is cut short is a malformed record', async () => {
    expect((await linesOf(json('{"a":1}{"a":\n'))).slice(1)).toEqual(['NULL\t1', '{"a":\tNULL']);
  });

  test.each([{}, { multiLine: true }])(
    'a fault in an indented file is named by its line, with %j',
    async (options) => {
      const frame = json('[\n  {\n    "a": 1\n  },\n]\n', options);
      expect((await failureOf(frame)).message).toMatch(/line 5 \(expected a value/);
    },
  );

  test('a broken first line spoils no other', async () => {
    expect(await json('{"a":\n{"a":2}\n{"a":3}\n').filter('a > 0').count()).toBe(2);
  });
});
