import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Contender } from '../contender.js';
import type { Query, Rows } from '../engine.js';

export const START_UP_QUERY: Query = {
  name: 'start-up',
  sql: 'SELECT k, sum(v) FROM (VALUES (1, 2), (1, 3), (2, 4)) t(k, v) GROUP BY k ORDER BY k',
};

const PROGRAMS = {
  kindling: `const { SparkSession } = await import(process.argv[1]);
    const rows = await SparkSession.builder().getOrCreate().sql(process.argv[2]).collectArrays();`,
  duckdb: `const { DuckDBInstance } = await import('@duckdb/node-api');
    const connection = await (await DuckDBInstance.create()).connect();
    const rows = (await connection.runAndReadAll(process.argv[2])).getRows();`,
};
const PRINT =
  'console.log(JSON.stringify([rows.map((row) => row.map(String)), process.resourceUsage().maxRSS]));';

/** Each run is a new process that imports the package and runs the query. */
export function startUpContenders(module: string): Contender[] {
  return Object.entries(PROGRAMS).map(([name, program]) => ({
    name,
    run({ sql }) {
      const words = [
        '--input-type=module',
        '-e',
        program + PRINT,
        pathToFileURL(resolve(module)).href,
        sql,
      ];
      const start = performance.now();
      const output = execFileSync(process.execPath, words, { encoding: 'utf8' });
      const milliseconds = performance.now() - start;
      const [rows, kilobytes] = JSON.parse(output) as [Rows, number];
      return Promise.resolve({ rows, milliseconds, peakBytes: 1024 * kilobytes });
    },
  }));
}
