import { DuckDBInstance } from '@duckdb/node-api';
import { parquetFilesOf } from '../data.js';
import type { Setup } from '../engine.js';
import { defineTable } from './duckdb-dialect.js';

/** The mixed set's simple columns as JavaScript arrays, for engines that know no other types. */
export async function plainColumns({ tables }: Setup): Promise<Record<string, unknown[]>> {
  if (!tables.events) throw new Error('This peer runs the mixed set only.');
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(defineTable('events', parquetFilesOf(tables.events), false));
  const result = await connection.runAndReadAll('SELECT few, many, quantity, name FROM events');
  return result.getColumnsObjectJS();
}
