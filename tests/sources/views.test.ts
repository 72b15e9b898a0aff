import { expect, test } from 'vitest';
import { registerView } from '../../src/cli/views.js';
import { optionsForName, whyUnreadable } from '../../src/formats/extensions.js';
import { fileOf, linesOf, sessionWith } from './reading.js';

test.each([
  ['n,day\n1,25/12/2024\n', 'struct<n:int,day:date>'],
  ['1,a\n2,b\n', 'struct<_c0:int,_c1:string>'],
  ['id, name \n1, Ann\n', 'struct<id:int,name:string>'],
  ['Exported by,Ann\n\nid,name,n\n1,a,2\n', 'struct<id:int,name:string,n:int>'],
  ['a,b,c\n0,0.5,"1,234.5"\n-7,-0.25,2\n', 'struct<a:int,b:double,c:double>'],
  ['first,last\nAnn,Lee\n', 'struct<first:string,last:string>'],
  ['land,2023,2024\nPeru,1.5,2\n', 'struct<land:string,2023:double,2024:int>'],
])('--view finds the header and the types of %j', async (text, schema) => {
  const spark = sessionWith();
  await registerView(spark, 'v', fileOf('data.csv', text));
  expect((await linesOf(spark.table('v')))[0]).toBe(schema);
});

test.each([
  ['7', '00501'],
  ['7', '-01'],
  ['1.5', '+441234567890'],
  ['3000000000', '0123456789012345678'],
  ['1.5', '12345678901234567890'],
  ['12345678901234567', '1.5'],
  ['7', '12D'],
  ['7', '2E999'],
  ['05:10:00', '12:34:10'],
  ['2024-01', '2024-02'],
  ['2024-01-02 03:04:05', '12:30'],
  ['1,2', '3,4'],
])('--view keeps %s and %s as they were typed', async (first, second) => {
  const spark = sessionWith();
  await registerView(spark, 'v', fileOf('data.csv', `a,b\n"${first}",x\n"${second}",y\n`));
  expect(await spark.sql('SELECT a FROM v').collectArrays()).toEqual([[first], [second]]);
});

test('a name tells the format, or why there is none', () => {
  expect(optionsForName('A.ARROWS')).toEqual({ format: 'arrow' });
  expect(optionsForName('a.tsv.zst')).toMatchObject({ format: 'csv', sep: '\t' });
  expect(whyUnreadable('a.xls')).toMatch(/workbook/);
  expect(whyUnreadable('a.csv.zip')).toMatch(/archive/);
});
