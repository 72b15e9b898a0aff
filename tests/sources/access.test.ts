import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { failureOf, folderOf, sessionWith } from './reading.js';

const KEY = 'kindling.allowedPaths';
const FORBIDDEN = { condition: 'FORBIDDEN_OPERATION' };

const root = folderOf({
  'open/a.txt': 'a',
  'open/linked/b.txt': 'b',
  'open2/s.txt': 's',
  'shut/s.txt': 's',
});
const open = join(root, 'open');
symlinkSync(join(root, 'shut'), join(open, 'door'));
symlinkSync(join(root, 'shut/s.txt'), join(open, 'linked/s.txt'));
symlinkSync(join(root, 'shut/new'), join(open, 'dangling'));
symlinkSync(join(open, 'a.txt'), join(open, 'inner.txt'));
const spark = sessionWith({ [KEY]: open });

test('what lies in an allowed folder is read and written', async () => {
  expect(await spark.read.text(`${open}/{a,inner}.txt`).count()).toBe(2);
  await spark.range(3).write.json(join(open, 'out'));
  expect(await spark.read.json(join(open, 'out')).count()).toBe(3);
});

test.each([
  `${root}/shut/s.txt`,
  `${root}/shut/absent`,
  `${root}/open2/s.txt`,
  `${root}/*/s.txt`,
  `${open}/../shut/s.txt`,
  `${open}/door/s.txt`,
  `${open}/d*r/s.txt`,
  `${open}/linked`,
  pathToFileURL(`${root}/shut/s.txt`).href,
])('%s is not read', async (path) => {
  expect(await failureOf(spark.read.text(path))).toMatchObject(FORBIDDEN);
});

test('a glob does not climb out', async () => {
  expect((await failureOf(spark.read.text(`${open}/{..,x}/shut/s.txt`))).message).toMatch(
    /no '\.\.'/,
  );
});

test.each(['../shut/out', 'door/out', 'door', 'dangling'])('%s is not written', async (path) => {
  const writer = spark.range(1).write.mode('overwrite');
  await expect(writer.json(`${open}/${path}`)).rejects.toMatchObject(FORBIDDEN);
  expect(readdirSync(join(root, 'shut'))).toEqual(['s.txt']);
});

test('SQL cannot lift the limit', async () => {
  for (const statement of [`SET ${KEY}=*`, `RESET ${KEY}`]) {
    expect((await failureOf(spark.sql(statement))).condition).toBe('CANNOT_MODIFY_STATIC_CONFIG');
  }
  await spark.sql('RESET');
  const query = spark.sql(`SELECT * FROM text.\`${root}/shut/s.txt\``);
  expect(await failureOf(query)).toMatchObject(FORBIDDEN);
});

test('an empty list leaves only bytes in memory', async () => {
  const closed = sessionWith({ [KEY]: '' });
  expect(await failureOf(closed.read.text(join(open, 'a.txt')))).toMatchObject(FORBIDDEN);
  expect(await closed.read.text(Buffer.from('a')).count()).toBe(1);
});
