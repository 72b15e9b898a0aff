// Checks the size of the engine in a page: minified and gzipped, with its dependencies.
import { relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { FOR_BROWSERS } from './browser-bundle.mjs';
import { fewChunks } from './few-chunks.mjs';

const MOST_KILOBYTES = 550;

const { outputFiles, metafile } = await build({
  ...FOR_BROWSERS,
  entryPoints: ['src/index.ts'],
  plugins: [...FOR_BROWSERS.plugins, fewChunks('src/index.ts')],
  outdir: 'measured',
  splitting: true,
  minify: true,
  metafile: true,
  write: false,
});

/** What the import itself loads. The rest is behind an `import()`. */
const atFirst = new Set(['measured/index.js']);
for (const path of atFirst) {
  for (const { kind, path: imported } of metafile.outputs[path].imports) {
    if (kind === 'import-statement') atFirst.add(imported);
  }
}

/** @param {typeof outputFiles} files */
function kilobytesOf(files) {
  const sizes = files.map(({ contents }) => gzipSync(contents).length);
  return Math.ceil(sizes.reduce((sum, size) => sum + size) / 1000);
}

const engine = kilobytesOf(
  outputFiles.filter(({ path }) => atFirst.has(relative('.', path).replaceAll('\\', '/'))),
);
console.log(`What the import loads: ${engine} KB`);
console.log(`With all that loads on first use: ${kilobytesOf(outputFiles)} KB`);
if (engine > MOST_KILOBYTES) {
  console.error(`The engine must stay under ${MOST_KILOBYTES} KB.`);
  process.exitCode = 1;
}
