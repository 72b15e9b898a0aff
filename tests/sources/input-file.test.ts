import { expect, test } from 'vitest';
import { failureOf, folderOf, spark } from './reading.js';

const folder = folderOf({ 'k=1/a b.txt': 'x\ny\n', 'k=2/c.txt': 'z' });
const [first, second] = ['k=1/a%20b.txt', 'k=2/c.txt'].map((name) => `file://${folder}/${name}`);
const lines = spark.read.text(folder);

test('each row knows its file, through filters and projections', async () => {
  const calls = ['input_file_name()', 'input_file_block_start()', 'input_file_block_length()'];
  expect(
    await lines
      .filter("value > 'x'")
      .select('k')
      .selectExpr('k', ...calls)
      .collectArrays(),
  ).toEqual([
    [1, first, 0, 4],
    [2, second, 0, 1],
  ]);
  expect(await lines.filter("input_file_name() LIKE '%c.txt'").collectArrays()).toEqual([['z', 2]]);
});

test('rows can be grouped by their file', async () => {
  await lines.createTempView('lines');
  const counts = spark.sql('SELECT input_file_name(), count(*) FROM lines GROUP BY 1 ORDER BY 1');
  expect(await counts.collectArrays()).toEqual([
    [first, 2],
    [second, 1],
  ]);
});

test('a row that comes from no file has no name, and that of a join is not guessed', async () => {
  const both = lines.filter('k = 2').union(spark.sql("SELECT 'w', 3"));
  expect(await both.selectExpr('input_file_name()').collectArrays()).toEqual([[second], ['']]);
  const joined = lines.crossJoin(lines).selectExpr('input_file_name()');
  expect((await failureOf(joined)).condition).toBe('NOT_IMPLEMENTED');
});
