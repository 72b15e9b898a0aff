// What a person can do with the playground, and what they then see.
/* global DataTransfer, DragEvent, document, indexedDB */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { isFirefox, launchBrowser, QUOTA_BYTES } from '../browser.mjs';

const COMMAND = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));
const PATIENCE = 90_000;

export const scratch = mkdtempSync(join(tmpdir(), 'kindling-playground-'));
export let browser, page, url;
const pageErrors = [];
let server;

/** Serves the playground by `kindling ui`, and opens a blank page. */
export async function start() {
  server = spawn(process.execPath, [COMMAND, 'ui', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  [url] = /http\S+/.exec(String(await once(server.stdout, 'data')));
  browser = await launchBrowser({ downloads: scratch });
  page = await browser.newPage();
  page.on('pageerror', (error) => pageErrors.push(error.message));
  if (isFirefox) return;
  const { origin } = new URL(url);
  const session = await page.createCDPSession();
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: QUOTA_BYTES });
  await session.send('Browser.grantPermissions', {
    origin,
    permissions: ['clipboardReadWrite', 'clipboardSanitizedWrite'],
  });
}

export async function stop() {
  await browser?.close();
  server?.kill();
  rmSync(scratch, { recursive: true });
  assert.deepEqual(pageErrors, []);
}

/** A first visit. `prepare` runs before it, in the page's origin. */
export async function visit(prepare = () => {}) {
  await page.goto(`${url}LICENSES.txt`);
  await page.evaluate(async () => {
    localStorage.clear();
    await new Promise((resolve) => (indexedDB.deleteDatabase('kindling').onsuccess = resolve));
  });
  await page.evaluate(prepare);
  await page.goto(url);
  await idle();
}

export async function reload() {
  await page.reload();
  await idle();
}

/** Tries a check until it passes. */
export async function eventually(check) {
  for (const end = Date.now() + PATIENCE; ; await sleep(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** Waits until `look` gives this value, or a text that matches this pattern. */
export function sees(look, expected) {
  const compare = expected instanceof RegExp ? assert.match : assert.deepEqual;
  return eventually(async () => compare(await look(), expected));
}

export const idle = () => sees(() => page.$eval('#cancel', ({ disabled }) => disabled), true);

/** Of the elements that are shown. */
export function texts(selector) {
  return page.$$eval(selector, (all) =>
    all.filter((each) => each.checkVisibility()).map((each) => each.textContent),
  );
}

export const text = async (selector) => (await texts(selector)).join('\n');
export const status = () => text('#status');
export const error = () => text('#error');
export const notices = () => text('#notices p');
export const tables = () => texts('#tables b');
export const sql = () => text('.cm-line');
export const headings = () => texts('#grid thead tr:first-child th:not(.rt-group-corner)');
export const clipboard = () => page.evaluate(() => navigator.clipboard.readText());

export function cells(table = '#grid') {
  return page.$$eval(`${table} tbody tr`, (rows) =>
    rows
      .filter((row) => row.checkVisibility())
      .map((row) => [...row.querySelectorAll('td')].map((cell) => cell.textContent)),
  );
}

/** A control by its label or its text, in the open dialog if there is one. */
export function control(name) {
  return eventually(async () => {
    const found = await page.evaluateHandle((wanted) => {
      const all = (document.querySelector('dialog') ?? document).querySelectorAll(
        'button, select, input',
      );
      return [...all].find(
        (each) => (each.ariaLabel ?? each.textContent) === wanted && each.checkVisibility(),
      );
    }, name);
    assert.ok(found.asElement(), `There is no control named ${name}.`);
    return found;
  });
}

export const click = async (name) => (await control(name)).click();
export const choose = async (name, value) => (await control(name)).select(value);
export const valueOf = async (name) =>
  (await control(name)).evaluate((each) => each.selectedOptions?.[0].text ?? each.value);

/** Such as `Control+Enter`. */
export async function press(...chords) {
  for (const keys of chords.map((chord) => chord.split('+'))) {
    for (const key of keys) await page.keyboard.down(key);
    for (const key of keys.reverse()) await page.keyboard.up(key);
  }
}

export async function fill(name, value) {
  await (await control(name)).focus();
  await press('Control+a');
  await page.keyboard.type(value);
}

/** Pastes over all of the editor's text. */
export async function write(query) {
  await page.evaluate((pasted) => navigator.clipboard.writeText(pasted), query);
  await page.focus('.cm-content');
  await press('Control+a', query === '' ? 'Backspace' : 'Control+v');
  await sees(sql, query);
}

export async function begin(query) {
  await write(query);
  await press('Control+Enter');
}

export async function run(query) {
  await begin(query);
  await idle();
}

/** Each file is a text, bytes, or `{ line, blocks }` for so many 4 MB of a line. A name with a slash is in a folder. */
export async function startDrop(files) {
  const entries = Object.entries(files).map(([path, data]) => [
    path,
    data.line ? data : [...Buffer.from(data)],
  ]);
  await page.evaluate((given) => {
    const dataTransfer = new DataTransfer();
    for (const [path, data] of given) {
      const parts = data.line
        ? Array(data.blocks).fill(new Blob([data.line.repeat(2 ** 22 / data.line.length)]))
        : [Uint8Array.from(data)];
      const file = new File(parts, path.split('/').at(-1));
      // A script cannot make a folder to drop. This is how the folder picker tells a path.
      Object.defineProperty(file, 'webkitRelativePath', { value: path });
      dataTransfer.items.add(file);
    }
    const event = new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true });
    document.querySelector('.cm-content').dispatchEvent(event);
  }, entries);
}

export async function drop(files) {
  await startDrop(files);
  await idle();
}

/** The bytes of a download, once they are whole. */
export async function downloaded(name, isWhole = (bytes) => bytes.length > 0) {
  const path = join(scratch, name);
  const bytes = await eventually(() => {
    const read = readFileSync(path);
    assert.ok(isWhole(read));
    return read;
  });
  rmSync(path);
  return bytes;
}
