import { formatNamed, type Presentation } from './formats/index.js';
import { CommandLine, type Option, type Pair, UsageError } from './options.js';
import type { ScriptSource } from './scripts.js';

export const USAGE = `Usage: kindling [OPTIONS]
       kindling [OPTIONS] -e SQL
       kindling [OPTIONS] -f FILE
       kindling [OPTIONS] < FILE
       kindling slt [--fill] FILE|FOLDER…
       kindling serve [OPTIONS] [-- COMMAND…]

Runs Spark SQL statements, separated by semicolons, and prints their results.
At a terminal, with no SQL given, it opens a shell.

  -e, --execute SQL        Run this SQL
  -f, --file FILE          Run the SQL in this file; - is standard input
  -i, --init FILE          Run the SQL in this file first
      --view name=path     Read a data file, or a folder of them, as a view
      --remote URL         Run on Spark, at an address such as sc://host:15002
      --database NAME      Start in this database
      --conf key=value     Set a setting, such as spark.sql.ansi.enabled=true
  -d, --hivevar key=value  Put this value in the place of \${key}
      --format FORMAT      Print as table, box, tsv, csv or json
      --keep-formulas      In csv, put no ' before text that a spreadsheet would run
  -S, --silent             Print no greeting, timing or progress
  -h, --help               Print this help
      --version            Print the version

Example: kindling --view sales=sales.csv -e 'SELECT store, sum(qty) FROM sales GROUP BY ALL'`;

const OPTIONS = {
  execute: { type: 'string', short: 'e' },
  file: { type: 'string', short: 'f' },
  init: { type: 'string', short: 'i' },
  view: { type: 'string' },
  remote: { type: 'string' },
  database: { type: 'string' },
  conf: { type: 'string' },
  hiveconf: { type: 'string' },
  hivevar: { type: 'string', short: 'd' },
  define: { type: 'string' },
  format: { type: 'string' },
  'keep-formulas': { type: 'boolean' },
  silent: { type: 'boolean', short: 'S' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

const SHOWN_ROWS = 40;

export interface Request {
  readonly scripts: readonly ScriptSource[];
  /** Whether a shell opens after the scripts. */
  readonly isInteractive: boolean;
  readonly views: readonly Pair[];
  readonly remote: string | undefined;
  readonly database: string | undefined;
  readonly settings: readonly Pair[];
  readonly presentation: Presentation;
}

/** `isTerminal` is whether standard input is one. */
export function readArguments(args: string[], isTerminal: boolean): Request | 'help' | 'version' {
  const line = new CommandLine(args, OPTIONS);
  const [stray] = line.positionals;
  if (stray !== undefined) {
    throw new UsageError(`Unexpected '${stray}'. Put SQL after -e, and a file after -f.`);
  }
  if (line.has('help')) return 'help';
  if (line.has('version')) return 'version';

  const initial = line.options.filter(({ name }) => name === 'init').map(scriptSourceOf);
  const given = line.options
    .filter(({ name }) => name === 'execute' || name === 'file')
    .map(scriptSourceOf);
  const isInteractive = given.length === 0 && isTerminal;
  if (given.length === 0 && !isTerminal) given.push({ kind: 'input' });
  return {
    scripts: [...initial, ...given],
    isInteractive,
    views: line.pairs(['view'], 'name=path'),
    remote: line.last('remote'),
    database: line.last('database'),
    // As in `spark-sql`, a variable is a setting.
    settings: line.pairs(['conf', 'hiveconf', 'hivevar', 'define']),
    presentation: {
      format: formatNamed(line.last('format') ?? (isInteractive ? 'box' : 'table')),
      keepsFormulas: line.has('keep-formulas'),
      shownRows: SHOWN_ROWS,
      isSilent: line.has('silent'),
    },
  };
}

function scriptSourceOf({ name, value }: Option<keyof typeof OPTIONS>): ScriptSource {
  if (name === 'execute') return { kind: 'text', text: value };
  return value === '-' ? { kind: 'input' } : { kind: 'file', path: value };
}
