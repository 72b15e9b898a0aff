import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pageServer, runUi } from '../../src/cli/ui.js';

const root = mkdtempSync(join(tmpdir(), 'kindling-ui-'));
let server;

beforeAll(async () => {
  mkdirSync(join(root, 'ui'));
  writeFileSync(join(root, 'ui', 'index.html'), '<p>page</p>');
  writeFileSync(join(root, 'ui', 'main.js'), '1');
  writeFileSync(join(root, 'beside.txt'), 'private');
  server = pageServer(join(root, 'ui')).listen(0, '127.0.0.1');
  await once(server, 'listening');
});

afterAll(() => {
  server.close();
  rmSync(root, { recursive: true });
});

async function ask(path, options = {}) {
  const target = { host: '127.0.0.1', port: server.address().port, path, agent: false };
  const [response] = await once(request({ ...target, ...options }).end(), 'response');
  const body = Buffer.concat(await response.toArray()).toString();
  return { status: response.statusCode, type: response.headers['content-type'], body };
}

test('it serves the page and its scripts', async () => {
  expect(await ask('/?x=1')).toMatchObject({ status: 200, body: '<p>page</p>' });
  expect((await ask('/main.js')).type).toMatch(/^text\/javascript/);
});

test.each(['/sales.csv', '/../beside.txt', '/%2e%2e/beside.txt', '/%'])(
  '%s is not found',
  async (path) => {
    expect(await ask(path)).toMatchObject({ status: 404, body: 'No such file' });
  },
);

test('it answers no other name and no other method', async () => {
  expect((await ask('/', { headers: { host: 'other.example' } })).status).toBe(403);
  expect((await ask('/', { method: 'POST' })).status).toBe(405);
});

test('a bad port and a stray argument are refused', async () => {
  await expect(runUi(['--port', '70000'])).rejects.toThrow('--port takes a number');
  await expect(runUi(['sales.csv'])).rejects.toThrow("Unexpected 'sales.csv'");
});
