/* global document, getComputedStyle, innerWidth */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import * as user from './user.mjs';

const { cells, press, sees } = user;
const MOST_KILOBYTES = 700;
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
const focused = () =>
  user.page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

async function tabTo(name, key = 'Tab') {
  for (let presses = 0; presses < 60 && (await focused()) !== name; presses++) await press(key);
  assert.equal(await focused(), name);
}

/** Like many static hosts, it answers a path that it lacks with the page. */
async function staticHost(scripts) {
  const server = createServer(({ url }, response) => {
    const wanted = new URL(`../../dist/${url.split('/').at(-1) || 'index.html'}`, import.meta.url);
    const file = existsSync(wanted) ? wanted : new URL('index.html', wanted);
    const [body, extension] = [readFileSync(file), extname(file.pathname)];
    if (extension === '.js') scripts.set(url, body);
    response.writeHead(200, { 'content-type': TYPES[extension] ?? 'image/svg+xml' }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

export default function () {
  test('it works from the keyboard alone', async () => {
    await tabTo('New query');
    await press('Enter');
    await user.page.keyboard.type('SELECT 1 AS a, 2 AS b ');
    await press('Control+Enter');
    await sees(cells, [['1', '2']]);
    await tabTo('Rows');
    await press('ArrowRight');
    await sees(() => user.text('#chart'), /X axis/);
    await tabTo('Profile: stores');
    await press('Enter');
    await sees(() => user.text('dialog p'), '4 rows, 2 columns');
    await press('Escape');
    await sees(focused, 'Profile: stores');
    await tabTo('SELECT 1 AS a, 2 AS b', 'Shift+Tab');
    await press('Delete');
    await sees(user.sql, /^-- Revenue/);
    await user.click('Rows');
  });

  test('dark mode has light text on a dark ground', async () => {
    const brightness = (scheme) =>
      user.page.evaluate((chosen) => {
        document.documentElement.style.colorScheme = chosen;
        const red = (selector, property) =>
          Number(/\d+/.exec(getComputedStyle(document.querySelector(selector))[property]));
        return [
          red('body', 'backgroundColor'),
          red('#grid td', 'color'),
          red('.cm-line', 'color'),
        ].map((value) => value > 128);
      }, scheme);
    await sees(() => brightness('dark'), [false, true, true]);
    await sees(() => brightness('light'), [true, false, false]);
    assert.equal(
      await user.page.evaluate(() => {
        document.documentElement.style.colorScheme = '';
        return getComputedStyle(document.documentElement).colorScheme;
      }),
      'light dark',
    );
  });

  test('in a narrow window, no control is off the side', async () => {
    const outside = () =>
      user.page.$$eval(
        ':is(header, .toolbar, aside, dialog .fields, dialog .actions) :is(button, select, input)',
        (all) =>
          all
            .filter((each) => each.getBoundingClientRect().right > innerWidth)
            .map((each) => each.textContent),
      );
    const viewport = user.page.viewport();
    await user.page.setViewport({ width: 360, height: 640 });
    await user.drop({ 'wide.csv': 'a,b,c,d,e,f\n1,2,3,4,5,6\n' });
    await user.click('Options: wide');
    await sees(async () => (await cells('dialog')).length, 1);
    assert.deepEqual(await outside(), []);
    assert.ok(await user.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    await press('Escape');
    await user.page.setViewport(viewport);
  });

  test('on a static host', async (context) => {
    const scripts = new Map();
    const server = await staticHost(scripts);
    context.after(() => server.close().closeAllConnections());
    await user.page.goto(`http://127.0.0.1:${server.address().port}/some/folder/`);
    await sees(user.status, /^12 rows in/);

    await context.test(
      `the first query answers after at most ${MOST_KILOBYTES} KB of script`,
      () => {
        const bytes = [...scripts.values()].reduce((sum, body) => sum + gzipSync(body).length, 0);
        context.diagnostic(`${Math.ceil(bytes / 1000)} KB, gzipped, in ${scripts.size} files`);
        assert.ok(scripts.has('/some/folder/worker.js'));
        assert.ok(bytes <= MOST_KILOBYTES * 1000);
      },
    );

    await context.test('a path that was never dropped is no file', async () => {
      for (const source of ['csv.`missing.csv`', 'text.`index.html`', "'missing.json'"]) {
        await user.page.focus('.cm-content');
        await press('Control+a');
        await user.page.keyboard.type(`SELECT * FROM ${source}`);
        await press('Control+Enter');
        await user.idle();
        assert.match(
          await user.error(),
          new RegExp(`no file or folder at ${source.split(/[`']/)[1]}`),
        );
      }
    });
  });
}
