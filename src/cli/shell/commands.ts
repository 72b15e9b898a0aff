/** The commands that are for the shell itself. Each starts with a dot and needs no semicolon. */
import type { SparkSession } from '../../dataframe/spark-session.js';
import { didYouMean } from '../../errors/suggest.js';
import { formatNamed, type Presentation } from '../formats/index.js';
import { pairOf, UsageError } from '../options.js';
import { print } from '../output.js';
import type { ScriptSource } from '../scripts.js';
import { paintFor, screenWidthOf } from '../styles.js';
import { registerView } from '../views.js';
import { functionHelp } from './function-help.js';

export interface ShellState {
  readonly spark: SparkSession;
  presentation: Presentation;
  showsTime: boolean;
  hasQuit: boolean;
}

interface Command {
  readonly parameter?: string;
  readonly doc: string;
  /** Gives the SQL to run, if that is what the command comes to. */
  readonly run: (argument: string, shell: ShellState) => ScriptSource | void | Promise<void>;
}

const COMMANDS: Readonly<Record<string, Command>> = {
  '.help': {
    parameter: '[FUNCTION]',
    doc: 'This page, or the manual of a function',
    run(topic) {
      const { stdout } = process;
      const styled = topic
        ? functionHelp(topic, screenWidthOf(stdout), paintFor(stdout))
        : overview();
      return print({ styled });
    },
  },
  '.tables': {
    doc: 'List the tables and views',
    run: () => ({ kind: 'text', text: 'SHOW TABLES' }),
  },
  '.schema': {
    parameter: 'TABLE',
    doc: "List a table's columns",
    run: (table) => ({ kind: 'text', text: `DESCRIBE TABLE ${table}` }),
  },
  '.view': {
    parameter: 'NAME=PATH',
    doc: 'Read a data file, or a folder of them, as a view',
    run: (pair, { spark }) => registerView(spark, ...pairOf(pair, '.view takes NAME=PATH')),
  },
  '.read': {
    parameter: 'FILE',
    doc: 'Run the SQL in a file',
    run: (path) => ({ kind: 'file', path }),
  },
  '.format': {
    parameter: 'FORMAT',
    doc: 'Print as box, or in full as table, tsv, csv or json',
    run(name, shell) {
      shell.presentation = { ...shell.presentation, format: formatNamed(name) };
    },
  },
  '.rows': {
    parameter: 'COUNT',
    doc: 'Show this many rows in a box',
    run(count, shell) {
      if (!/^[1-9]\d*$/.test(count)) throw new UsageError('.rows takes a whole number above zero.');
      shell.presentation = { ...shell.presentation, shownRows: Number(count) };
    },
  },
  '.timer': {
    parameter: 'on|off',
    doc: 'Print how long each entry took',
    run(state, shell) {
      if (state !== 'on' && state !== 'off') throw new UsageError('.timer takes on or off.');
      shell.showsTime = state === 'on';
    },
  },
  '.quit': {
    doc: 'Leave, as do quit, exit and Ctrl-D',
    run(_, shell) {
      shell.hasQuit = true;
    },
  },
};

export const COMMAND_NAMES = Object.keys(COMMANDS);

const KEYS = [
  ['Enter', 'Run SQL that ends with a semicolon, or else start a line'],
  ['Alt-Enter', 'Start a line'],
  ['Tab', 'Complete a keyword, table, column or function'],
  ['Up, Down', 'Move between lines, and through the history'],
  ['Ctrl-R', 'Search the history'],
  ['Ctrl-C', 'Cancel the query, or drop what is typed'],
];

export async function runShellCommand(
  line: string,
  shell: ShellState,
): Promise<ScriptSource | void> {
  const [name, argument = ''] = line
    .trim()
    .replace(/\s*;$/, '')
    .split(/\s+(.*)/s);
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new UsageError(`There is no command ${name}.${didYouMean(name, COMMAND_NAMES)}`);
  }
  const { parameter, run } = COMMANDS[name];
  const isMisused = argument ? parameter === undefined : /^\w/.test(parameter ?? '');
  if (isMisused) throw new UsageError(`${name} takes ${parameter ?? 'no argument'}.`);
  return run(argument, shell);
}

function overview(): string {
  const commands = Object.entries(COMMANDS).map(([name, { parameter = '', doc }]) => [
    `${name} ${parameter}`,
    doc,
  ]);
  const listed = (rows: string[][]) => rows.map(([term, doc]) => `${term.padEnd(18)}${doc}\n`);
  return [...listed(commands), '\n', ...listed(KEYS)].join('');
}
