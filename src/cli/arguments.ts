import type { GivenOptions } from './additions/index.js';
import { formatNamed, type Presentation } from './formats/index.js';
import { CommandLine, dialectSetting, type Option, type Pair, UsageError } from './options.js';
import type { ScriptSource } from './scripts.js';

export const USAGE = `Usage: kindling [DATA…] [OPTIONS]
       kindling [DATA…] [OPTIONS] -c SQL
       kindling [DATA…] [OPTIONS] -f FILE
       kindling [DATA…] [OPTIONS] < FILE
       kindling types [DATA…] [FILE.sql…] [OPTIONS]
       kindling slt [--fill] FILE|FOLDER…
       kindling serve [OPTIONS] [-- COMMAND…]
       kindling ui [--port PORT]

Runs Spark SQL statements, separated by semicolons, and prints their results.
At a terminal, with no SQL given, it opens a shell. Each DATA, a file, folder or
glob, is a view that is named after it. Piped data is the table stdin.

  -c, -e, --execute SQL    Run this SQL
  -f, --file FILE          Run the SQL in this file; - is standard input
  -i, --init FILE          Run the SQL in this file first
      --view name=path     Read a data file, or a folder of them, as a view
      --sheet NAME         Read this sheet of the workbooks
      --option key=value   Read the data files with this option, such as header=false
  -o, --output FILE        Write the last result to this file, in the format of its name
      --remote URL         Run on Spark, at an address such as sc://host:15002
      --database NAME      Start in this database
      --dialect NAME       Read spark SQL, or databricks SQL and its notebooks
      --conf key=value     Set a setting, such as spark.sql.ansi.enabled=true
  -d, --hivevar key=value  Put this value in the place of \${key}
      --format FORMAT      Print as table, box, vertical, markdown, tsv, csv or json
      --keep-formulas      In csv, put no ' before text that a spreadsheet would run
  -S, --silent             Print no greeting, timing or progress
  -h, --help               Print this help
      --version            Print the version

Example: kindling sales.csv -c 'SELECT store, sum(qty) FROM sales GROUP BY ALL'`;

export const OPTIONS = {
  execute: { type: 'string', short: 'e' },
  command: { type: 'string', short: 'c' },
  file: { type: 'string', short: 'f' },
  init: { type: 'string', short: 'i' },
  view: { type: 'string' },
  sheet: { type: 'string' },
  option: { type: 'string' },
  output: { type: 'string', short: 'o' },
  remote: { type: 'string' },
  database: { type: 'string' },
  dialect: { type: 'string' },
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

/** SQL that was given with no `-c` before it. */
const STATEMENT =
  /^\s*(select|from|with|values|show|describe|create|summarize|copy)\s(?!.*\.\w+$)/is;

/** What a session starts with. */
export interface Setup {
  /** Files, folders and globs whose views are named after them. */
  readonly data: readonly string[];
  readonly views: readonly Pair[];
  /** For reading all of those. */
  readonly readOptions: GivenOptions;
  readonly remote: string | undefined;
  readonly database: string | undefined;
  readonly settings: readonly Pair[];
}

export interface Request extends Setup {
  readonly scripts: readonly ScriptSource[];
  /** Whether a shell opens after the scripts. */
  readonly isInteractive: boolean;
  /** The file for the last statement's result. */
  readonly output: string | undefined;
  readonly presentation: Presentation;
}

/** `isTerminal` is whether standard input is one. */
export function readArguments(args: string[], isTerminal: boolean): Request | 'help' | 'version' {
  const line = new CommandLine(args, OPTIONS);
  const stray = line.positionals.find((text) => STATEMENT.test(text) || text.endsWith('.sql'));
  if (stray !== undefined) {
    throw new UsageError(`Unexpected '${stray}'. Put SQL after -c, and a file of it after -f.`);
  }
  if (line.has('help')) return 'help';
  if (line.has('version')) return 'version';

  const initial = line.options.filter(({ name }) => name === 'init').map(scriptSourceOf);
  const given = line.options
    .filter(({ name }) => name === 'execute' || name === 'command' || name === 'file')
    .map(scriptSourceOf);
  const isInteractive = given.length === 0 && isTerminal;
  if (given.length === 0 && !isTerminal) given.push({ kind: 'input' });
  const output = line.last('output');
  if (output !== undefined && isInteractive) {
    throw new UsageError('--output needs SQL, after -c or -f. In the shell, use .output or COPY.');
  }
  return {
    ...setupOf(line, line.positionals),
    scripts: [...initial, ...given],
    isInteractive,
    output,
    presentation: {
      format: formatNamed(line.last('format') ?? (isInteractive ? 'box' : 'table')),
      keepsFormulas: line.has('keep-formulas'),
      pages: true,
      isSilent: line.has('silent'),
    },
  };
}

export function setupOf<Other extends string>(
  line: CommandLine<keyof typeof OPTIONS | Other>,
  data: readonly string[],
): Setup {
  const sheet = line.last('sheet');
  const options = line.pairs(['option']).map(([key, value]): Pair => [key.toLowerCase(), value]);
  return {
    data,
    views: line.pairs(['view'], 'name=path'),
    readOptions: { ...Object.fromEntries(options), ...(sheet !== undefined && { sheet }) },
    remote: line.last('remote'),
    database: line.last('database'),
    // As in `spark-sql`, a variable is a setting.
    settings: [
      ...dialectSetting(line.last('dialect')),
      ...line.pairs(['conf', 'hiveconf', 'hivevar', 'define']),
    ],
  };
}

export function scriptSourceOf({ name, value }: Option<string>): ScriptSource {
  if (name === 'execute' || name === 'command') return { kind: 'text', text: value };
  return value === '-' ? { kind: 'input' } : { kind: 'file', path: value };
}
