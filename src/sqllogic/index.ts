import { SparkSession } from '../dataframe/spark-session.js';
import { SparkError } from '../errors/spark-error.js';
import { environmentVariable } from '../platform/index.js';
import { type Outcome, STARTING_SETTINGS } from './engine.js';
import { runFile, type SltReport } from './run.js';

export type { SltReport };

export interface SltOptions {
  /** Settings for the file's session. The time zone is UTC unless it is set here. */
  readonly config?: Readonly<Record<string, string>>;
  /** Rewrites the records that do not pass, to expect what they gave. */
  readonly fill?: boolean;
  /** The address of a Spark cluster to run the file on. `skipif` and `onlyif` call it `spark`. */
  readonly remote?: string;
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
  const { config, remote = environmentVariable('SPARK_REMOTE') } = options;
  const forSqlite: Record<string, string> = path.endsWith('.test')
    ? { 'kindling.ignorePrimaryKeys': 'true' }
    : {};
  // A test must give here what it gives on Spark, which detects nothing in CSV and JSON.
  const embedded: Record<string, string> =
    remote === undefined ? { 'kindling.csv.detect': 'false' } : {};
  const settings = { ...STARTING_SETTINGS, ...embedded, ...forSqlite, ...config };
  const builder = SparkSession.builder().config(settings);
  const spark = (remote === undefined ? builder : builder.remote(remote)).create();
  try {
    const name = remote === undefined ? 'kindling' : 'spark';
    const engine = { name, run: (sql: string) => outcomeOf(spark, sql) };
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
