import { type GivenOptions, prepare } from '../../../src/cli/additions/index.js';
import type { DataFrame } from '../../../src/dataframe/data-frame.js';
import { describeSpan, type Span } from '../../../src/errors/span.js';
import { SparkError } from '../../../src/errors/spark-error.js';
import { withSecretsMasked } from '../../../src/errors/statement-secrets.js';
import { splitStatements } from '../../../src/parser/split.js';
import { isCommandOutput } from '../../../src/session/commands/output.js';
import { structType } from '../../../src/types/data-type.js';
import { followingImports } from './imports/views.js';
import { EngineError, type Result, type Stretch } from './protocol.js';
import { keep, type KeptResult, readRows } from './results.js';
import { spark } from './session.js';
import { taskOptions } from './task.js';

/** Runs each statement in turn, and keeps what the last gives. */
export async function runScript(
  script: string,
  { from, to }: Stretch,
): Promise<Result | undefined> {
  let last: KeptResult | undefined;
  let end = from;
  for (const sql of splitStatements(script.slice(from, to))) {
    const start = script.indexOf(sql, end);
    end = start + sql.length;
    taskOptions().signal?.throwIfAborted();
    try {
      last = await followingImports(() => runStatement(sql));
    } catch (error) {
      throw placed(error, script, { from: start, to: end });
    }
  }
  return last && keep(last);
}

async function runStatement(sql: string): Promise<KeptResult> {
  const { frame, target } = await prepare(sql, { spark, open: openFile }, taskOptions());
  if (!target) return { ...(await readRows(frame)), sql, frame };
  await (await import('./export.js')).download(frame, target);
  return {
    schema: structType([]),
    settings: frame.session.settings,
    batches: [],
    rowCount: 0,
    isCut: false,
    sql,
    frame,
  };
}

async function openFile(path: string, options: GivenOptions): Promise<DataFrame> {
  return (await import('./imports/reading.js')).openFile(path, options);
}

/** An error counts lines from the start of its statement, and the editor from that of the script. */
function placed(error: unknown, script: string, { from, to }: Stretch): unknown {
  if (!(error instanceof SparkError) || !error.span) return error;
  // An error's copy of the SQL has stars in the place of secrets.
  const sql = withSecretsMasked(script.slice(from, to));
  const { span } = error;
  const shift = shiftOf(span, sql);
  if (shift === undefined) return error;
  const [start, end] = [span.start, span.end].map((at) => Math.min(from + at + shift, to));
  const inScript = { sql: withSecretsMasked(script.slice(0, from)) + sql, start, end };
  const message = error.message.replace(describeSpan(span), () => describeSpan(inScript));
  return new EngineError({ message, place: { from: start, to: end } });
}

/** What ran may have had a view's name in the place of a file, or may be the text of a view. */
function shiftOf({ sql: ran, start, end }: Span, written: string): number | undefined {
  if (written.startsWith(ran.slice(0, end))) return 0;
  return written.endsWith(ran.slice(start)) ? written.length - ran.length : undefined;
}

export async function planOf({ frame }: KeptResult): Promise<string | undefined> {
  const text = await frame.act(taskOptions(), (query, engine) =>
    isCommandOutput(query) ? '' : engine.explain(query, 'extended'),
  );
  return /^== Optimized Logical Plan ==\n(.*)\n\n== Physical Plan ==$/ms.exec(text)?.[1];
}
