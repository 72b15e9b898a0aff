/** The PostgreSQL server that `.ci/postgres` starts. Without one, the tests that need it are skipped. */
import pg from 'pg';
import { afterAll } from 'vitest';
import { spark } from '../reading.js';

export const url = process.env.KINDLING_TEST_POSTGRES ?? '';

const pool = new pg.Pool({ connectionString: url.replace('jdbc:', '') });
afterAll(() => pool.end());

/** Asks the server itself. */
export async function postgres(text: string): Promise<unknown[][]> {
  return (await pool.query<unknown[]>({ text, rowMode: 'array' })).rows;
}

export function read(options: Record<string, string | number | boolean>, session = spark) {
  return session.read
    .format('jdbc')
    .options({ url, ...options })
    .load();
}

export async function connectionsOf(application: string): Promise<number> {
  const query = `SELECT 1 FROM pg_stat_activity WHERE application_name = '${application}'`;
  return (await postgres(query)).length;
}
