// `start` serves the playground. `build` writes it to playground/dist, and installs what its tests need.
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';

/** @param {string[]} args */
const node = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' });

node('scripts/set-up.mjs', '--build');
const { buildPlayground, installPlayground } = await import('./playground-bundle.mjs');
// The package's build is redone only when the engine has changed.
await buildPlayground('dist/ui');
rmSync('playground/dist', { recursive: true, force: true });
cpSync('dist/ui', 'playground/dist', { recursive: true });

if (process.argv[2] === 'start') node('dist/cli.js', 'ui', ...process.argv.slice(3));
else installPlayground({ forTests: true });
