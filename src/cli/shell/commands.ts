/** The commands that are for the shell itself. Each starts with a dot and needs no semicolon. */
import { didYouMean } from '../../errors/suggest.js';
import { formatNamed } from '../formats/index.js';
import { startTranscript } from '../one-file.js';
import { pairOf, UsageError } from '../options.js';
import { print } from '../output.js';
import type { ScriptSource } from '../scripts.js';
import type { CommandState } from '../state.js';
import { paintFor, screenWidthOf } from '../styles.js';
import { registerView } from '../views.js';
import { functionHelp } from './function-help.js';
import { schemaText } from './schema-text.js';

interface Command {
  readonly parameter?: string;
  readonly doc: string;
  /** Gives the SQL to run, if that is what the command comes to. */
  readonly run: (argument: string, shell: CommandState) => ScriptSource | void | Promise<void>;
}

const FORMAT_COMMAND: Command = {
  parameter: 'FORMAT',
  doc: 'Print as box, or in full as table, vertical, markdown, tsv, csv or json',
  run(name, shell) {
    shell.presentation = { ...shell.presentation, format: formatNamed(name) };
  },
};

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
    parameter: '[TABLE]',
    doc: "List a table's columns, or those of every table",
    run: (table, { spark }) =>
      table ? { kind: 'text', text: `DESCRIBE TABLE ${table}` } : schemaText(spark).then(print),
  },
  '.view': {
    parameter: 'NAME=PATH',
    doc: 'Read a data file, or a folder of them, as a view',
    run: (pair, { spark }) => registerView(spark, ...pairOf(pair, '.view takes NAME=PATH')),
  },
  '.read': {
    parameter: 'FILE',
    doc: 'Run the SQL in a file',
    run: (path) => ({ kind: 'file', path: unquoted(path) }),
  },
  '.mode': FORMAT_COMMAND,
  '.format': { ...FORMAT_COMMAND, doc: 'The same as .mode' },
  '.output': {
    parameter: '[FILE]',
    doc: 'Write the results from now on to a file, or to the screen again',
    async run(path, shell) {
      const isScreen = path === '' || path === 'stdout';
      shell.transcript = isScreen ? undefined : await startTranscript(unquoted(path), shell.spark);
    },
  },
  '.once': {
    parameter: 'FILE',
    doc: 'Write the next result to a file, in the format of its name',
    run(path, shell) {
      shell.nextFile = unquoted(path);
    },
  },
  '.pager': {
    parameter: 'on|off',
    doc: 'Page the results that are longer than the terminal',
    run(state, shell) {
      shell.presentation = { ...shell.presentation, pages: isOn('.pager', state) };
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
      shell.showsTime = isOn('.timer', state);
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
  shell: CommandState,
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

function isOn(name: string, state: string): boolean {
  if (state !== 'on' && state !== 'off') throw new UsageError(`${name} takes on or off.`);
  return state === 'on';
}

function unquoted(path: string): string {
  return path.replace(/^(['"])(.*)\1$/s, '$2');
}

function overview(): string {
  const commands = Object.entries(COMMANDS).map(([name, { parameter = '', doc }]) => [
    `${name} ${parameter}`,
    doc,
  ]);
  const listed = (rows: string[][]) => rows.map(([term, doc]) => `${term.padEnd(18)}${doc}\n`);
  return [...listed(commands), '\n', ...listed(KEYS)].join('');
}
