/** The texts that are written are those of Spark 4.1. cases/xml.jsonl has the reading. */
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failureOf, fileOf, folderOf, linesOf, spark, warnings } from './reading.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const read = (path, options = {}) => spark.read.xml(path, { rowTag: 'r', ...options });

async function write(sql, options = {}) {
  const folder = `${folderOf()}/out`;
  await spark.sql(sql).write.xml(folder, { rowTag: 'r', ...options });
  return `${folder}/${readdirSync(folder).find((name) => name.startsWith('part'))}`;
}

test.each([
  [
    "SELECT 0 id, 'a<\\nb' s, array(1, 2) a, named_struct('_k', 1, '_VALUE', 'é') t, int(NULL) n",
    {},
    '    <r>\n        <id>0</id>\n        <s>a&lt;\nb</s>\n        <a>1</a>\n        <a>2</a>\n        <t k="1">é</t>\n    </r>',
  ],
  ['SELECT id FROM range(2)', { indent: '' }, '<r><id>0</id></r>\n<r><id>1</id></r>'],
  ['SELECT int(NULL) a', {}, '    <r/>'],
  [
    `SELECT parse_json('{"x":1}') a`,
    { singleVariantColumn: 'a' },
    '    <r>\n        <x>1</x>\n    </r>',
  ],
])('%s with %j', async (sql, options, rows) => {
  expect(readFileSync(await write(sql, options), 'utf8')).toBe(
    `${DECLARATION}<ROWS>\n${rows}\n</ROWS>`,
  );
});

test.each([
  { compression: 'gzip' },
  { encoding: 'ISO-8859-1' },
  { encoding: 'UTF-16' },
  { rootTag: 'all k="a b"', declaration: '' },
])('what is written with %j reads back', async (options) => {
  const path = await write("SELECT 'é</r>' a", options);
  expect(await linesOf(read(path))).toEqual(['struct<a:string>', 'é</r>']);
});

test.each([
  ['SELECT chr(1) a', {}, /U\+0001/],
  ['SELECT 1 `a b`', {}, /cannot be a name/],
  ['SELECT INTERVAL 1 DAY a', {}, /UNSUPPORTED_DATA_TYPE/],
  ['SELECT 1 a', { rootTag: 'a><b' }, /rootTag/],
])('%s with %j is refused', (sql, options, problem) =>
  expect(write(sql, options)).rejects.toThrow(problem),
);

test('a file that was cut between rows is reported', async () => {
  const path = fileOf('a.xml', '<all>\n<r><a>1</a></r>\n');
  expect(await read(path).count()).toBe(1);
  expect(warnings.join()).toMatch(/the file ends inside all/);
  expect((await failureOf(read(path, { mode: 'FAILFAST' }))).message).toMatch(/ends inside all/);
});

test('a malformed row is named by its line', async () => {
  const path = fileOf('a.xml', '<all>\r\n<r>\r\n<a>1</a></r>\r\n<r><a>&</a></r></all>');
  expect((await failureOf(read(path, { mode: 'FAILFAST' }))).message).toMatch(/Line 4 of/);
});

test('bytes of another encoding name the option', async () => {
  const path = fileOf('a.xml', Buffer.from('<all><r><a>é</a></r></all>', 'latin1'));
  expect((await failureOf(read(path))).message).toMatch(/option encoding/);
});

test('an external entity is not read', async () => {
  const secret = fileOf('secret', 'hush');
  const text = `<!DOCTYPE all [<!ENTITY e SYSTEM "file://${secret}">]><all><r><a>&e;</a></r></all>`;
  expect(await read(fileOf('a.xml', text), { schema: 'a STRING' }).collectStrings()).toEqual([
    ['NULL'],
  ]);
});
