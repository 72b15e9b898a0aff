import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { pythonWith } from '../data.js';
import { type Engine, quoted, type Rows, runStatements, type Setup } from '../engine.js';

/** Sail's server and its Python client, in one process. It caches no tables. */
export async function start({ tables, threads }: Setup): Promise<Engine> {
  const python = pythonWith('sail', 'pysail', 'pyspark-client==4.1.*');
  const env = {
    ...process.env,
    SAIL_EXECUTION__DEFAULT_PARALLELISM: String(threads),
    RUST_LOG: 'error',
  };
  const script = fileURLToPath(new URL('sail.py', import.meta.url));
  const child = spawn(python, [script], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function run(sql: string): Promise<Rows> {
    child.stdin.write(`${JSON.stringify(sql)}\n`);
    const { rows, error } = JSON.parse((await lines.next()).value as string) as {
      rows?: Rows;
      error?: string;
    };
    if (!rows) throw new Error(error);
    return rows;
  }
  for (const [table, path] of Object.entries(tables))
    await run(
      `CREATE TEMP VIEW ${quoted(table, '`')} AS SELECT * FROM parquet.${quoted(path, '`')}`,
    );
  return { run: async ({ sql }) => (/\bscore\(/.test(sql) ? undefined : runStatements(sql, run)) };
}
