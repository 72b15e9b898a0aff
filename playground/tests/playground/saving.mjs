import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DuckDBInstance } from '@duckdb/node-api';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as user from './user.mjs';

const { click, clipboard, downloaded, press, run, sees } = user;

const ROWS = `SELECT * FROM VALUES (-1, '=1+1', 9007199254740993), (2, 'é, "b"', NULL), (3, '', 5)
  AS t (n, \`@text\`, big)`;

export default function () {
  test('CSV is saved, with no formula in it', async () => {
    await run(ROWS);
    await click('Save as CSV');
    assert.equal(
      String(await downloaded('result.csv')),
      `\ufeffn,'@text,big\n-1,'=1+1,9007199254740993\n2,"é, ""b""",\n3,"",5\n`,
    );
  });

  test('JSON is saved, with every digit', async () => {
    await click('Save as JSON');
    const saved = String(await downloaded('result.json'));
    assert.match(saved, /"big":9007199254740993/);
    assert.deepEqual(JSON.parse(saved)[1], { n: 2, '@text': 'é, "b"', big: null });
  });

  test('Parquet is saved, and DuckDB reads it', async () => {
    await click('Save as Parquet');
    const path = join(user.scratch, 'copy.parquet');
    writeFileSync(path, await downloaded('result.parquet'));
    const duckdb = await (await DuckDBInstance.create()).connect();
    assert.deepEqual((await duckdb.runAndReadAll('FROM read_parquet($1)', [path])).getRows(), [
      [-1, '=1+1', 9007199254740993n],
      [2, 'é, "b"', null],
      [3, '', 5n],
    ]);
  });

  test('the result and a selection are copied, with no formula in them', async () => {
    await click('Copy');
    await sees(clipboard, `n\t'@text\tbig\n-1\t'=1+1\t9007199254740993\n2\t"é, ""b"""\t\n3\t\t5`);
    await user.page.focus('regular-table');
    await press('Shift+ArrowRight', 'Control+c');
    await sees(clipboard, "-1\t'=1+1");
  });

  test('a file has all the rows, and the clipboard refuses too many', async () => {
    await run('SELECT id, id FROM range(500001)');
    await click('Copy');
    await sees(user.notices, /up to 1,000,000 cells/);
    await run('SELECT id FROM range(20000)');
    await click('Save as CSV');
    const lines = String(await downloaded('result.csv')).split('\n');
    assert.deepEqual([lines.length, lines.at(-2)], [20_002, '19999']);
  });

  test('COPY TO is a download, and refuses what it would ignore', async () => {
    await run("COPY (SELECT 1 AS a) TO 'one.csv'");
    assert.equal(String(await downloaded('one.csv')), '\ufeffa\n1\n');
    await run("COPY stores TO 'one.csv' (HEADER false)");
    assert.match(await user.error(), /NOT_IMPLEMENTED/);
  });
}
