/* global indexedDB */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { QUOTA_BYTES } from '../browser.mjs';
import * as user from './user.mjs';

const { cells, click, drop, notices, reload, run, sees, sql, tables, text, texts } = user;
const SECRET = "CREATE TEMP VIEW db USING jdbc OPTIONS (password 'hunter2')";

export default function () {
  test('tabs, history, files and tables are there after a reload, and nothing runs again', async () => {
    await drop({ 'zips.csv': 'zip;rate\n00501;1,5\n' });
    await run('CREATE TABLE log (n INT); CREATE VIEW doubled AS SELECT 2 * n AS m FROM log');
    await run('INSERT INTO log VALUES (7)');
    await reload();
    assert.equal(await sql(), 'INSERT INTO log VALUES (7)');
    await click('New query');
    await user.page.keyboard.type('-- Unfinished');
    await reload();
    assert.equal(await sql(), '-- Unfinished');
    assert.equal((await texts('#tabs [role=tab]')).length, 3);
    await run('SELECT * FROM doubled, zips');
    await sees(cells, [['14', '00501', '1.5']]);

    await click('History');
    await user.fill('Search', 'create');
    await sees(async () => (await texts('dialog code')).length, 1);
    await user.press('Tab', 'Tab', 'Enter');
    await sees(sql, /^CREATE TABLE log/);
  });

  test('two windows share tables and tabs', async () => {
    const other = await user.browser.newPage();
    await other.goto(user.url);
    await other.waitForSelector('#tables b');
    await other.click('#new-tab');
    await other.keyboard.type('INSERT INTO log VALUES (8)');
    await other.click('#run');
    await sees(() => other.$eval('#notice', (notice) => notice.textContent), 'Done.');
    await other.close();
    await user.page.bringToFront();
    await run('INSERT INTO log VALUES (9); SELECT sum(n) FROM log');
    await sees(cells, [['24']]);
    assert.ok((await texts('#tabs [role=tab]')).includes('INSERT INTO log VALUES (8)'));
  });

  test('a link carries a query, and opening it runs nothing', async () => {
    const query = "DROP TABLE log -- 100% + é & #'";
    await user.write(query);
    await click('Copy link');
    await sees(user.clipboard, /#sql=/);
    const link = await user.clipboard();
    await user.write('-- Mine');
    await user.page.goto(`${user.url}LICENSES.txt`);
    await user.page.goto(link);
    await user.idle();
    assert.equal(await sql(), query);
    assert.match(await notices(), /came from a link/);
    await user.page.goto(`${user.url}#sql=DROP+VIEW+doubled`);
    await sees(sql, 'DROP VIEW doubled');
    await reload();
    assert.deepEqual((await tables()).sort(), ['doubled', 'log', 'sales', 'stores', 'zips']);
    assert.ok((await texts('#tabs [role=tab]')).includes('Mine'));
  });

  test('neither a link nor the history has a password', async () => {
    await run(SECRET);
    await click('Copy link');
    await sees(user.clipboard, /#sql=.*password/);
    assert.doesNotMatch(await user.clipboard(), /hunter2/);
    await click('History');
    assert.match(await text('dialog code'), /password '?\*+/);
    await user.press('Escape');
  });

  test('a full storage gets a message, and loses nothing that is on screen', async () => {
    const blocks = (2 * QUOTA_BYTES) / 2 ** 22;
    await drop({ 'large.csv': { line: `${'x'.repeat(999)}\n`, blocks } });
    assert.match(await notices(), /storage is full\. large lasts only until/);
    await user.page.evaluate(() => {
      for (let size = 2 ** 22, key = 0; size >= 1;) {
        try {
          localStorage.setItem(String(key++), 'x'.repeat(size));
        } catch {
          size /= 2;
        }
      }
    });
    const query = `SELECT count(*) > 1000 FROM large -- ${'and more '.repeat(9)}`;
    await run(query);
    await sees(cells, [['true']]);
    assert.match(await notices(), /storage is full\. Queries may last only until/);
    assert.equal(await sql(), query);
    await reload();
    assert.deepEqual((await tables()).sort(), ['doubled', 'log', 'sales', 'stores', 'zips']);
  });

  test('with a blocked storage everything works, and a message says what is not kept', async () => {
    const { identifier } = await user.page.evaluateOnNewDocument(() => {
      if (globalThis.location.pathname !== '/') return;
      const get = () => {
        throw new DOMException('Denied', 'SecurityError');
      };
      Object.defineProperty(globalThis, 'localStorage', { get });
    });
    // The worker cannot open a database of a later version.
    await user.visit(
      () =>
        new Promise(
          (resolve) =>
            (indexedDB.open('kindling', 99).onsuccess = ({ target }) =>
              resolve(target.result.close())),
        ),
    );
    await user.page.removeScriptToEvaluateOnNewDocument(identifier);
    await drop({ 'one.csv': 'n\n1\n' });
    await run('CREATE TABLE two AS SELECT n + 1 AS m FROM one; SELECT * FROM two');
    await sees(cells, [['2']]);
    assert.match(await notices(), /blocked\. Queries may last/);
    assert.match(await notices(), /blocked\. Tables and files last/);
  });
}
