// Runs a script of the playground, after installing and building what it needs.
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { npmCommand } from './npm-command.mjs';

const modifiedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function npm(...args) {
  const [command, ...first] = npmCommand;
  execFileSync(command, [...first, ...args], { cwd: 'playground', stdio: 'inherit' });
}

try {
  execFileSync(process.execPath, ['scripts/set-up.mjs', '--build'], { stdio: 'inherit' });
  const installedAt = modifiedAt('playground/node_modules/.package-lock.json');
  if (installedAt < modifiedAt('playground/package-lock.json')) {
    npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
  }
  npm('run', process.argv[2]);
} catch (error) {
  // A command that ran has said what went wrong.
  if (error.code !== undefined) throw error;
  process.exitCode = error.status ?? 1;
}
