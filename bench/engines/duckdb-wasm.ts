import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import type { Table } from 'apache-arrow';
import { parquetFilesOf } from '../data.js';
import { type Engine, type Rows, runStatements, type Setup } from '../engine.js';
import { defineTable, duckDbText, SPARK_NULL_ORDER } from './duckdb-dialect.js';
import { require, requirePeer } from './optional.js';

const PACKAGE = '@duckdb/duckdb-wasm';

interface Wasm {
  NODE_RUNTIME: unknown;
  VoidLogger: new () => unknown;
  createDuckDB(bundles: unknown, logger: unknown, runtime: unknown): Promise<Database>;
}

interface Database {
  instantiate(): Promise<unknown>;
  registerFileBuffer(name: string, bytes: Uint8Array): void;
  dropFile(name: string): void;
  connect(): { query(sql: string): Table };
}

/** Always on one thread and from memory. */
export async function start({ tables }: Setup): Promise<Engine> {
  const wasm = requirePeer<Wasm>(PACKAGE, '/dist/duckdb-node-blocking.cjs');
  const bundle = (name: string) => ({
    mainModule: require.resolve(`${PACKAGE}/dist/duckdb-${name}.wasm`),
  });
  const bundles = { mvp: bundle('mvp'), eh: bundle('eh') };
  const database = await wasm.createDuckDB(bundles, new wasm.VoidLogger(), wasm.NODE_RUNTIME);
  await database.instantiate();
  const connection = database.connect();
  connection.query(SPARK_NULL_ORDER);
  database.registerFileBuffer('stored.duckdb', await databaseFileOf(tables));
  connection.query(
    "ATTACH 'stored.duckdb' AS stored (READ_ONLY); COPY FROM DATABASE stored TO memory; DETACH stored",
  );
  database.dropFile('stored.duckdb');
  const run = (sql: string) => Promise.resolve(rowsOf(connection.query(sql)));
  return { run: (query) => runStatements(duckDbText(query), run) };
}

/** Its Parquet reader is a separate download, so native DuckDB converts the tables for it. */
async function databaseFileOf(tables: Setup['tables']): Promise<Uint8Array> {
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  const file = join(folder, 'tables.duckdb');
  const instance = await DuckDBInstance.create(file);
  const connection = await instance.connect();
  for (const [name, path] of Object.entries(tables))
    await connection.run(defineTable(name, parquetFilesOf(path), true));
  await connection.run('CHECKPOINT');
  connection.closeSync();
  instance.closeSync();
  const bytes = readFileSync(file);
  rmSync(folder, { recursive: true });
  return bytes;
}

function rowsOf(table: Table): Rows {
  const columns = table.schema.fields.map(({ type }, at) =>
    Array.from(table.getChildAt(at) ?? [], (cell: unknown) => cellText(cell, type as object)),
  );
  return Array.from({ length: table.numRows }, (_, row) => columns.map((column) => column[row]));
}

/** Arrow gives a decimal without its point, and a date as milliseconds. */
function cellText(cell: unknown, type: { scale?: number; toString(): string }): string {
  if (cell === null) return 'NULL';
  if (type.toString().startsWith('Date'))
    return new Date(cell as number).toISOString().slice(0, 10);
  const text = (cell as number).toString();
  const { scale = 0 } = type;
  if (scale === 0) return text;
  const digits = text.replace('-', '').padStart(scale + 1, '0');
  return `${text.startsWith('-') ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}
