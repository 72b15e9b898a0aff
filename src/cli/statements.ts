import type { ActionOptions } from '../dataframe/results/actions.js';
import { collectRows, shellFormat, startQuery } from '../dataframe/results/query-result.js';
import type { SparkSession } from '../dataframe/spark-session.js';
import { isPlanOutput } from '../session/commands/output.js';
import { SparkError } from '../errors/spark-error.js';
import { cancelled } from '../errors/cancelled.js';
import { loadFormat, type Presentation } from './formats/index.js';
import { complain, print } from './output.js';
import { withProgressBar } from './progress.js';
import type { ScriptStatement } from './scripts.js';

/** Runs the statements up to the first that fails, and prints what they give. Tells whether none did. */
export async function runStatements(
  spark: SparkSession,
  statements: readonly ScriptStatement[],
  presentation: Presentation,
  signal?: AbortSignal,
): Promise<boolean> {
  for (const { sql, place } of statements) {
    try {
      await withProgressBar(!presentation.isSilent, (onProgress) =>
        runStatement(spark, sql, presentation, { signal, onProgress }),
      );
    } catch (error) {
      if (!(error instanceof SparkError)) throw error;
      complain(place ? `${error.message}\nIn ${place}.` : error.message);
      return false;
    }
  }
  return true;
}

async function runStatement(
  spark: SparkSession,
  sql: string,
  presentation: Presentation,
  options: ActionOptions,
): Promise<void> {
  const { format } = presentation;
  const { signal } = options;
  // A command that runs no query never looks at the signal.
  if (signal?.aborted) throw cancelled(signal.reason);
  const frame = spark.sql(sql, undefined, options);
  const result = await frame.act(options, startQuery);
  // A command such as CREATE TABLE has run by now, and has nothing to print.
  if (result.schema.fields.length === 0) return;
  if (format !== 'csv' && format !== 'json' && isPlanOutput(await frame.definition.result)) {
    // A plan is lines of text, which a cell would escape into one.
    for (const [plan] of await collectRows(result, shellFormat)) await print(`${plan.trimEnd()}\n`);
    return;
  }
  const textOf = await loadFormat(format);
  for await (const text of textOf(result, presentation)) await print(text);
}
