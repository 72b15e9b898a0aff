import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import * as kindling from '../../src/index.js';
import * as testing from '../../src/testing/index.js';
import { printedBy, SALES } from './support.js';

const page = readFileSync('docs/api.md', 'utf8');
const blocksOf = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms'))].map(
    ([, text]) => text,
  );
const linesOf = (text) => text.split('\n').filter((line) => line !== '');

test('the examples print what the page shows', async () => {
  expect(blocksOf('csv')).toEqual([readFileSync(SALES, 'utf8')]);
  const program = blocksOf('js')
    .join('\n')
    .replace(
      /^import (.*) from 'kindling-sql(?:\/testing)?'/gm,
      (_, names) => `const ${names.replaceAll(' as ', ': ')} = kindling`,
    )
    .replaceAll('sales.csv', SALES);
  const run = new Function('kindling', 'expect', `return (async () => { ${program} })();`);
  expect(linesOf(await printedBy(() => run({ ...kindling, ...testing }, expect)))).toEqual(
    linesOf(blocksOf('text').join('')),
  );
});

test('the page has every export', () => {
  for (const name of Object.keys({ ...kindling, ...testing })) expect(page).toContain(`\`${name}`);
});

test('the page of settings has each of our own, with its default', async () => {
  // A fresh copy, since `npm run test:threads` changes some defaults.
  vi.resetModules();
  const { DEFINITIONS } = await import('../../src/settings/definitions.js');
  const settingsPage = readFileSync('docs/settings.md', 'utf8');
  for (const [key, definition] of Object.entries(DEFINITIONS)) {
    if (!key.startsWith('kindling.')) continue;
    const shown = ['kindling.threads', 'kindling.memoryLimit'].includes(key)
      ? '.*machine'
      : `\`${definition.default}\``.replace('``', 'None').replace('*', '\\*');
    expect(settingsPage).toMatch(new RegExp(`\`${key}\` +\\| ${shown}`));
  }
});

test('the package exports these names and no others', () => {
  const types =
    'Array Binary Boolean Byte CalendarInterval Char Data Date DayTimeInterval Decimal Double Float ' +
    'Integer Long Map Null Short String Struct Time Timestamp TimestampNTZ Varchar Variant YearMonthInterval';
  const others =
    'Column DataFrame Decimal DeltaTable IdentityGenerator Row SparkError SparkSession StructField Window functions runSltFile';
  const expected = [...types.split(' ').map((name) => `${name}Type`), ...others.split(' ')];
  expect(Object.keys(kindling).sort()).toEqual(expected.sort());
});
