import { SparkError } from '../errors/spark-error.js';
import { findSltFiles } from '../sqllogic/files.js';
import { runSltFile, type SltOptions } from '../sqllogic/index.js';
import { summarize } from '../sqllogic/run.js';
import { CommandLine, UsageError } from './options.js';
import { complain, print } from './output.js';

export const SLT_USAGE = `Usage: kindling slt [--fill] [--remote URL] [--conf key=value]… FILE|FOLDER…

Runs sqllogictest files, each in a session of its own.

  --fill            Rewrite the records that do not pass, to expect what they gave
  --remote URL      Run them on Spark, at an address such as sc://host:15002
  --conf key=value  Set a setting for every file`;

const OPTIONS = {
  fill: { type: 'boolean' },
  remote: { type: 'string' },
  conf: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

/** `kindling slt`. Tells whether every record passed. */
export async function runSlt(args: string[]): Promise<boolean> {
  const line = new CommandLine(args, OPTIONS);
  if (line.has('help')) {
    await print(`${SLT_USAGE}\n`);
    return true;
  }
  const options = {
    fill: line.has('fill'),
    remote: line.last('remote'),
    config: Object.fromEntries(line.pairs(['conf'])),
  };
  const paths = findSltFiles(line.positionals);
  if (paths.length === 0) throw new UsageError('There is no file to run.');
  let passed = true;
  for (const path of paths) passed = (await runAndPrint(path, options)) && passed;
  return passed;
}

async function runAndPrint(path: string, options: SltOptions): Promise<boolean> {
  try {
    const report = await runSltFile(path, options);
    for (const failure of report.failures) await print(`${failure}\n\n`);
    await print(`${summarize(path, report)}\n`);
    return report.failures.length === 0;
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    complain(error.message);
    return false;
  }
}
