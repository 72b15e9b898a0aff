import { join } from 'node:path';
import { expect, test } from 'vitest';
import { failureOf, fileOf, folderOf, linesOf, spark } from './reading.js';

const OPTIONS = { header: true, inferSchema: true };

test('a folder gives its own visible files, each with its header', async () => {
  const folder = folderOf({
    'a.csv': 'n\n1\n',
    'b.csv': 'n\n2.5\n',
    'empty.csv': '',
    'c.csv._COPYING_': 'n\n7\n',
    _SUCCESS: 'n\n8\n',
    '.a.csv.crc': 'n\n9\n',
    'inner/d.csv': 'n\n3\n',
  });
  expect(await linesOf(spark.read.csv(folder, OPTIONS))).toEqual([
    'struct<n:double>',
    '1.0',
    '2.5',
  ]);
  expect(await spark.read.csv(folder, { ...OPTIONS, recursiveFileLookup: true }).count()).toBe(3);
});

test('a view takes its options in any case, and its columns if it has them', async () => {
  const path = fileOf('data.csv', 'a|b\n1|x\n');
  await spark.sql(`CREATE TEMP VIEW inferred USING CSV
    OPTIONS (PATH '${path}', Header true, 'inferSchema' = 'true', sep '|')`);
  expect(await linesOf(spark.table('inferred'))).toEqual(['struct<a:int,b:string>', '1\tx']);
  await spark.sql(`CREATE TEMP VIEW given (p DOUBLE, q STRING) USING csv
    OPTIONS (path '${path}', header 'true', delimiter '|')`);
  expect(await linesOf(spark.sql('SELECT q, p FROM given'))).toEqual([
    'struct<q:string,p:double>',
    'x\t1.0',
  ]);
});

test.each(['csv', 'json', 'parquet'])('a missing %s file is named', async (format) => {
  const path = join(folderOf(), 'absent');
  const { condition, message } = await failureOf(spark.read.format(format).load(path));
  expect(condition).toBe('PATH_NOT_FOUND');
  expect(message).toContain(path);
});

test.each([
  ['avro', { avroSchemaUrl: 'row.avsc' }],
  ['json', { locale: 'de-DE' }],
])('%s with %j is not implemented', async (format, options) => {
  const frame = spark.read.format(format).load(fileOf('data', '1\n'), options);
  expect((await failureOf(frame)).condition).toBe('NOT_IMPLEMENTED');
});
