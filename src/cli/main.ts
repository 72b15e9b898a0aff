#!/usr/bin/env node
import { createRequire } from 'node:module';
import { asSparkError } from '../engine/failures.js';
import { readArguments, USAGE, UsageError } from './arguments.js';
import { ClosedPipe, OutputError, print } from './output.js';
import { runScripts } from './run.js';

/** Gives the exit code. */
async function main(args: string[]): Promise<number> {
  if (args[0] === 'slt') {
    const { runSltCommand } = await import('../sqllogic/command.js');
    return runSltCommand(args.slice(1));
  }
  const request = readArguments(args, process.stdin.isTTY);
  if (request === 'help') await print(`${USAGE}\n`);
  else if (request === 'version') await print(`kindling ${version()}\n`);
  else return (await runScripts(request)) ? 0 : 1;
  return 0;
}

function version(): string {
  const require = createRequire(import.meta.url);
  return (require('kindling-sql/package.json') as { version: string }).version;
}

function report(error: unknown): number {
  // A reader such as `head` has all that it wants.
  if (error instanceof ClosedPipe) return 0;
  if (error instanceof UsageError) {
    console.error(`${error.message}\n\n${USAGE}`);
    return 2;
  }
  console.error((error instanceof OutputError ? error : asSparkError(error)).message);
  return 1;
}

process.exitCode = await main(process.argv.slice(2)).catch(report);
