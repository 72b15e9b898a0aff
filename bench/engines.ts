/** The engines that a benchmark compares, behind one interface. */
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import type * as Kindling from '../src/index.js';

export interface Engine {
  /** Runs a query to its end, and gives each cell as text. */
  run(sql: string): Promise<string[][]>;
}

export interface Setup {
  /** The Parquet file or folder of each table, by name. */
  readonly tables: ReadonlyMap<string, string>;
  /** Whether tables are loaded into memory first, or read anew by each query. */
  readonly cached: boolean;
}

/** Takes the built package, which is what users run. */
export async function startKindling(modulePath: string, setup: Setup): Promise<Engine> {
  const { SparkSession } = (await import(
    pathToFileURL(resolve(modulePath)).href
  )) as typeof Kindling;
  const spark = SparkSession.builder().create();
  for (const [name, path] of setup.tables) {
    await spark.read.parquet(path).createOrReplaceTempView(name);
    if (setup.cached) await spark.sql(`CACHE TABLE ${quotedName(name, '`')}`);
  }
  return { run: (sql) => spark.sql(sql).collectStrings() };
}

export async function startDuckDb(setup: Setup): Promise<Engine> {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
  const connection = await instance.connect();
  for (const [name, path] of setup.tables) {
    const files = statSync(path).isDirectory() ? join(path, '*.parquet') : path;
    const source = `SELECT * FROM read_parquet('${files.replaceAll("'", "''")}')`;
    const kind = setup.cached ? 'TABLE' : 'VIEW';
    await connection.run(`CREATE ${kind} ${quotedName(name, '"')} AS ${source}`);
  }
  return {
    async run(sql) {
      const rows = (await connection.runAndReadAll(sql)).getRows();
      return rows.map((row) => row.map((cell) => (cell === null ? 'NULL' : String(cell))));
    },
  };
}

function quotedName(name: string, quote: string): string {
  return quote + name.replaceAll(quote, quote + quote) + quote;
}
