// The production build of the playground, used as a person would use it.
/* global DataTransfer */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { openBrowser } from './browser.mjs';

const CITIES = readFileSync(new URL('strict/public/cities.parquet', import.meta.url));
const ORDERS = 'city,year,qty\nOslo,2023,2\nBergen,2023,5\nOslo,2024,1\nRome,2024,7\n';

const pageErrors = [];
let browser, page;

before(async () => {
  browser = await openBrowser({ root: fileURLToPath(new URL('..', import.meta.url)) });
  page = browser.page;
  page.on('pageerror', (error) => pageErrors.push(error));
  await page.goto(browser.url);
  await page.getByText('12 rows in').waitFor();
  await idle();
});

after(async () => {
  await browser?.close();
  assert.deepEqual(pageErrors, []);
});

const idle = () => page.locator('#run:enabled').waitFor();
const status = () => page.locator('#status').textContent();
const openTab = (name) => page.getByRole('tab', { name }).click();

async function start(sql) {
  await page.getByRole('textbox', { name: 'SQL' }).fill(sql);
  await page.keyboard.press('Control+Enter');
}

async function run(sql) {
  await start(sql);
  await idle();
}

async function drop(files) {
  const contents = Object.entries(files).map(([name, data]) => [name, [...Buffer.from(data)]]);
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of entries)
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
    return transfer;
  }, contents);
  await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
  await idle();
}

function cells() {
  return page
    .locator('#grid tbody tr')
    .evaluateAll((rows) =>
      rows.map((row) => [...row.querySelectorAll('td')].map((cell) => cell.textContent)),
    );
}

test('a dropped CSV and a dropped Parquet file are joined and pivoted', async () => {
  await drop({ 'My orders.csv': ORDERS, 'cities.parquet': CITIES });
  await run(`SELECT * FROM (SELECT country, year, qty FROM my_orders JOIN cities USING (city))
    PIVOT (sum(qty) FOR year IN (2023, 2024)) ORDER BY country`);
  assert.deepEqual(await page.locator('#grid thead b').allTextContents(), [
    'country',
    '2023',
    '2024',
  ]);
  assert.deepEqual(await cells(), [
    ['Italy', 'NULL', '7'],
    ['Norway', '7', '1'],
  ]);
});

test('a file of an unknown kind is refused', async () => {
  await drop({ 'notes.docx': 'text' });
  assert.match(await page.getByRole('alert').textContent(), /Cannot tell the format of notes.docx/);
});

test('names and cells stay text, and NULL is told from the word', async () => {
  await run("SELECT '<img src=x>' AS `<i>a</i>`, 'NULL' AS b, NULL AS b");
  assert.deepEqual(await cells(), [['<img src=x>', 'NULL', 'NULL']]);
  assert.equal(await page.locator('#grid :is(img, i)').count(), 0);
  assert.equal(await page.locator('#grid td.null').count(), 1);
});

test('statements run in order, and an error is underlined in its own', async () => {
  await run("CREATE TEMP VIEW v AS SELECT ';' AS mark; -- first;\nSELECT mark, mrak FROM v;");
  assert.deepEqual(await page.locator('.cm-lintRange-error').allTextContents(), ['mrak']);
  assert.match(await page.getByRole('alert').textContent(), /Did you mean `mark`/);
});

test('commands run, and EXPLAIN prints its lines', async () => {
  await run('SET spark.sql.ansi.enabled=false; CREATE TABLE t (a INT); INSERT INTO t VALUES (1)');
  assert.equal(await page.locator('#notice:visible').textContent(), 'Done.');
  await run('EXPLAIN SELECT a FROM t');
  assert.match(await page.locator('#text:visible').textContent(), /^== Physical Plan ==\n/);
});

test('columns and functions are completed', async () => {
  await page.getByRole('textbox', { name: 'SQL' }).fill('');
  await page.keyboard.type('SELECT prod');
  await page.getByRole('option', { name: /^product\s*string/ }).waitFor();
  await page.keyboard.type(', array_ma');
  await page.getByRole('option', { name: 'array_max' }).waitFor();
});

test('the grid scrolls through a million rows, of one run of the query', async () => {
  await run('SELECT id, uuid() FROM range(1000000)');
  assert.match(await status(), /^1,000,000 rows/);
  const [first] = await cells();
  const scrollTo = (top) => page.locator('#grid').evaluate((grid, y) => grid.scrollTo(0, y), top);
  await scrollTo(1e9);
  await page.getByRole('cell', { name: '999999', exact: true }).waitFor();
  assert.ok((await cells()).length < 30);
  await scrollTo(0);
  await page.getByRole('cell', { name: '0', exact: true }).waitFor();
  assert.deepEqual((await cells())[0], first);
});

test('Cancel stops a query, and the next one runs', async () => {
  await start('SELECT max(hash(id)) FROM range(1000000000000)');
  await page.getByText('rows read').waitFor();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await idle();
  assert.equal(await status(), 'Cancelled');
  await run('SELECT 1 + 1');
  assert.deepEqual(await cells(), [['2']]);
});

test('every example runs', async () => {
  const examples = await page.locator('#examples button').all();
  assert.ok(examples.length >= 3);
  for (const example of examples) {
    await example.click();
    await idle();
    assert.match(await status(), /^[1-9][\d,]* rows in/);
  }
});

test('a result has a plan and a chart', async () => {
  await run('SELECT region, sum(qty) AS cups FROM sales JOIN stores USING (store) GROUP BY region');
  await openTab('Plan');
  const join = page.locator('#plan li:has(> div > b:text("Join"))');
  await join.waitFor();
  assert.equal(await join.locator('> ul > li').count(), 2);
  await openTab('Chart');
  await page.getByRole('img', { name: 'A chart of the result' }).waitFor();
  assert.ok(await page.getByRole('checkbox', { name: 'cups' }).isChecked());
});
