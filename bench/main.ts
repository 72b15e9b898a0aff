import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { compare, printSummary } from './compare.js';
import { type Contender, startContender } from './contender.js';
import { tablesIn, tpcData } from './data.js';
import { type EngineName, ENGINES, type Query, type Setup } from './engine.js';
import { clicksQueries, clicksTables } from './suites/clicks.js';
import { csvQuery } from './suites/csv.js';
import { MIXED_QUERIES, mixedTables } from './suites/mixed.js';
import { pipelineQueries, pipelineTables } from './suites/pipeline.js';
import { smallQueries } from './suites/small.js';
import { newProcessContenders, START_UP_QUERY } from './suites/start-up.js';
import { tpcdsQuery } from './suites/tpcds.js';

const USAGE = `Usage: npm run bench -- [SUITE] [options]

Suites:
  clicks            43 queries of web analytics, from a Parquet file of 3 million rows
  pipeline          18 steps on nested Parquet, JSON and CSV files, some of which write
  first-run         Each TPC-H query of --queries from Parquet, in a new process
  mixed             Grouping, sorting, windows and functions on 10 million rows (the default)
  tpch, tpcds       The queries of --queries, on generated data or on that of --data
  csv               Loading 128 MB of CSV with inferred types
  small             1,000 different queries on small views
  start-up          A new process that imports the package and runs one query

Options:
  --queries FOLDER  A .sql file for each query
  --data FOLDER     A Parquet file or folder for each table, named after it
  --scale N         The scale factor of generated data (1)
  --peers A,B       Of ${Object.keys(ENGINES).slice(1).join(', ')} (duckdb)
  --threads N       For every engine (1)
  --parquet         Read the files in every query, instead of caching the tables
  --only q1,q6      Run only these queries
  --runs N          Timed runs of each query, after the one that checks it (5)
  --module FILE     The build to measure (dist/index.js)
  --json FILE       Also write the figures there`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    queries: { type: 'string' },
    data: { type: 'string' },
    scale: { type: 'string', default: '1' },
    peers: { type: 'string', default: 'duckdb' },
    threads: { type: 'string', default: '1' },
    parquet: { type: 'boolean', default: false },
    only: { type: 'string' },
    runs: { type: 'string', default: '5' },
    module: { type: 'string', default: 'dist/index.js' },
    json: { type: 'string' },
    help: { type: 'boolean', default: false },
  },
});
const [suite = options.queries ? 'tpch' : 'mixed'] = positionals;
const engines = ['kindling', ...options.peers.split(',').filter(Boolean)];
if (options.help || !engines.every((name) => name in ENGINES)) usage();

const [contenders, queries] = await prepare();
const chosen = queries.filter(({ name }) => options.only?.split(',').includes(name) ?? true);
const report = await compare(contenders, chosen, Number(options.runs));
printSummary(report);
if (options.json) writeFileSync(options.json, JSON.stringify(report));
process.exit(report.measurements.some(({ faults }) => faults.length > 0) ? 1 : 0);

async function prepare(): Promise<[Contender[], readonly Query[]]> {
  const scale = Number(options.scale);
  switch (suite) {
    case 'mixed':
      return [await startAll(await mixedTables()), MIXED_QUERIES];
    case 'tpch':
    case 'tpcds': {
      const files = queriesIn(options.queries ?? usage());
      return [
        await startAll(tablesIn(options.data ?? (await tpcData(suite, options.scale)))),
        suite === 'tpcds' ? files.map(tpcdsQuery) : files,
      ];
    }
    case 'clicks':
      return [await startAll(await clicksTables(scale), false), await clicksQueries()];
    case 'pipeline':
      return [await startAll(await pipelineTables(scale), false), await pipelineQueries(scale)];
    case 'first-run': {
      const tables = tablesIn(options.data ?? (await tpcData('tpch', options.scale)));
      return [newProcessContenders(setupOf(tables, false)), queriesIn(options.queries ?? usage())];
    }
    case 'csv':
      return [await startAll({}), [await csvQuery()]];
    case 'small':
      return [await startAll({}), [smallQueries()]];
    case 'start-up':
      return [newProcessContenders(setupOf({}, false)), [START_UP_QUERY]];
    default:
      return usage();
  }
}

function setupOf(tables: Setup['tables'], cached: boolean): Setup {
  return { tables, module: options.module, cached, threads: Number(options.threads) };
}

function startAll(tables: Setup['tables'], cached = !options.parquet): Promise<Contender[]> {
  const setup = setupOf(tables, cached);
  return Promise.all(engines.map((name) => startContender(name as EngineName, setup)));
}

function queriesIn(folder: string): Query[] {
  return readdirSync(folder)
    .filter((file) => file.endsWith('.sql'))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((file) => ({
      name: basename(file, '.sql'),
      sql: readFileSync(join(folder, file), 'utf8'),
    }));
}

function usage(): never {
  console.error(USAGE);
  process.exit(options.help ? 0 : 2);
}
