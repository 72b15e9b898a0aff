import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';

/** Builds the command for one test file, and runs it in a folder of its own. */
export function builtCommand() {
  // Inside the checkout, where the bundle finds its dependencies.
  fs.mkdirSync('.cache', { recursive: true });
  const folder = resolve(fs.mkdtempSync('.cache/cli-'));
  const command = join(folder, 'bundle/cli.js');
  beforeAll(() => void execFileSync(process.execPath, ['scripts/build.mjs', dirname(command)]));
  afterAll(() => fs.rmSync(folder, { recursive: true }));

  function kindling(args, options = {}) {
    const all = { cwd: folder, encoding: 'utf8', input: '', ...options };
    const { status, stdout, stderr } = spawnSync(process.execPath, [command, ...args], all);
    return { status, stdout, stderr };
  }

  function printed(format, sql, ...args) {
    const { status, stdout, stderr } = kindling(['--format', format, '-e', sql, ...args]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return stdout;
  }

  function write(name, contents) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), contents);
  }

  /** `script`, of util-linux, gives the shell a pseudo-terminal. */
  function open(environment = {}, { args = '--format tsv', rows = 0, cwd = '.' } = {}) {
    const size = rows > 0 ? `stty rows ${rows} cols 80; ` : '';
    const line = `${size}exec "$NODE" "$COMMAND" ${args}`;
    const variables = { NODE: process.execPath, COMMAND: command, KINDLING_HISTORY: '' };
    const env = { ...process.env, ...variables, TERM: 'xterm', NO_COLOR: '1', ...environment };
    const child = spawn('script', ['-qec', line, '/dev/null'], { cwd, env, timeout: 50_000 });
    const closed = once(child, 'close');
    let screen = '';
    child.stdout.setEncoding('utf8').on('data', (text) => (screen += text));
    const shows = (text) => expect.poll(() => screen, { timeout: 30_000 }).toContain(text);
    return {
      shows,
      async answers(keys, text) {
        screen = '';
        child.stdin.write(keys);
        await shows(text);
      },
      async endsAfter(keys) {
        child.stdin.write(keys);
        expect(await closed).toEqual([0, null]);
      },
    };
  }

  const read = (name) => fs.readFileSync(join(folder, name), 'utf8');
  return { folder, command, kindling, printed, write, read, open };
}
