import { parseArgs } from 'node:util';
import { didYouMean } from '../errors/suggest.js';
import { type FormatName, isFormatName, OUTPUT_FORMATS } from './formats/index.js';
import type { ScriptSource } from './scripts.js';

export const USAGE = `Usage: kindling [OPTIONS] -e SQL
       kindling [OPTIONS] -f FILE
       kindling [OPTIONS] < FILE
       kindling slt [--fill] FILE|FOLDER…

Runs Spark SQL statements, separated by semicolons, and prints their results.

  -e, --execute SQL     Run this SQL
  -f, --file FILE       Run the SQL in this file; - is standard input
      --view name=path  Read a Parquet, CSV or JSON file, or a folder of them, as a view
      --conf key=value  Set a setting, such as spark.sql.ansi.enabled=true
      --format FORMAT   Print as table (the default), tsv, csv or json
      --keep-formulas   In csv, put no ' before text that a spreadsheet would run
  -h, --help            Print this help
      --version         Print the version

Example: kindling --view sales=sales.csv -e 'SELECT store, sum(qty) FROM sales GROUP BY ALL'`;

const OPTIONS = {
  execute: { type: 'string', short: 'e' },
  file: { type: 'string', short: 'f' },
  view: { type: 'string' },
  conf: { type: 'string' },
  format: { type: 'string' },
  'keep-formulas': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

type Pair = readonly [string, string];

interface Option {
  readonly name: keyof typeof OPTIONS;
  readonly value: string;
}

export interface Request {
  readonly scripts: readonly ScriptSource[];
  readonly views: readonly Pair[];
  readonly settings: readonly Pair[];
  readonly format: FormatName;
  readonly keepsFormulas: boolean;
}

export class UsageError extends Error {}

export function readArguments(args: string[], isTerminal: boolean): Request | 'help' | 'version' {
  const options = readOptions(args);
  const valuesOf = (wanted: Option['name']) =>
    options.filter(({ name }) => name === wanted).map(({ value }) => value);
  if (valuesOf('help').length > 0) return 'help';
  if (valuesOf('version').length > 0) return 'version';

  const format = valuesOf('format').at(-1) ?? 'table';
  if (!isFormatName(format)) {
    const names = Object.keys(OUTPUT_FORMATS).join(', ');
    throw new UsageError(`There is no format '${format}'. Use one of ${names}.`);
  }
  const scripts = options.flatMap(scriptSourceOf);
  if (scripts.length === 0 && isTerminal) throw new UsageError('There is no SQL to run.');
  return {
    scripts: scripts.length > 0 ? scripts : [{ kind: 'input' }],
    views: valuesOf('view').map((text) => pairOf(text, '--view takes name=path')),
    settings: valuesOf('conf').map((text) => pairOf(text, '--conf takes key=value')),
    format,
    keepsFormulas: valuesOf('keep-formulas').length > 0,
  };
}

/** The strict mode of `parseArgs` would refuse SQL that begins with a `--` comment. */
function readOptions(args: string[]): Option[] {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  return tokens.flatMap((token) => {
    if (token.kind === 'option-terminator') return [];
    if (token.kind === 'positional') {
      throw new UsageError(`Unexpected '${token.value}'. Put SQL after -e, and a file after -f.`);
    }
    const { name, rawName, value } = token;
    if (!isOptionName(name)) {
      const known = Object.keys(OPTIONS).map((option) => `--${option}`);
      throw new UsageError(`There is no option ${rawName}.${didYouMean(rawName, known)}`);
    }
    const takesValue = OPTIONS[name].type === 'string';
    if (takesValue !== (value !== undefined)) {
      throw new UsageError(`${rawName} takes ${takesValue ? 'a' : 'no'} value.`);
    }
    return { name, value: value ?? '' };
  });
}

function isOptionName(name: string): name is Option['name'] {
  return Object.hasOwn(OPTIONS, name);
}

function scriptSourceOf({ name, value }: Option): ScriptSource[] {
  if (name === 'execute') return [{ kind: 'text', text: value }];
  if (name !== 'file') return [];
  return [value === '-' ? { kind: 'input' } : { kind: 'file', path: value }];
}

function pairOf(text: string, rule: string): Pair {
  const position = text.indexOf('=');
  if (position < 1) throw new UsageError(`${rule}, not '${text}'.`);
  return [text.slice(0, position), text.slice(position + 1)];
}
