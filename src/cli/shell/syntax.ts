/** What the shell knows of SQL that is not finished, from the engine's own lexer. */
import type { IToken } from 'chevrotain';
import { allKeywords } from '../../parser/keyword-list.js';
import { endOf, scan } from '../../parser/lexer.js';
import { isA, TOKENS } from '../../parser/tokens.js';
import type { Style } from '../styles.js';

const KEYWORDS = new Set(allKeywords());

/** Whether it is for the shell itself, as `.help` is. */
export function isShellCommand(text: string): boolean {
  return /^\s*\.[a-z]/i.test(text);
}

export function isFarewell(text: string): boolean {
  return /^\s*(quit|exit)\s*;?\s*$/i.test(text);
}

/** Whether Enter runs the text: it ends with a semicolon outside quotes, or holds no SQL. */
export function isComplete(text: string): boolean {
  if (isShellCommand(text) || isFarewell(text)) return true;
  const { tokens, openComment } = scan(text);
  if (openComment || tokens.some(isOpenQuote)) return false;
  return tokens.length === 0 || tokens.at(-1)?.tokenType === TOKENS[';'];
}

/** The lexer gives a quote that is never closed as a token by itself. */
export function isOpenQuote({ image }: IToken): boolean {
  return /^['"`]$/.test(image);
}

/** The style of each position in the text. What lies between tokens is blanks and comments. */
export function highlight(text: string): (Style | undefined)[] {
  const styles = new Array<Style | undefined>(text.length);
  if (isShellCommand(text)) return styles;
  styles.fill('dim');
  const { tokens } = scan(text);
  for (const [position, token] of tokens.entries()) {
    if (isOpenQuote(token)) return styles.fill('green', token.startOffset);
    styles.fill(styleOf(token, tokens[position - 1]), token.startOffset, endOf(token));
  }
  return styles;
}

function styleOf(token: IToken, previous: IToken | undefined): Style | undefined {
  if (isA(token, 'string')) return 'green';
  if (isA(token, 'number')) return 'yellow';
  return KEYWORDS.has(token.image.toUpperCase()) && previous?.image !== '.' ? 'cyan' : undefined;
}
