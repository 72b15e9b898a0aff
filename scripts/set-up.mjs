// Installs the dependencies if they are missing or stale. With `--build`, does the same for dist/.
// It runs before anything is installed, so it imports Node's modules alone.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { npmCommand } from './npm-command.mjs';

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
/** @param {string} path */
const modifiedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isInstalled() {
  const { packages } = readJson('package-lock.json');
  return Object.entries(packages).every(([folder, { version, optional }]) => {
    if (folder === '' || optional) return true;
    const manifest = join(folder, 'package.json');
    return existsSync(manifest) && readJson(manifest).version === version;
  });
}

function isBuilt() {
  const names = readdirSync('src', { recursive: true, encoding: 'utf8' });
  const sources = names.map((name) => join('src', name));
  const builtAt = modifiedAt('dist/index.d.ts');
  const inputs = [...sources, 'package-lock.json', 'scripts/build.mjs'];
  return inputs.every((path) => modifiedAt(path) <= builtAt);
}

/**
 * @param {string} doing
 * @param {string[]} commandLine
 */
function run(doing, [command, ...args]) {
  console.error(`${doing}…`);
  const { status, error } = spawnSync(command, args, { stdio: 'inherit' });
  if (status === 0) return;
  console.error(`${doing} failed.${error ? ` ${error.message}` : ''}`);
  process.exit(status ?? 1);
}

if (!isInstalled()) {
  // No dependency needs its install script, and the tests do not need the build that ours runs.
  const flags = ['--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  run('Installing the dependencies', [...npmCommand, 'ci', ...flags]);
}
if (process.argv.includes('--build') && !isBuilt()) {
  run('Building', [process.execPath, 'scripts/build.mjs']);
}
