import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { unzipSync } from 'fflate';
import * as user from './user.mjs';

const { cells, run, sees } = user;
const SOURCES = fileURLToPath(new URL('../../../tests/sources', import.meta.url));

export default function () {
  test('MERGE changes a Delta table, whose first version can still be read', async () => {
    await user.click('MERGE, and time travel');
    await sees(cells, [
      ['chai', 'NULL', '4.10'],
      ['cocoa', '3.90', '3.90'],
      ['coffee', '4.25', '4.25'],
      ['tea', '3.50', '3.75'],
    ]);
    await user.reload();
    await run("SELECT price FROM example_prices VERSION AS OF 0 WHERE product = 'tea'");
    await sees(cells, [['3.50']]);
  });

  test("a Delta table's folder is one view, of the rows that Spark read", async () => {
    const tables = join(SOURCES, 'delta/tables');
    const paths = readdirSync(join(tables, 'partitions'), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => join(parentPath, name));
    await user.drop(
      Object.fromEntries(paths.map((path) => [relative(tables, path), readFileSync(path)])),
    );
    const expected = JSON.parse(readFileSync(join(SOURCES, 'delta/expected.json'), 'utf8'));
    assert.match(
      await user.status(),
      new RegExp(`^${expected.partitions.at(-1).rows.length} rows`),
      await user.notices(),
    );
  });

  test('an Iceberg table is refused, and its data files are not taken for its rows', async () => {
    const files = Object.entries(unzipSync(readFileSync(join(SOURCES, 'iceberg/tables.zip'))))
      .filter(([path]) => /^warehouse\/db\/days\/.*[^/]$/.test(path))
      .map(([path, bytes]) => [path.replace('warehouse/db/', ''), bytes]);
    await user.drop(Object.fromEntries(files));
    assert.match(await user.notices(), /^days was not loaded\. \[NOT_IMPLEMENTED\][^\n]*$/);
  });
}
