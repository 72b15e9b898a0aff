import { installPySpark } from '../../scripts/oracle/install.js';
import { RealSpark } from '../../scripts/oracle/real-spark.js';
import { type Engine, quoted, type Rows, runStatements, type Setup } from '../engine.js';

/** Local Spark with its usual settings, but as many shuffle partitions as threads. */
export async function start({ tables, cached, threads }: Setup): Promise<Engine> {
  const spark = new RealSpark(installPySpark(), {
    'spark.master': `local[${threads}]`,
    'spark.driver.memory': '6g',
    'spark.sql.shuffle.partitions': String(threads),
  });
  await spark.startSession();
  async function run(sql: string): Promise<Rows> {
    const outcome = await spark.run(sql);
    if (outcome.kind === 'failure') throw new Error(outcome.message);
    return outcome.rows.map((row) => [...row]);
  }
  for (const [table, path] of Object.entries(tables)) {
    const name = quoted(table, '`');
    await run(`CREATE TEMP VIEW ${name} AS SELECT * FROM parquet.${quoted(path, '`')}`);
    if (cached) await run(`CACHE TABLE ${name}`);
  }
  return {
    run: async ({ sql }) => (/\bscore\(/.test(sql) ? undefined : runStatements(sql, run)),
  };
}
