// Installs the package outside the checkout, from a tarball and from git, and uses it as a user
// would. Git gives the last commit, so the second half does not see uncommitted changes.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { npmCommand } from './npm-command.mjs';

const COMPILER = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const STORES = 'id,store\n0,harbour\n1,market\n';
const SALES = 'SELECT i % 2 AS id, i::INTEGER AS qty FROM range(1, 101) t(i)';
const QUERY =
  'SELECT store, sum(qty) AS total FROM sales JOIN stores USING (id) GROUP BY store ORDER BY store';
/** The sums of the even and of the odd numbers up to 100. */
const TOTALS = [
  { store: 'harbour', total: 2550 },
  { store: 'market', total: 2500 },
];

const PROGRAM = `
import { type DataFrame, SparkSession } from 'kindling-sql';
import { assertDataFrameEqual } from 'kindling-sql/testing';

const spark = SparkSession.builder().getOrCreate();
spark.read.parquet('sales.parquet').createOrReplaceTempView('sales');
spark.read.csv('stores.csv', { header: true, inferSchema: true }).createOrReplaceTempView('stores');
const totals: DataFrame = await spark.sql('${QUERY}');
await assertDataFrameEqual(totals, ${JSON.stringify(TOTALS)});
for (const row of await totals.collect<{ store: string; total: number }>()) {
  console.log(JSON.stringify(row));
}

// @ts-expect-error The types are real ones, not any.
export const misuse = () => totals.limit('ten');
`;

/** Under the `browser` condition, which a bundler sets. */
const BROWSER_PROGRAM = `
import { SparkSession } from 'kindling-sql';
import 'kindling-sql/testing';

const spark = SparkSession.builder().create();
await spark.read.csv('stores.csv').catch((error) => console.log(error.message));
`;

/**
 * @param {string[]} commandLine
 * @param {string} cwd
 */
function run([command, ...args], cwd) {
  return execFileSync(command, args, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

/** @param {string} output */
function assertTotals(output) {
  const lines = output.trim().split('\n');
  assert.deepEqual(
    lines.map((line) => JSON.parse(line)),
    TOTALS,
  );
}

/** @param {string} path */
async function writeParquet(path) {
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  await connection.run(`COPY (${SALES}) TO $path (FORMAT parquet)`, { path });
  connection.closeSync();
  database.closeSync();
}

/**
 * @param {string} title
 * @param {string} source What `npm install` is given.
 * @param {string} project The folder to install into.
 */
async function check(title, source, project) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  writeFileSync(join(project, 'program.ts'), PROGRAM);
  writeFileSync(join(project, 'stores.csv'), STORES);
  await writeParquet(join(project, 'sales.parquet'));
  run([...npmCommand, 'install', '--no-audit', '--no-fund', '--prefer-offline', source], project);

  // With no skipLibCheck, so that a declaration that names a stripped internal is caught.
  const options = ['--strict', '--target', 'es2022', '--module', 'nodenext'];
  execFileSync(process.execPath, [COMPILER, ...options, 'program.ts'], {
    cwd: project,
    stdio: 'inherit',
  });
  assertTotals(run([process.execPath, 'program.js'], project));
  const inBrowser = ['--conditions=browser', '--input-type=module', '--eval', BROWSER_PROGRAM];
  assert.match(run([process.execPath, ...inBrowser], project), /A browser has no local files/);

  const views = ['--view', 'sales=sales.parquet', '--view', 'stores=stores.csv'];
  const kindling = [...npmCommand, 'exec', '--offline', '--no', '--', 'kindling'];
  assertTotals(run([...kindling, ...views, '--format', 'json', '-e', QUERY], project));
  assert.match(run([...kindling, '--version'], project), /^kindling \d+\.\d+\.\d+/);
  console.log(
    `Installed from ${title}: the import, its types, its browser build and the command work.`,
  );
}

const folder = mkdtempSync(join(tmpdir(), 'kindling-package-'));
try {
  execFileSync(
    npmCommand[0],
    [...npmCommand.slice(1), 'pack', '--silent', '--pack-destination', folder],
    { stdio: 'inherit' },
  );
  const [tarball] = readdirSync(folder);
  await check('a tarball', join(folder, tarball), join(folder, 'from-tarball'));
  await check('git', `git+${pathToFileURL(process.cwd())}`, join(folder, 'from-git'));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
