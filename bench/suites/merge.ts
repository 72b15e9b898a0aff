/** MERGE in Kindling, `deltalake` and Spark. Run it with tsx, after a build. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { startRealDelta } from '../../scripts/oracle/delta.js';
import type * as Kindling from '../../src/index.js';
import { median } from '../compare.js';
import { pythonWith, tablesIn, tpcData } from '../data.js';
import { quoted } from '../engine.js';

/** Merges the source into the table, and gives the milliseconds. */
type Merger = (table: string, source: string) => Promise<number> | number;

const { values: options } = parseArgs({
  options: {
    runs: { type: 'string', default: '3' },
    peers: { type: 'string', default: 'deltalake,spark' },
    module: { type: 'string', default: 'dist/index.js' },
  },
});

const THREADS = 2;
const ROWS_PER_FILE = 500_000;
const SMALL_MERGES = 30;
/** In memory the table takes about 700 MB. */
const SMALL_MEMORY = '64m';
const KEY = 't.l_orderkey = s.l_orderkey AND t.l_linenumber = s.l_linenumber';
const CLAUSES = 'WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *';
/** Each picks 1% of the rows: some of every file, or the last ones. */
const CHANGES = { scattered: 'pmod(hash(l_orderkey), 100) = 0', recent: 'l_orderkey > 5940000' };

const { SparkSession } = (await import(
  pathToFileURL(resolve(options.module)).href
)) as typeof Kindling;
const kindling = SparkSession.builder().config('kindling.threads', THREADS).create();
const peers = options.peers.split(',');
const spark = peers.includes('spark')
  ? startRealDelta({
      'spark.master': `local[${THREADS}]`,
      'spark.driver.memory': '6g',
      'spark.sql.shuffle.partitions': String(THREADS),
      'spark.databricks.delta.snapshotPartitions': String(THREADS),
    })
  : undefined;
const folder = mkdtempSync(join(tmpdir(), 'kindling-merge-'));
const at = (format: string, path: string) => `${format}.${quoted(path, '`')}`;
const inKindling = (sql: string) => kindling.sql(sql).collectStrings();

async function inSpark(sql: string): Promise<void> {
  const outcome = await spark?.run(sql);
  if (outcome?.kind === 'failure') throw new Error(outcome.message);
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

function bySql(run: (sql: string) => Promise<unknown>): Merger {
  return (table, source) =>
    timed(() =>
      run(
        `MERGE INTO ${at('delta', table)} t USING ${at('parquet', source)} s ON ${KEY} ${CLAUSES}`,
      ),
    );
}

async function inSmallMemory(sql: string): Promise<void> {
  await inKindling(`SET kindling.memoryLimit = ${SMALL_MEMORY}`);
  await inKindling(sql);
  await inKindling('RESET kindling.memoryLimit');
}

function byDeltalake(table: string, source: string): number {
  const script = fileURLToPath(new URL('merge.py', import.meta.url));
  const python = pythonWith('deltalake', 'deltalake==1.*', 'pyarrow');
  return Number(execFileSync(python, [script, table, source, KEY], { encoding: 'utf8' }));
}

const MERGERS: Record<string, Merger> = {
  kindling: bySql(inKindling),
  [`kindling in ${SMALL_MEMORY}`]: bySql(inSmallMemory),
  ...(peers.includes('deltalake') && { deltalake: byDeltalake }),
  ...(spark && { spark: bySql(inSpark) }),
};

/** Five rows in six are updated, and the others are new. */
async function writeSource(table: string, path: string, condition: string): Promise<void> {
  await inKindling(`INSERT OVERWRITE DIRECTORY ${quoted(path, "'")} USING parquet
    SELECT * EXCEPT (l_linenumber, l_comment), 'changed' l_comment,
      l_linenumber + if(l_orderkey % 6 = 0, 10, 0) l_linenumber
    FROM ${at('delta', table)} WHERE ${condition}`);
}

/** The first run is not timed. Every engine must leave the same rows. */
async function measure(original: string, source: string): Promise<Record<string, number>> {
  const figures: Record<string, number> = {};
  let expected: string[][] | undefined;
  for (const [name, merge] of Object.entries(MERGERS)) {
    const times: number[] = [];
    for (let run = 0; run <= Number(options.runs); run++) {
      const table = join(folder, crypto.randomUUID());
      cpSync(original, table, { recursive: true });
      times.push(await merge(table, source));
      if (run === 0) {
        const totals = await inKindling(`SELECT count(*), sum(hash(*)) FROM ${at('delta', table)}`);
        assert.deepEqual(totals, (expected ??= totals), `${name} left other rows`);
        figures['files rewritten'] ??= await removedFiles(table);
      }
      rmSync(table, { recursive: true });
    }
    figures[name] = Math.round(median(times.slice(1)));
  }
  return figures;
}

async function removedFiles(table: string): Promise<number> {
  const history = kindling.sql(`DESCRIBE HISTORY ${at('delta', table)} LIMIT 1`);
  const [[count]] = await history
    .selectExpr('operationMetrics.numTargetFilesRemoved')
    .collectStrings();
  return Number(count);
}

/** Ten rows into a managed table of a hundred, which Kindling keeps in memory. */
async function measureSmall(run: (sql: string) => Promise<unknown>): Promise<number> {
  await run('CREATE TABLE small USING delta AS SELECT id, 0 v FROM range(100)');
  const times: number[] = [];
  for (let n = 0; n < 2 * SMALL_MERGES; n++) {
    const source = `(SELECT id, ${n} v FROM range(${95 + n}, ${105 + n}))`;
    const merge = `MERGE INTO small t USING ${source} s ON t.id = s.id ${CLAUSES}`;
    times.push(await timed(() => run(merge)));
  }
  return Number(median(times.slice(SMALL_MERGES)).toFixed(1));
}

try {
  await spark?.startSession();
  const original = join(folder, 'original');
  const { lineitem } = tablesIn(await tpcData('tpch', '1'));
  const rows = kindling.read.parquet(lineitem);
  await rows.write.format('delta').option('maxRecordsPerFile', ROWS_PER_FILE).save(original);
  const results: Record<string, Record<string, number>> = {};
  for (const [name, condition] of Object.entries(CHANGES)) {
    await writeSource(original, join(folder, name), condition);
    results[name] = await measure(original, join(folder, name));
  }
  results.small = {
    kindling: await measureSmall(inKindling),
    ...(spark && { spark: await measureSmall(inSpark) }),
  };
  console.table(results);
} finally {
  await Promise.all([kindling.stop(), spark?.stop()]);
  rmSync(folder, { recursive: true });
}
