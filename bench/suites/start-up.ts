import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Contender } from '../contender.js';
import { parquetFilesOf } from '../data.js';
import { defineTable, duckDbText, SPARK_NULL_ORDER } from '../engines/duckdb-dialect.js';
import type { Query, Rows, Setup } from '../engine.js';

export const START_UP_QUERY: Query = {
  name: 'start-up',
  sql: 'SELECT k, sum(v) FROM (VALUES (1, 2), (1, 3), (2, 4)) t(k, v) GROUP BY k ORDER BY k',
};

const PROGRAMS = {
  kindling: `const { SparkSession } = await import(module);
    const spark = SparkSession.builder().config('kindling.threads', threads).getOrCreate();
    for (const [name, path] of tables) await spark.read.parquet(path).createOrReplaceTempView(name);
    const rows = await spark.sql(sql).collectStrings();`,
  duckdb: `const { DuckDBInstance } = await import('@duckdb/node-api');
    const connection = await (await DuckDBInstance.create(':memory:', { threads: String(threads) })).connect();
    const rows = (await connection.runAndReadAll(sql)).getRows();`,
};
const READ = 'const { module, threads, tables, sql } = JSON.parse(process.argv[1]);';
const PRINT = `const cells = rows.map((row) => row.map((cell) => String(cell ?? 'NULL')));
  console.log(JSON.stringify([cells, process.resourceUsage().maxRSS]));`;

/** Each run is a new process that imports the package, opens the tables that a query names, and runs it. */
export function newProcessContenders({ module, threads, tables: all }: Setup): Contender[] {
  return Object.entries(PROGRAMS).map(([name, program]) => ({
    name,
    run(query) {
      const tables = Object.entries(all).filter(([table]) => query.sql.includes(table));
      const views = tables.map(([table, path]) => defineTable(table, parquetFilesOf(path), false));
      const sql =
        name === 'duckdb' ? [SPARK_NULL_ORDER, ...views, duckDbText(query)].join(';') : query.sql;
      const input = JSON.stringify({
        module: pathToFileURL(resolve(module)).href,
        threads,
        tables,
        sql,
      });
      const words = ['--input-type=module', '-e', READ + program + PRINT, input];
      const start = performance.now();
      const output = execFileSync(process.execPath, words, {
        encoding: 'utf8',
        maxBuffer: Infinity,
      });
      const milliseconds = performance.now() - start;
      const [rows, kilobytes] = JSON.parse(output) as [Rows, number];
      return Promise.resolve({ rows, milliseconds, peakBytes: 1024 * kilobytes });
    },
  }));
}
