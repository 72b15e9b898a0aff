import type { SparkSession } from '../../dataframe/spark-session.js';
import { ClosedPipe, complain, messageOf, note } from '../output.js';
import { duration } from '../progress.js';
import { readStatements } from '../scripts.js';
import type { CommandState } from '../state.js';
import { runStatements } from '../statements.js';
import { packageVersion } from '../version.js';
import { completionsOf } from './completion.js';
import { History, historyPath } from './history.js';
import { isComplete, isFarewell, isShellCommand } from './syntax.js';
import { openTerminal, type Terminal } from './terminal.js';

/** The exit code of a program that Ctrl-C ended. */
const INTERRUPTED = 130;
/** An impatient second Ctrl-C should not cost the session. */
const PATIENCE_MILLISECONDS = 2000;

/** Reads entries and runs them until the user leaves. A failure ends only its entry. */
export async function runShell(shell: CommandState): Promise<void> {
  const { spark } = shell;
  const { isSilent } = shell.presentation;
  const history = new History(historyPath());
  if (!isSilent) {
    note(
      `Kindling ${packageVersion()}, with the SQL of Spark ${spark.version}. Enter .help for help.`,
    );
  }
  const terminal = openTerminal({
    isComplete,
    complete: (draft) => completionsOf(draft, spark.catalog),
  });
  try {
    while (!shell.hasQuit) {
      const entry = await terminal.read(await promptOf(spark), history.entries);
      if (entry === undefined || isFarewell(entry)) return;
      history.add(entry);
      await cancellable(terminal, (signal) => runEntry(entry, shell, signal));
    }
  } finally {
    terminal.close();
  }
}

/** A server that is out of reach has no current database, and the next statement will say why. */
async function promptOf(spark: SparkSession): Promise<string> {
  const database = await spark.catalog.currentDatabase().catch(() => 'default');
  return database === 'default' ? 'kindling' : `kindling (${database})`;
}

/** Ctrl-C aborts the signal. If the work still goes on a while later, Ctrl-C ends the process. */
function cancellable(terminal: Terminal, work: (signal: AbortSignal) => Promise<void>) {
  const controller = new AbortController();
  let firstAt: number | undefined;
  return terminal.interruptible(
    () => work(controller.signal),
    () => {
      controller.abort();
      firstAt ??= performance.now();
      if (performance.now() - firstAt < PATIENCE_MILLISECONDS) return;
      terminal.close();
      process.exit(INTERRUPTED);
    },
  );
}

async function runEntry(entry: string, shell: CommandState, signal: AbortSignal): Promise<void> {
  try {
    const statements = await readStatements({ kind: 'text', text: entry });
    if (statements.length === 0) return;
    const started = performance.now();
    const succeeded = await runStatements(shell, statements, { signal });
    const isTimed = shell.showsTime && (!isShellCommand(entry) || /^\s*\.read\b/.test(entry));
    if (succeeded && isTimed) note(`Time: ${duration(performance.now() - started)}`);
  } catch (error) {
    if (error instanceof ClosedPipe) throw error;
    complain(messageOf(error));
  }
}
