// The ways into the package under Node: `import`, `require`, and a bundler's `module` condition.
// Each has its own copy of the engine, and the first that a process loads serves them all.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);

/** Each public entry, and the module of the split build that has its code. */
export const ENTRIES = { index: 'engine', testing: 'assertions' };

const BOTH_ENTRIES = {
  contents: `export * as index from './src/index.ts'; export * as testing from './src/testing/index.ts';`,
  resolveDir: '.',
};

/** @satisfies {import('esbuild').BuildOptions} */
const ONE_FILE = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  define: { 'import.meta.url': '__kindlingUrl' },
  minifyWhitespace: true,
  lineLimit: 200,
  metafile: true,
  logLevel: 'warning',
};

/** The program's own copy, or a peer that it may lack. */
const NEVER_BUNDLED = ['pg', 'apache-arrow'];
/** Large, and fit for `require`. Jest cannot load the packages that are ES modules alone. */
const REQUIRED = ['parquet-wasm', '@aws-sdk/*', '@azure/*', '@grpc/*', 'iconv-lite'];

/**
 * @typedef {object} Entries
 * @property {string} folder
 * @property {string} shared The expression for the engine that a process uses. Two builds differ in it.
 * @property {Record<string, string[]>} names What each entry exports.
 */

/**
 * Writes `index.js` and `testing.js`, over the split build.
 * @param {string} folder
 * @param {import('esbuild').Metafile} metafile
 * @returns {Entries}
 */
export function writeImportEntries(folder, { outputs }) {
  const files = Object.keys(outputs).map((path) => basename(path));
  const id = createHash('sha256').update(files.sort().join()).digest('hex').slice(0, 12);
  const exportsOf = new Map(
    Object.entries(outputs).map(([path, { exports }]) => [basename(path, '.js'), exports]),
  );
  const names = Object.fromEntries(
    Object.entries(ENTRIES).map(([entry, file]) => [entry, exportsOf.get(file) ?? []]),
  );
  const entries = { folder, names, shared: `globalThis[Symbol.for('kindling-sql ${id}')]` };
  const imports = Object.entries(ENTRIES).map(
    ([entry, file]) => `import * as ${entry} from './${file}.js';\n`,
  );
  writeModules(entries, '.js', imports.join(''));
  return entries;
}

/** @param {Entries} entries @param {string} extension @param {string} imports */
function writeModules({ folder, shared, names }, extension, imports) {
  for (const [entry, exported] of Object.entries(names)) {
    const text = `${imports}export const { ${exported.join(', ')} } = (${shared} ??= { index, testing }).${entry};\n`;
    writeFileSync(join(folder, entry + extension), text);
  }
}

/**
 * Writes `index.cjs` and `testing.cjs`. Their threads run the split build's `worker.js`.
 * @param {Entries} entries
 */
export async function writeRequireEntries({ folder, shared, names }) {
  const { metafile } = await build({
    ...ONE_FILE,
    stdin: BOTH_ENTRIES,
    outfile: join(folder, 'engine.cjs'),
    format: 'cjs',
    external: [...NEVER_BUNDLED, ...REQUIRED],
    // Jest has no `import()` by default.
    supported: { 'dynamic-import': false },
    banner: {
      js: `'use strict';const __kindlingUrl = require('node:url').pathToFileURL(__filename).href;`,
    },
  });
  for (const entry of Object.keys(names)) {
    const text = `module.exports = { ...(${shared} ??= require('./engine.cjs')).${entry} };\n`;
    writeFileSync(join(folder, `${entry}.cjs`), text);
    const types = entry === 'index' ? './index.js' : `./${entry}/index.js`;
    const reason = 'Both kinds of module have the same classes, and so one set of declarations.';
    writeFileSync(
      join(folder, `${entry}.d.cts`),
      `// @ts-ignore ${reason}\nexport * from '${types}';\n`,
    );
  }
  return Object.keys(metafile.inputs);
}

/**
 * Writes `index.bundled.js` and `testing.bundled.js`. A bundle has no file beside it, and one that
 * is an ES module has no `require`. So these hold the threads' script, the WebAssembly, and the
 * packages that need `require`.
 * @param {Entries} entries
 */
export async function writeBundlerEntries(entries) {
  const wasm = readFileSync(require.resolve('parquet-wasm/esm/parquet_wasm_bg.wasm'));
  const parquet = replacing(
    /^parquet-wasm\/node$/,
    `import { initSync } from 'parquet-wasm/esm'; export * from 'parquet-wasm/esm';
     ${unpacking(wasm)} initSync({ module: unpacked() });`,
  );
  const url = `const __kindlingUrl = require('node:url').pathToFileURL(process.execPath).href;`;
  const worker = await build({
    ...ONE_FILE,
    entryPoints: ['src/physical/execution/parallel/worker.ts'],
    write: false,
    format: 'cjs',
    external: ['pg'],
    banner: { js: `'use strict';${url}` },
    plugins: [parquet],
  });
  const source = replacing(
    /\/worker-source\.js$/,
    `${unpacking(worker.outputFiles[0].contents)} let text;
     export const workerSource = () => (text ??= unpacked().toString());`,
  );
  const { metafile } = await build({
    ...ONE_FILE,
    stdin: BOTH_ENTRIES,
    outfile: join(entries.folder, 'engine.bundled.js'),
    format: 'esm',
    external: NEVER_BUNDLED,
    banner: {
      js: `import { createRequire as __kindlingRequire } from 'node:module';const require = __kindlingRequire(process.execPath);${url}`,
    },
    plugins: [parquet, source],
  });
  writeModules(entries, '.bundled.js', `import { index, testing } from './engine.bundled.js';\n`);
  return [...Object.keys(worker.metafile.inputs), ...Object.keys(metafile.inputs)];
}

/** Code that declares `unpacked()`, which gives these bytes. @param {Uint8Array} bytes */
function unpacking(bytes) {
  const packed = gzipSync(bytes, { level: 3 }).toString('base64');
  return `import { gunzipSync } from 'node:zlib'; const unpacked = () => gunzipSync(Buffer.from('${packed}', 'base64'));`;
}

/** @param {RegExp} filter @param {string} contents @returns {import('esbuild').Plugin} */
function replacing(filter, contents) {
  const namespace = filter.source.replace(/\W/g, '');
  return {
    name: namespace,
    setup(builder) {
      builder.onResolve({ filter }, () => ({ path: 'replaced', namespace }));
      builder.onLoad({ filter: /./, namespace }, () => ({ contents, resolveDir: '.' }));
    },
  };
}
