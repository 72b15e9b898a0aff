// Bundles the package. `node scripts/build.mjs FOLDER` writes Node's JavaScript alone, to a folder.
import { cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { FOR_BROWSERS } from './browser-bundle.mjs';
import { bundledLicences } from './bundled-licences.mjs';
import { writeDeclarations } from './declarations.mjs';
import { fewChunks } from './few-chunks.mjs';
import {
  ENTRIES,
  writeBundlerEntries,
  writeImportEntries,
  writeRequireEntries,
} from './node-entries.mjs';
import { buildPlayground } from './playground-bundle.mjs';

const require = createRequire(import.meta.url);
const { dependencies, peerDependencies } = require('../package.json');
/** These are dozens of small modules, which are slow to import one by one. */
const BUNDLED = ['chevrotain', 'hyparquet'];
const imported = Object.keys(dependencies).filter((name) => !BUNDLED.includes(name));
const folder = process.argv[2] ?? 'dist';

if (process.argv[2] === undefined) rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
// Another folder may hold more than a build, so it loses only the chunks of the last one.
for (const name of readdirSync(folder)) {
  if (/-[A-Z\d]{8}\.js$/.test(name)) rmSync(join(folder, name));
}

const { metafile } = await build({
  entryPoints: {
    [ENTRIES.index]: 'src/index.ts',
    [ENTRIES.testing]: 'src/testing/index.ts',
    cli: 'src/cli/main.ts',
    worker: 'src/physical/execution/parallel/worker.ts',
  },
  outdir: folder,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: [...imported, ...Object.keys(peerDependencies)],
  plugins: [fewChunks('src/index.ts')],
  // Less text, and no comment that is not ASCII, starts sooner. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  metafile: true,
  logLevel: 'warning',
});
const entries = writeImportEntries(folder, metafile);

cpSync('src/connect/server/python', join(folder, 'python'), {
  recursive: true,
  filter: (path) => !path.includes('__pycache__'),
});

if (process.argv[2] === undefined) {
  const inputs = await Promise.all([writeRequireEntries(entries), writeBundlerEntries(entries)]);
  await build({
    ...FOR_BROWSERS,
    entryPoints: { index: 'src/index.ts', testing: 'src/testing/index.ts' },
    outdir: join(folder, 'browser'),
    splitting: true,
    external: imported,
  });
  const bundled = [...Object.keys(metafile.inputs), ...inputs.flat()];
  writeFileSync(join(folder, 'LICENSES.txt'), bundledLicences(bundled));
  await buildPlayground(join(folder, 'ui'));
  writeDeclarations(folder);
}
