#!/usr/bin/env node
import { readArguments, type Request, USAGE } from './arguments.js';
import { UsageError } from './options.js';
import { ClosedPipe, complain, messageOf, print, showWarnings } from './output.js';
import { readStatements } from './scripts.js';
import { withSession } from './session.js';
import { SLT_USAGE, runSlt } from './slt.js';
import type { CommandState } from './state.js';
import { runStatements } from './statements.js';
import { packageVersion } from './version.js';

/** Tells whether all went well. */
async function runCommand(args: string[]): Promise<boolean> {
  const request = readArguments(args, process.stdin.isTTY);
  if (request === 'help') await print(`${USAGE}\n`);
  else if (request === 'version') await print(`kindling ${packageVersion()}\n`);
  else return runRequest(request);
  return true;
}

async function runRequest(request: Request): Promise<boolean> {
  const statements = (
    await Promise.all(request.scripts.map((source) => readStatements(source, request.settings)))
  ).flat();
  return withSession(request, async (spark) => {
    const { presentation, output, readOptions } = request;
    const state: CommandState = {
      spark,
      readOptions,
      presentation,
      showsTime: !presentation.isSilent,
      hasQuit: false,
    };
    if (!(await runStatements(state, statements, { output }))) return false;
    if (request.isInteractive && !state.hasQuit) {
      const { runShell } = await import('./shell/shell.js');
      await runShell(state);
    }
    return true;
  });
}

/** Gives the exit code. */
async function main(args: string[]): Promise<number> {
  if (args[0] === 'serve') return (await import('./serve.js')).runServe(args.slice(1));
  const isSlt = args[0] === 'slt';
  const ui = args[0] === 'ui' ? await import('./ui.js') : undefined;
  try {
    if (args[0] === 'types')
      return (await (await import('./types/command.js')).runTypes(args.slice(1))) ? 0 : 1;
    if (ui) return (await ui.runUi(args.slice(1))) ? 0 : 1;
    return (await (isSlt ? runSlt(args.slice(1)) : runCommand(args))) ? 0 : 1;
  } catch (error) {
    // A reader such as `head` has all that it wants.
    if (error instanceof ClosedPipe) return 0;
    const isMisuse = error instanceof UsageError;
    complain(
      isMisuse
        ? `${error.message}\n\n${ui?.UI_USAGE ?? (isSlt ? SLT_USAGE : USAGE)}`
        : messageOf(error),
    );
    return isMisuse ? 2 : 1;
  }
}

showWarnings();
process.exitCode = await main(process.argv.slice(2));
