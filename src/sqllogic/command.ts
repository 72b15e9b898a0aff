import { parseArgs } from 'node:util';
import { SparkError } from '../errors/spark-error.js';
import { findSltFiles } from './files.js';
import { runSltFile, type SltOptions } from './index.js';
import { summarize } from './run.js';

const USAGE = `Usage: kindling slt [--fill] [--conf key=value]… FILE|FOLDER…

Runs sqllogictest files, each in a session of its own.

  --fill            Rewrite the records that do not pass, to expect what they gave
  --conf key=value  Set a setting for every file`;

/** `kindling slt`. Gives the exit code: 1 if a record failed, 2 if the command was misused. */
export async function runSltCommand(args: string[]): Promise<number> {
  const request = readArguments(args);
  if (request === 'help') {
    console.log(USAGE);
    return 0;
  }
  if (typeof request === 'string') {
    console.error(`${request}\n\n${USAGE}`);
    return 2;
  }
  let exitCode = 0;
  for (const path of request.paths) {
    if (!(await runAndPrint(path, request.options))) exitCode = 1;
  }
  return exitCode;
}

/** What to run, or `help`, or else what is wrong with the arguments. */
function readArguments(args: string[]): { paths: string[]; options: SltOptions } | string {
  const options = {
    fill: { type: 'boolean' },
    conf: { type: 'string', multiple: true },
    help: { type: 'boolean', short: 'h' },
  } as const;
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    if (values.help) return 'help';
    const settings = (values.conf ?? []).map((text) => text.split(/=(.*)/s, 2));
    if (settings.some((pair) => pair.length < 2)) return '--conf takes key=value.';
    const config = Object.fromEntries(settings.map(([key, value]) => [key, value]));
    const paths = findSltFiles(positionals);
    if (paths.length === 0) return 'There is no file to run.';
    return { paths, options: { fill: values.fill, config } };
  } catch (error) {
    if (error instanceof TypeError) return error.message;
    throw error;
  }
}

async function runAndPrint(path: string, options: SltOptions): Promise<boolean> {
  try {
    const report = await runSltFile(path, options);
    for (const failure of report.failures) console.log(`${failure}\n`);
    console.log(summarize(path, report));
    return report.failures.length === 0;
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    console.error(error.message);
    return false;
  }
}
