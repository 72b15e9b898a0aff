import { readFileSync } from 'node:fs';
import { format } from 'node:util';
import { expect, test } from 'vitest';
import { functions as F, SparkSession, Window } from '../../src/index.js';

const guide = readFileSync('docs/dataframes.md', 'utf8');
const blocksOf = (language) =>
  [...guide.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms'))].map(
    ([, text]) => text,
  );
const linesOf = (text) => text.split('\n').filter((line) => line !== '');

test("the guide's code prints what the guide shows", async ({ onTestFinished }) => {
  const program = blocksOf('js')
    .join('\n')
    .replace(/^import .*/, '');
  const printed = [];
  const { log } = console;
  console.log = (...values) => printed.push(format(...values));
  onTestFinished(() => void (console.log = log));
  const run = new Function('SparkSession', 'Window', 'F', `return (async () => { ${program} })();`);
  await run(SparkSession, Window, F);
  expect(linesOf(printed.join('\n'))).toEqual(linesOf(blocksOf('text').join('\n')));
});

test('the methods that the guide lists exist', () => {
  const frame = SparkSession.builder().create().range(1);
  const owners = { DataFrame: frame, GroupedData: frame.groupBy(), Column: F.lit(1) };
  const rows = [...guide.matchAll(/^\| `(DataFrame|GroupedData|Column)`[^|]*\|(.*)$/gm)];
  expect(rows.length).toBeGreaterThan(0);
  for (const [, owner, list] of rows) {
    expect(list.match(/\w+/g).filter((name) => !(name in owners[owner]))).toEqual([]);
  }
});
