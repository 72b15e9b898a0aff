// Builds the playground's static pages, from its sources and the engine's.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { FOR_BROWSERS } from './browser-bundle.mjs';
import { bundledLicences } from './bundled-licences.mjs';
import { fewChunks } from './few-chunks.mjs';
import { npmCommand } from './npm-command.mjs';

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/**
 * The engine gets the playground's files and warnings in the place of a plain browser's.
 * @type {import('esbuild').Plugin}
 */
const ownPlatform = {
  name: 'own-platform',
  setup(build) {
    build.onResolve({ filter: /\/index\.js$/ }, ({ path, resolveDir }) =>
      resolve(resolveDir, path) === resolve('src/platform/index.js')
        ? { path: resolve('playground/src/engine/platform.ts') }
        : undefined,
    );
  },
};

/**
 * Installs the playground's packages if they are missing or stale.
 * @param {{ forTests: boolean }} needs
 */
export function installPlayground({ forTests }) {
  const { packages } = readJson('playground/package-lock.json');
  const isInstalled = Object.entries(packages).every(
    ([folder, { version, optional, dev, link }]) => {
      if (!folder.startsWith('node_modules') || link || optional || (dev && !forTests)) return true;
      const manifest = join('playground', folder, 'package.json');
      return existsSync(manifest) && readJson(manifest).version === version;
    },
  );
  if (isInstalled) return;
  const [command, ...args] = npmCommand;
  // Inside `npm pack` or a global install, the environment holds that command's flags.
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--no-global', '--no-dry-run'];
  args.push(
    'ci',
    '--prefix',
    resolve('playground'),
    forTests ? '--include=dev' : '--omit=dev',
    ...flags,
  );
  // Standard output is left to whoever called: `npm pack` prints the tarball's name there.
  const { status, error } = spawnSync(command, args, {
    cwd: 'playground',
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0)
    throw new Error("Installing the playground's packages failed.", { cause: error });
}

/** @param {string} outdir */
export async function buildPlayground(outdir) {
  installPlayground({ forTests: false });
  rmSync(outdir, { recursive: true, force: true });
  const options = {
    ...FOR_BROWSERS,
    outdir,
    minify: true,
    splitting: true,
    metafile: /** @type {const} */ (true),
  };
  const builds = await Promise.all([
    build({
      ...options,
      entryPoints: { main: 'playground/src/main.ts', page: 'playground/src/styles/page.css' },
    }),
    build({
      ...options,
      entryPoints: ['playground/src/engine/worker.ts'],
      plugins: [
        ownPlatform,
        ...FOR_BROWSERS.plugins,
        fewChunks('playground/src/engine/session.ts'),
      ],
    }),
  ]);
  cpSync('playground/index.html', join(outdir, 'index.html'));
  cpSync('playground/public', outdir, { recursive: true });
  // `parquet-wasm` looks for its module beside its script.
  const wasm = 'parquet_wasm_bg.wasm';
  cpSync(
    join(dirname(createRequire(import.meta.url).resolve('parquet-wasm/esm')), wasm),
    join(outdir, wasm),
  );
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeFileSync(join(outdir, 'LICENSES.txt'), bundledLicences(inputs));
  return builds.map(({ metafile }) => metafile);
}
