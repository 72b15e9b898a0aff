import { SparkSession } from '../dataframe/spark-session.js';
import { SparkError } from '../errors/spark-error.js';
import { type Outcome, STARTING_SETTINGS } from './engine.js';
import { runFile, type SltReport } from './run.js';

export type { SltReport };

export interface SltOptions {
  /** Settings for the file's session. The time zone is UTC unless it is set here. */
  readonly config?: Readonly<Record<string, string>>;
  /** Rewrites the records that do not pass, to expect what they gave. */
  readonly fill?: boolean;
}

/**
 * Runs a sqllogictest file in a session of its own.
 *
 * ```ts
 * test('orders', async () => {
 *   expect((await runSltFile('tests/orders.slt')).failures).toEqual([]);
 * });
 * ```
 */
export async function runSltFile(path: string, options: SltOptions = {}): Promise<SltReport> {
  const spark = SparkSession.builder()
    .config({ ...STARTING_SETTINGS, ...options.config })
    .create();
  try {
    const engine = { name: 'kindling', run: (sql: string) => outcomeOf(spark, sql) };
    return await runFile(path, engine, options.fill ?? false);
  } finally {
    await spark.stop();
  }
}

async function outcomeOf(spark: SparkSession, sql: string): Promise<Outcome> {
  try {
    const frame = await spark.sql(sql);
    const schema = (await frame.schema()).catalogString();
    return { kind: 'answer', schema, rows: await frame.collectStrings() };
  } catch (error) {
    const condition = error instanceof SparkError ? error.condition : 'INTERNAL_ERROR';
    const message = error instanceof SparkError ? error.message : String(error);
    return { kind: 'failure', condition, message };
  }
}
