import type { IToken } from 'chevrotain';
import { SparkError } from '../../errors/spark-error.js';
import { endOf } from '../../parser/lexer.js';

/** By their names in lower case. */
export type GivenOptions = Readonly<Record<string, string>>;

export function wordOf(token: IToken | undefined): string {
  return token?.image.toUpperCase() ?? '';
}

/** What stands between a string's quotes. A backslash is itself, as in a Windows path. */
export function stringOf(token: IToken | undefined): string | undefined {
  const [, quote, text] = /^r?(['"])(.*)\1$/is.exec(token?.image ?? '') ?? [];
  return text?.replaceAll(quote + quote, quote);
}

/** The position of the parenthesis that closes the one at `start`. */
export function closingOf(sql: string, tokens: readonly IToken[], start: number): number {
  let depth = 0;
  for (let at = start; at < tokens.length; at++) {
    if (tokens[at].image === '(') depth++;
    if (tokens[at].image === ')' && --depth === 0) return at;
  }
  throw misplaced(sql, tokens[start], 'This parenthesis is never closed.');
}

/** Reads `sheet = 'May', header false, quoteAll`, where a name alone means `true`. */
export function optionsOf(sql: string, tokens: readonly IToken[]): GivenOptions {
  const lists: IToken[][] = [[]];
  for (const token of tokens) {
    if (token.image === ',') lists.push([]);
    else if (token.image !== '=') lists[lists.length - 1].push(token);
  }
  const textOf = (token: IToken) => stringOf(token) ?? token.image;
  const entries = lists
    .filter((list) => list.length > 0)
    .map(([name, ...values]) => {
      if (values.length > 1) throw misplaced(sql, values[1], 'Expected a comma between options.');
      return [textOf(name).toLowerCase(), values.length > 0 ? textOf(values[0]) : 'true'] as const;
    });
  return Object.fromEntries(entries);
}

/** With no token, it points at the end. */
export function misplaced(sql: string, token: IToken | undefined, message: string): SparkError {
  const [start, end] = token ? [token.startOffset, endOf(token)] : [sql.length, sql.length];
  return new SparkError('PARSE_SYNTAX_ERROR', message, { span: { sql, start, end } });
}
