// Installs the package outside the checkout, from a tarball and from git, and uses it as projects
// of each kind would. Git gives the last commit, so that half does not see uncommitted changes.
// `node scripts/check-package.mjs TARBALL` takes that tarball, and packs none.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { DuckDBInstance } from '@duckdb/node-api';
import { build } from 'esbuild';
import { checkInstalledUi } from './check-installed-ui.mjs';
import { npmCommand } from './npm-command.mjs';

const require = createRequire(import.meta.url);
const COMPILER = require.resolve('typescript/bin/tsc');
const RUNNERS = ['jest@30', `vitest@${require('vitest/package.json').version}`];
const NODE = process.execPath;
const NPX = [...npmCommand, 'exec', '--offline', '--no', '--'];

/** The numbers below two million. Harbour has the even ones. */
const SALES = `SELECT if(i % 2 = 0, 'harbour', 'market') AS store, i::INTEGER AS qty FROM range(2000000) t(i)`;

const TYPED_PROGRAM = `
import { type DataFrame, SparkSession } from 'kindling-sql';
import { assertDataFrameEqual } from 'kindling-sql/testing';

const sales = SparkSession.builder().getOrCreate().createDataFrame([{ store: 'Oslo', qty: 2 }]);
export const plain: DataFrame = sales;
export const store = async (): Promise<string> => (await sales.drop('qty').collect())[0].store;
export const check = () => assertDataFrameEqual(sales, []);

// @ts-expect-error The types are real ones, not any.
export const misuse = () => sales.limit('ten');
`;

/** Under the `browser` condition, which a bundler sets. */
const BROWSER_PROGRAM = `
import { SparkSession } from 'kindling-sql';
import 'kindling-sql/testing';

const spark = SparkSession.builder().create();
await spark.read.csv('stores.csv').catch((error) => console.log(error.message));
`;

const folder = mkdtempSync(join(tmpdir(), 'kindling-package-'));
const data = join(folder, 'data');

/**
 * @param {string[]} commandLine
 * @param {string} cwd
 */
async function run([command, ...args], cwd) {
  return (await promisify(execFile)(command, args, { cwd })).stdout;
}

async function writeData() {
  mkdirSync(data);
  writeFileSync(join(data, 'stores.csv'), 'id,store\n0,harbour\n1,market\n');
  cpSync('tests/formats/workbooks/shop.xlsx', join(data, 'shop.xlsx'));
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  const path = join(data, 'sales.parquet');
  await connection.run(`COPY (${SALES}) TO $path (FORMAT parquet)`, { path });
  connection.closeSync();
  database.closeSync();
}

/**
 * A new project, which has the packages and the programs, and in which `import` and the command work.
 * @param {string} name
 * @param {string[]} packages What `npm install` is given.
 */
async function install(name, packages) {
  const project = join(folder, name);
  for (const source of [data, 'scripts/package-check'])
    cpSync(source, project, { recursive: true });
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true }));
  await run(
    [...npmCommand, 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages],
    project,
  );
  await run([NODE, 'imported.mjs'], project);
  const sql = 'SELECT count(*) FROM sales JOIN stores USING (store)';
  const command = [...NPX, 'kindling', 'sales.parquet', 'stores.csv', '--format=tsv', '-c', sql];
  assert.equal(await run(command, project), '2000000\n');
  assert.match(await run([...NPX, 'kindling', '--version'], project), /^kindling \d+\.\d+\.\d+/);
  await checkInstalledUi(project);
  console.log(`Installed from ${name}: the import, the command and the playground work.`);
  return project;
}

/** @param {string} project */
async function checkTypes(project) {
  const programs = ['typed.mts', 'typed.cts'];
  for (const name of programs) writeFileSync(join(project, name), TYPED_PROGRAM);
  // With no skipLibCheck, so that a declaration that names a stripped internal is caught.
  const options = [
    '--strict',
    '--noEmit',
    '--target',
    'es2022',
    '--module',
    'node16',
    '--types',
    'node',
  ];
  await run([NODE, COMPILER, ...options, ...programs], project);
}

/**
 * The bundle runs where there is no `node_modules`.
 * @param {string} project
 * @param {'cjs' | 'esm'} format
 */
async function checkBundle(project, format) {
  const [entry, name] =
    format === 'cjs' ? ['required.cjs', 'app.cjs'] : ['imported.mjs', 'app.mjs'];
  const deployed = join(folder, format);
  cpSync(data, deployed, { recursive: true });
  const entryPoints = [join(project, entry)];
  await build({
    entryPoints,
    outfile: join(deployed, name),
    bundle: true,
    platform: 'node',
    format,
  });
  await run([NODE, name], deployed);
}

/** @param {string} tarball */
async function checkTarball(tarball) {
  const project = await install('tarball', [tarball, ...RUNNERS, '@types/node@20']);
  const inBrowser = ['--conditions=browser', '--input-type=module', '--eval', BROWSER_PROGRAM];
  const checks = {
    require: () => run([NODE, 'required.cjs'], project),
    Jest: () => run([...NPX, 'jest', 'jest.test'], project),
    Vitest: () => run([...NPX, 'vitest', 'run', 'vitest.spec'], project),
    'a CommonJS bundle': () => checkBundle(project, 'cjs'),
    'an ES module bundle': () => checkBundle(project, 'esm'),
    TypeScript: () => checkTypes(project),
    "a browser's condition": async () =>
      assert.match(await run([NODE, ...inBrowser], project), /A browser has no local files/),
  };
  for (const [name, check] of Object.entries(checks)) {
    await check().then(
      () => console.log(`It works with ${name}.`),
      (/** @type {Error & { stdout?: string }} */ { message, stdout = '' }) => {
        console.error(`It fails with ${name}: ${message}\n${stdout}`);
        process.exitCode = 1;
      },
    );
  }
}

async function packed() {
  await run([...npmCommand, 'pack', '--silent', '--pack-destination', folder], '.');
  return join(folder, ...readdirSync(folder).filter((name) => name.endsWith('.tgz')));
}

try {
  await writeData();
  const [given] = process.argv.slice(2);
  const tarball = given ? resolve(given) : await packed();
  const halves = [checkTarball(tarball), install('git', [`git+${pathToFileURL(process.cwd())}`])];
  for (const half of await Promise.allSettled(halves)) {
    if (half.status === 'rejected') throw half.reason;
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
