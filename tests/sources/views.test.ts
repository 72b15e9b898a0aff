import { expect, test } from 'vitest';
import { registerView } from '../../src/cli/views.js';
import { fileOf, linesOf, sessionWith } from './reading.js';

test.each([
  ['n,day\n1,25/12/2024\n', 'struct<n:int,day:date>'],
  ['1,a\n2,b\n', 'struct<_c0:int,_c1:string>'],
  ['first,last\nAnn,Lee\n', 'struct<first:string,last:string>'],
  ['land,2023,2024\nPeru,1.5,2\n', 'struct<land:string,2023:double,2024:int>'],
])('--view finds the header and the types of %j', async (text, schema) => {
  const spark = sessionWith();
  await registerView(spark, 'v', fileOf('data.csv', text));
  expect((await linesOf(spark.table('v')))[0]).toBe(schema);
});
