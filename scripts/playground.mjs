// Runs a script of the playground, after installing and building what it needs.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { npmCommand } from './npm-command.mjs';

/** @param {string} path */
const modifiedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/**
 * Ends this process if the command fails, which has then said what went wrong.
 * @param {string[]} commandLine
 * @param {string} [cwd]
 */
function run([command, ...args], cwd) {
  const { status, error } = spawnSync(command, args, { cwd, stdio: 'inherit' });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

run([process.execPath, 'scripts/set-up.mjs', '--build']);
const installedAt = modifiedAt('playground/node_modules/.package-lock.json');
if (installedAt < modifiedAt('playground/package-lock.json')) {
  const flags = ['--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  run([...npmCommand, 'ci', ...flags], 'playground');
}
run([...npmCommand, 'run', process.argv[2]], 'playground');
