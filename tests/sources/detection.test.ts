/** What is detected in a file where an option is unset, and what is left as Spark reads it. */
import { describe, expect, test } from 'vitest';
import { failureOf, fileOf, linesOf, sessionWith, spark, warnings } from './reading.js';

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
    expect(warnings).toEqual([]);
  });

  test.each([
    ['01/02/2024', /line 2 of .*data\.csv.*dateFormat/, { dateFormat: 'MM/dd/yyyy' }, '2024-01-02'],
    ['1,234', /line 2 of .*data\.csv.*decimalMark/, { decimalMark: ',' }, '1.234'],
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
  const literal = sessionWith({ 'kindling.csv.detect': false });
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
