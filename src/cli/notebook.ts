/** A Databricks notebook that was exported as SQL source, as the statements that it runs. */
import { dirname, extname, resolve } from 'node:path';
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { endOf, scan } from '../parser/lexer.js';
import { stringValue } from '../parser/literals/string.js';
import { splitStatements } from '../parser/split.js';
import { startsNamedParameter } from '../parser/substitute.js';
import { DEFAULT_SETTINGS } from '../settings/default-settings.js';
import { quoteString } from '../types/value-text.js';

interface CellStatement {
  readonly sql: string;
  readonly place: string;
}

const HEADER = /^-- Databricks notebook source\r?$/m;
const CELL_BREAK = /^-- COMMAND -{10}\r?$/m;
const MAGIC = /^-- MAGIC ?/gm;

export function isNotebook(text: string): boolean {
  return HEADER.exec(text)?.index === 0;
}

export class Notebook {
  /** Those given on the command line come first, and win over a widget's default. */
  readonly #widgets: Map<string, string>;

  constructor(
    given: Iterable<readonly [string, string]>,
    private readonly read: (path: string) => Promise<string>,
  ) {
    this.#widgets = new Map(given);
  }

  /** `callers` are the notebooks whose `%run` led here. */
  async statements(
    text: string,
    path: string,
    callers: readonly string[] = [],
  ): Promise<CellStatement[]> {
    if (callers.includes(resolve(path)))
      throw new SparkError('INVALID_ARGUMENT', `The notebook ${path} runs itself.`);
    const statements: CellStatement[] = [];
    for (const [index, cell] of text.split(CELL_BREAK).entries()) {
      const place = `cell ${index + 1} of ${path}`;
      const [, language = 'sql', body = cell] = /^\s*%([\w-]+)([^]*)/.exec(magicOf(cell)) ?? [];
      if (language === 'run') {
        const other = calledPath(body.trim(), path, place);
        statements.push(
          ...(await this.statements(await this.read(other), other, [...callers, resolve(path)])),
        );
      } else if (language === 'sql') {
        for (const sql of splitStatements(body)) {
          if (!this.#takeWidget(sql)) statements.push({ sql: this.#withWidgets(sql), place });
        }
      } else if (!language.startsWith('md')) {
        throw notImplemented(`%${language} cells, such as ${place}`);
      }
    }
    return statements;
  }

  /** Whether the statement is CREATE WIDGET or REMOVE WIDGET. */
  #takeWidget(sql: string): boolean {
    const [verb, noun, , name, word, value] = scan(sql).tokens.map(({ image }) => image);
    if (noun?.toUpperCase() !== 'WIDGET' || !/^(create|remove)$/i.test(verb)) return false;
    if (/^remove$/i.test(verb)) return true;
    if (word?.toUpperCase() !== 'DEFAULT' || !/^['"]/.test(value ?? '')) {
      throw new SparkError('PARSE_SYNTAX_ERROR', "Write CREATE WIDGET TEXT name DEFAULT 'value'.");
    }
    const key = name.replace(/^`|`$/g, '');
    if (!this.#widgets.has(key)) this.#widgets.set(key, stringValue(value, DEFAULT_SETTINGS));
    return true;
  }

  /** `${name}` and `$name` paste the value in, as on Databricks. `:name` and `getArgument` make it a string. */
  #withWidgets(written: string): string {
    const sql = written.replace(
      /\$(?:\{(\w+)\}|(\w+))/g,
      (text, ...names: string[]) => this.#widgets.get(names[0] ?? names[1]) ?? text,
    );
    const { tokens } = scan(sql);
    let [result, position] = ['', 0];
    for (const [at, token] of tokens.entries()) {
      const isCall =
        /^getArgument$/i.test(token.image) &&
        tokens[at + 1]?.image === '(' &&
        tokens[at + 3]?.image === ')';
      if (!isCall && !startsNamedParameter(tokens, at)) continue;
      const value = this.#widgets.get(
        isCall ? tokens[at + 2].image.slice(1, -1) : tokens[at + 1].image.replaceAll('`', ''),
      );
      if (value === undefined) continue;
      // The escape keeps the session from taking a part of the value for a variable.
      result +=
        sql.slice(position, token.startOffset) + quoteString(value).replaceAll('$', '\\u0024');
      position = endOf(tokens[at + (isCall ? 3 : 1)]);
    }
    return result + sql.slice(position);
  }
}

/** The text of a cell in another language, which the export keeps in comments. */
function magicOf(cell: string): string {
  return cell
    .split(/\r?\n/)
    .filter((line) => line.startsWith('-- MAGIC'))
    .join('\n')
    .replace(MAGIC, '');
}

function calledPath(argument: string, caller: string, place: string): string {
  const path = argument.replace(/^"(.*)"$/, '$1');
  if (/\s\$/.test(path)) throw notImplemented(`arguments of %run, as in ${place}`);
  return resolve(dirname(caller), extname(path) === '.sql' ? path : `${path}.sql`);
}
