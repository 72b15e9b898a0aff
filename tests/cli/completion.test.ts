import { beforeAll, expect, test } from 'vitest';
import { completionsOf } from '../../src/cli/shell/completion.js';
import { functionHelp, functionNames } from '../../src/cli/shell/function-help.js';
import { unpainted } from '../../src/cli/styles.js';
import { SparkSession } from '../../src/index.js';

const spark = SparkSession.builder().create();

beforeAll(async () => {
  await spark.sql('CREATE TEMP VIEW sales AS SELECT 1 AS qty, 2 AS `unit price`');
  await spark.sql('CREATE TABLE stores (zip INT)');
  await spark.sql('CREATE DATABASE shop');
  await spark.sql('CREATE TABLE shop.items (zebra INT)');
});

test.each([
  ['SELEC|', ['SELECT']],
  ['selec|', ['select']],
  ['SELECT * FROM s|', ['stores', 'sales', 'shop']],
  ['SELECT * FROM stores, sa|', ['sales']],
  ['SELECT * FROM shop.|', ['items']],
  ['SELECT qt|', ['qty']],
  ['SELECT qt| FROM stores', []],
  ['SELECT 1 FROM sales; SELECT | FROM stores; SELECT 1 FROM sales', ['zip']],
  ['SELECT b.| FROM sales a JOIN shop.items AS b', ['zebra']],
  ['SELECT sales.| FROM stores, sales', ['qty', '`unit price`']],
  ['SELECT `unit p| FROM sales', ['`unit price`']],
  ['SELECT array_ma|', ['array_max']],
  ['SELECT x.| FROM missing x', []],
  ["SELECT 'qt|", []],
  ['SELECT 1 -- qt|', []],
  ['USE sh|', ['shop']],
  ['.he|', ['.help']],
  ['.help array_ma|', ['array_max']],
  ['.schema sa|', ['sales']],
])('%s completes to %j', async (marked, expected) => {
  const draft = { text: marked.replace('|', ''), cursor: marked.indexOf('|') };
  expect((await completionsOf(draft, spark.catalog)).candidates).toEqual(expected);
});

test('every function has help', () => {
  const help = (topic) => functionHelp(topic, 80, unpainted);
  for (const name of functionNames())
    expect(help(name)).toMatch(new RegExp(`^${name}\\(.*\\)\n\\S`));
  expect(help('UPPER')).toMatch(/Also ucase\.\n\n {2}SELECT upper\(/);
  expect(help('array_m')).toBe('array_max, array_min\n');
  expect(() => help('uppre')).toThrow('Did you mean `upper`');
});
