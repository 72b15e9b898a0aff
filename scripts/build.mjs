// Bundles the package. `node scripts/build.mjs FOLDER` writes JavaScript alone, to another folder.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
const { dependencies } = require('../package.json');
const folder = process.argv[2] ?? 'dist';

rmSync(folder, { recursive: true, force: true });
await build({
  entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts' },
  outdir: folder,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Chevrotain is bundled because its hundreds of modules take 20 times longer to import.
  external: Object.keys(dependencies),
  logLevel: 'warning',
});

if (process.argv[2] === undefined) {
  const declarations = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly'];
  const compiler = require.resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [compiler, ...declarations, '--outDir', folder], {
    stdio: 'inherit',
  });
}
