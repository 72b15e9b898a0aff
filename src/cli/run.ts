import { collectRows, shellFormat, startQuery } from '../dataframe/results/query-result.js';
import { SparkSession } from '../dataframe/spark-session.js';
import { isPlanOutput } from '../engine/commands/output.js';
import { SparkError } from '../errors/spark-error.js';
import type { Request } from './arguments.js';
import { OUTPUT_FORMATS } from './formats/index.js';
import { print } from './output.js';
import { readStatements } from './scripts.js';
import { registerView } from './views.js';

/** Runs the statements in one session, up to the first that fails. Tells whether none did. */
export async function runScripts(request: Request): Promise<boolean> {
  const spark = SparkSession.builder().config(Object.fromEntries(request.settings)).create();
  try {
    const statements = (await Promise.all(request.scripts.map(readStatements))).flat();
    for (const [name, path] of request.views) await registerView(spark, name, path);
    for (const { sql, place } of statements) {
      try {
        await runStatement(spark, sql, request);
      } catch (error) {
        if (!(error instanceof SparkError)) throw error;
        console.error(place ? `${error.message}\nIn ${place}.` : error.message);
        return false;
      }
    }
    return true;
  } finally {
    await spark.stop();
  }
}

async function runStatement(spark: SparkSession, sql: string, request: Request): Promise<void> {
  const { session, definition } = spark.sql(sql);
  const result = await session.action(definition, startQuery);
  // A command such as CREATE TABLE has run by now, and has nothing to print.
  if (result.schema.fields.length === 0) return;
  if (
    (request.format === 'table' || request.format === 'tsv') &&
    isPlanOutput(await definition.result)
  ) {
    // A plan is lines of text, which a cell would escape into one.
    for (const [plan] of await collectRows(result, shellFormat)) await print(`${plan.trimEnd()}\n`);
    return;
  }
  for await (const text of OUTPUT_FORMATS[request.format](result, request)) await print(text);
}
