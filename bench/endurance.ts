/** Checks that Kindling lasts: its memory over many queries and past its limit, and how soon it stops. */
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import type * as Kindling from '../src/index.js';
import { smallQuery, SMALL_VIEWS } from './suites/small.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    queries: { type: 'string', default: '100000' },
    module: { type: 'string', default: 'dist/index.js' },
  },
});

const ENDLESS = 'SELECT id % 1000, sum(id) FROM range(1000000000000) GROUP BY 1';

const LIMIT = '64m';
const ROWS = 16_000_000;
/** About 47 bytes a row. The key visits every number below `ROWS` once, out of order. */
const TABLE = `(SELECT id, id * 7919 % ${ROWS} AS key, lpad(id, 27, '0') AS text FROM range(${ROWS}))`;
const SUM_OF_IDS = (ROWS * (ROWS - 1)) / 2;

const megabytes = (bytes: number) => `${(bytes / 2 ** 20).toFixed(1)} MB`;

const PARTS: Record<string, () => Promise<void>> = {
  queries: manyQueries,
  sort: () =>
    pastLimit(async (spark) => {
      let next = 0;
      for await (const { key } of spark.sql(`SELECT * FROM ${TABLE} ORDER BY key`))
        if (key === next) next++;
      return next === ROWS;
    }),
  aggregation: () =>
    countsAllIds(`SELECT text, key, max(id) AS id FROM ${TABLE} GROUP BY text, key`),
  join: () =>
    countsAllIds(
      `SELECT b.id FROM ${TABLE} a JOIN ${TABLE} b ON a.text = b.text AND a.key = b.key`,
    ),
};

if (positionals.length > 0) {
  await PARTS[positionals[0]]();
} else {
  // Each part has a process of its own, so that its peak is its own.
  for (const part of Object.keys(PARTS)) {
    const words = [...process.execArgv, '--expose-gc', ...process.argv.slice(1), part];
    execFileSync(process.execPath, words, { stdio: 'inherit' });
  }
}

async function newSession(config: Record<string, string> = {}): Promise<Kindling.SparkSession> {
  const kindling = (await import(pathToFileURL(resolve(options.module)).href)) as typeof Kindling;
  return kindling.SparkSession.builder().config(config).create();
}

/** Of every 500 queries, one is aborted as it runs, one fails, and one is left half read. */
async function manyQueries(): Promise<void> {
  const spark = await newSession();
  for (const view of SMALL_VIEWS) await spark.sql(view);
  const count = Number(options.queries);
  const delays: number[] = [];
  for (let n = 1; n <= count; n++) {
    if (n % 500 === 1) delays.push(await delayOfAbort(spark.sql(ENDLESS)));
    else if (n % 500 === 2) await mustFail(spark.sql(`SELECT raise_error('${n}')`).collect());
    else if (n % 500 === 3) await readFirstRows(spark.range(1e9));
    else await spark.sql(smallQuery(n)).collect();
    if (n % (count / 10) !== 0) continue;
    globalThis.gc?.();
    const { heapUsed, rss } = process.memoryUsage();
    console.log(`${n} queries: heap ${megabytes(heapUsed)}, process ${megabytes(rss)}`);
  }
  delays.sort((a, b) => a - b);
  const [median, longest] = [delays[delays.length >> 1], delays[delays.length - 1]];
  console.log(`Aborts took ${median.toFixed(0)} ms, and at most ${longest.toFixed(0)} ms`);
}

/** From when the signal was due until the action has failed. */
async function delayOfAbort(frame: Kindling.DataFrame): Promise<number> {
  const timeOut = 30;
  const due = performance.now() + timeOut;
  await mustFail(frame.collect({ signal: AbortSignal.timeout(timeOut) }));
  return performance.now() - due;
}

async function readFirstRows(frame: Kindling.DataFrame): Promise<void> {
  for await (const { id } of frame) if (id === 5) return;
}

async function mustFail(action: Promise<unknown>): Promise<void> {
  const [{ status }] = await Promise.allSettled([action]);
  if (status === 'fulfilled') throw new Error('A query that had to fail gave rows.');
}

function countsAllIds(sql: string): Promise<void> {
  return pastLimit(async (spark) => {
    const [[count, sum]] = await spark
      .sql(`SELECT count(*), sum(id) FROM (${sql})`)
      .collectArrays();
    return count === ROWS && sum === SUM_OF_IDS;
  });
}

async function pastLimit(isRight: (spark: Kindling.SparkSession) => Promise<boolean>) {
  const spark = await newSession({ 'kindling.memoryLimit': LIMIT });
  const before = process.memoryUsage().rss;
  if (!(await isRight(spark))) throw new Error(`The ${positionals[0]} gave a wrong answer.`);
  const growth = megabytes(1024 * process.resourceUsage().maxRSS - before);
  console.log(
    `Under ${LIMIT}, the ${positionals[0]} of ${ROWS} rows grew the process by ${growth}`,
  );
}
