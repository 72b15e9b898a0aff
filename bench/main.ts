/** Checks Kindling's answers against DuckDB's, and times the two in turns. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { differenceBetween } from './answers.js';
import { type Engine, startDuckDb, startKindling } from './engines.js';

const USAGE = `Usage: npm run bench -- --data FOLDER --queries FOLDER [options]

  --data FOLDER     A Parquet file or folder for each table, named after it
  --queries FOLDER  A .sql file for each query
  --only q1,q6      Run only these queries
  --runs N          Timed runs of each query, after the one that checks it (5)
  --parquet         Read the files in every query, instead of caching the tables
  --module FILE     The build to measure (dist/index.js)`;

const { values: options } = parseArgs({
  options: {
    data: { type: 'string' },
    queries: { type: 'string' },
    only: { type: 'string' },
    runs: { type: 'string', default: '5' },
    parquet: { type: 'boolean', default: false },
    module: { type: 'string', default: 'dist/index.js' },
  },
});
const { data, queries } = options;
if (!data || !queries) {
  console.error(USAGE);
  process.exit(2);
}

const tables = new Map(
  readdirSync(data).map((file) => [basename(file, '.parquet'), join(data, file)]),
);
const setup = { tables, cached: !options.parquet };
const engines = [await startKindling(options.module, setup), await startDuckDb(setup)];
const names = readdirSync(queries)
  .filter((file) => file.endsWith('.sql'))
  .map((file) => basename(file, '.sql'))
  .filter((name) => options.only?.split(',').includes(name) ?? true)
  .sort(new Intl.Collator('en', { numeric: true }).compare);

const ratios: number[] = [];
printRow('query', 'Kindling ms', 'DuckDB ms', 'ratio');
for (const name of names) {
  const sql = readFileSync(join(queries, `${name}.sql`), 'utf8');
  const difference = differenceBetween(await engines[0].run(sql), await engines[1].run(sql));
  if (difference) {
    console.log(`${name} differs: ${difference}`);
    process.exitCode = 1;
    continue;
  }
  const [ours, theirs] = await medianTimes(engines, sql, Number(options.runs));
  ratios.push(ours / theirs);
  printRow(name, ours.toFixed(1), theirs.toFixed(1), (ours / theirs).toFixed(2));
}
const meanLogarithm = ratios.reduce((total, ratio) => total + Math.log(ratio), 0) / ratios.length;
console.log(`\n${ratios.length} of ${names.length} answers agree.`);
console.log(`Geometric mean of the ratios: ${Math.exp(meanLogarithm).toFixed(2)}`);

/** The engines take turns, so that a slow moment of the machine costs both alike. */
async function medianTimes(all: readonly Engine[], sql: string, runs: number): Promise<number[]> {
  const times = all.map((): number[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, engine] of all.entries()) {
      const start = performance.now();
      await engine.run(sql);
      times[index].push(performance.now() - start);
    }
  }
  return times.map((list) => list.sort((a, b) => a - b)[list.length >> 1]);
}

function printRow(name: string, ...cells: string[]): void {
  console.log(name.padEnd(8) + cells.map((cell) => cell.padStart(13)).join(''));
}
