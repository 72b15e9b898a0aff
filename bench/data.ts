/** Benchmark data, generated once under `.data`. */
import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { quoted } from './engine.js';

const FOLDER = '.data';

/** The path of some data, which `write` makes unless it is there. */
async function generated(name: string, write: (path: string) => unknown): Promise<string> {
  const path = resolve(FOLDER, name);
  if (existsSync(path)) return path;
  console.error(`Generating ${path}`);
  mkdirSync(FOLDER, { recursive: true });
  rmSync(`${path}.part`, { recursive: true, force: true });
  await write(`${path}.part`);
  renameSync(`${path}.part`, path);
  return path;
}

function run(command: string, ...words: string[]): void {
  execFileSync(command, words, { stdio: 'inherit' });
}

/** The Python of an environment under `.data`, which gets these packages the first time. */
export function pythonWith(name: string, ...packages: string[]): string {
  const environment = resolve(FOLDER, name);
  const [python, mark] = [join(environment, 'bin/python'), join(environment, 'installed')];
  if (existsSync(mark)) return python;
  run('python3', '-m', 'venv', environment);
  run(python, '-m', 'pip', 'install', '--quiet', ...packages);
  writeFileSync(mark, '');
  return python;
}

export function tpcData(suite: 'tpch' | 'tpcds', scale: string): Promise<string> {
  return generated(`${suite}-${scale}`, (path) => {
    const generator = join(dirname(pythonWith('generator', 'tpcgen-cli')), 'tpcgen-cli');
    run(generator, suite, 'parquet', '-s', scale, '--output-dir', path);
  });
}

/** A file with the rows of a query in DuckDB's dialect. Its extension gives the format. */
export function queryData(name: string, sql: string): Promise<string> {
  return generated(name, async (path) => {
    const { DuckDBInstance } = await import('@duckdb/node-api');
    const connection = await (await DuckDBInstance.create()).connect();
    await connection.run(
      `COPY (${sql}) TO ${quoted(path, "'")} (FORMAT ${name.split('.').at(-1)})`,
    );
  });
}

/** A folder has a Parquet file or folder for each table, named after it. */
export function tablesIn(folder: string): Record<string, string> {
  return Object.fromEntries(
    readdirSync(folder).map((file) => [basename(file, '.parquet'), resolve(folder, file)]),
  );
}

export function parquetFilesOf(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => name.endsWith('.parquet'));
  return names.map((name) => join(path, name));
}
