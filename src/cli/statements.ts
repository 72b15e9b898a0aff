import type { ActionOptions } from '../dataframe/results/actions.js';
import { collectRows, shellFormat, startQuery } from '../dataframe/results/query-result.js';
import { cancelled } from '../errors/cancelled.js';
import { SparkError } from '../errors/spark-error.js';
import { isPlanOutput } from '../session/commands/output.js';
import { withVariables } from '../settings/variables.js';
import { type GivenOptions, prepare } from './additions/index.js';
import { loadFormat } from './formats/index.js';
import { UsageError } from './options.js';
import { complain, print } from './output.js';
import { printPaged } from './pager.js';
import { withProgressBar } from './progress.js';
import { readStatements, type ScriptStatement } from './scripts.js';
import { isShellCommand } from './shell/syntax.js';
import { type CommandState, settingsIn } from './state.js';
import { openData } from './views.js';

export interface ScriptOptions {
  readonly signal?: AbortSignal;
  /** The file for the last statement's result. */
  readonly output?: string;
  /** How many scripts are waiting for this one, each at a `.read`. */
  readonly depth?: number;
}

const DEEPEST_SCRIPT = 32;

/** Runs the statements up to the first that fails, and prints what they give. Tells whether none did. */
export async function runStatements(
  state: CommandState,
  statements: readonly ScriptStatement[],
  options: ScriptOptions = {},
): Promise<boolean> {
  for (const [at, { sql, place }] of statements.entries()) {
    if (state.hasQuit) break;
    const own = { ...options, output: at === statements.length - 1 ? options.output : undefined };
    try {
      if (isShellCommand(sql)) {
        if (await runCommand(state, sql, own)) continue;
        return false;
      }
      await withProgressBar(!state.presentation.isSilent, (onProgress) =>
        runStatement(state, sql, { signal: own.signal, onProgress }, own.output),
      );
    } catch (error) {
      if (!(error instanceof SparkError || error instanceof UsageError)) throw error;
      complain(place ? `${error.message}\nIn ${place}.` : error.message);
      return false;
    }
  }
  return true;
}

async function runCommand(state: CommandState, line: string, options: ScriptOptions) {
  const { runShellCommand } = await import('./shell/commands.js');
  const source = await runShellCommand(line, state);
  if (!source && options.output !== undefined) throw nothingToWrite(options.output);
  if (!source) return true;
  const depth = (options.depth ?? 0) + 1;
  if (depth > DEEPEST_SCRIPT) throw new UsageError('The scripts read each other in a circle.');
  return runStatements(state, await readStatements(source), { ...options, depth });
}

async function runStatement(
  state: CommandState,
  sql: string,
  options: ActionOptions,
  output: string | undefined,
): Promise<void> {
  const { spark, presentation } = state;
  // A command that runs no query never looks at the signal.
  if (options.signal?.aborted) throw cancelled(options.signal.reason);
  const pathOf = (text: string) => withVariables(text, settingsIn(spark));
  const open = (path: string, given: GivenOptions) =>
    openData(spark, pathOf(path), { ...state.readOptions, ...given });
  const { frame, target } = await prepare(sql, { spark, open }, options);
  const result = await frame.act(options, startQuery);
  const hasColumns = result.schema.fields.length > 0;
  if (output !== undefined && (target || !hasColumns)) throw nothingToWrite(output);
  // A command such as CREATE TABLE has run by now, and has nothing to print.
  if (!hasColumns) return;

  const file = target ? pathOf(target.path) : (output ?? state.nextFile);
  if (file !== undefined) {
    if (!target) state.nextFile = undefined;
    const { writeOneFile } = await import('./one-file.js');
    return writeOneFile(result, file, presentation, target?.options);
  }
  if (state.transcript !== undefined) {
    const { addToTranscript } = await import('./one-file.js');
    return addToTranscript(result, state.transcript, presentation);
  }
  const { format } = presentation;
  if (format !== 'csv' && format !== 'json' && isPlanOutput(await frame.definition.result)) {
    // A plan is lines of text, which a cell would escape into one.
    for (const [plan] of await collectRows(result, shellFormat)) await print(`${plan.trimEnd()}\n`);
    return;
  }
  await printPaged((await loadFormat(format))(result, presentation), presentation.pages);
}

function nothingToWrite(path: string): UsageError {
  return new UsageError(`The last statement gives no result to write to ${path}.`);
}
