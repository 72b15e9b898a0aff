import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as user from './user.mjs';

const { cells, error, press, run, sees, sql, status, texts } = user;
const underlined = () => texts('.cm-lintRange-error');

export default function () {
  test('statements run in order, and an error is placed in the whole script', async () => {
    await run(
      "CREATE TEMP VIEW v AS SELECT ';' AS mark; /* a; /* b; */ */\n\nSELECT mark, mrak FROM v;",
    );
    await sees(underlined, ['mrak']);
    assert.match(await error(), /Did you mean `mark`.*\nAt line 3, column 14/);
    assert.deepEqual(await texts('.cm-lineNumbers .cm-gutterElement:not([style*=hidden])'), [
      '1',
      '2',
      '3',
    ]);
  });

  test('a misspelt keyword is underlined, and the keyword is suggested', async () => {
    await run('SELECT store\nFORM sales');
    await sees(underlined, ['FORM']);
    assert.match(await error(), /Did you mean FROM\?\nAt line 2/);
    await run('SELECT store FROM sales ODER BY store');
    await sees(underlined, ['ODER']);
    assert.match(await error(), /Did you mean ORDER\?/);
  });

  test('Enter is a new line, and Tab takes a completion', async () => {
    const offered = async (word, pattern) => {
      await user.page.keyboard.type(word);
      await sees(() => user.text('[role=option][aria-selected]'), pattern);
      // The editor ignores keys just after the list opens.
      await new Promise((resume) => setTimeout(resume, 150));
    };
    await user.write('');
    await offered('SELECT prod', /^product/);
    await press('Enter');
    assert.equal(await sql(), 'SELECT prod\n');
    await offered('array_ma', /^array_max/);
    await press('Tab');
    assert.equal(await sql(), 'SELECT prod\narray_max');
  });

  test('only the selection runs', async () => {
    await user.write('SELECT 1;\nSELECT 2');
    await press('Control+Home', 'Shift+End', 'Control+Enter');
    await sees(cells, [['1']]);
  });

  test('commands run, and EXPLAIN prints its lines', async () => {
    await run('CREATE TABLE t (a INT); INSERT INTO t VALUES (1)');
    assert.equal(await user.text('#notice'), 'Done.');
    await run('EXPLAIN SELECT a FROM t');
    assert.match(await user.text('#text'), /^== Physical Plan ==\n/);
  });

  test('Cancel stops a query, and what is queued behind it', async () => {
    await user.begin('SELECT max(hash(id)) FROM range(1000000000000)');
    await sees(status, /rows read/);
    await user.click('New query');
    await user.begin('CREATE TEMP VIEW queued AS SELECT 1');
    await user.click('Cancel');
    await user.idle();
    assert.equal(await status(), 'Cancelled');
    await run('SELECT * FROM queued');
    assert.match(await error(), /TABLE_OR_VIEW_NOT_FOUND/);
  });

  test('each tab has its own text and result', async () => {
    await run('-- One\nSELECT 1');
    await user.click('New query');
    await run('-- Two\nSELECT 2');
    await user.click('One');
    assert.equal(await sql(), '-- One\nSELECT 1');
    await sees(cells, [['1']]);
  });

  test('every example runs', async () => {
    for (const title of await texts('#examples button')) {
      await user.click(title);
      await user.idle();
      assert.match(await status(), /^[1-9][\d,]* rows in/, `${title}: ${await error()}`);
    }
  });
}
