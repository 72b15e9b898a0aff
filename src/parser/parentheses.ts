import type { IToken } from 'chevrotain';
import { TOKENS } from './tokens.js';

/** What the gates know of an opening parenthesis, so that they need not read on to find out. */
export interface Parenthesis {
  /** How many tokens later it closes, if it does. */
  length?: number;
  /** Whether a query begins with it, once a gate has asked. */
  startsQuery?: boolean;
}

export function pairParentheses(tokens: readonly IToken[]): Map<IToken, Parenthesis> {
  const parentheses = new Map<IToken, Parenthesis>();
  const open: number[] = [];
  tokens.forEach((token, position) => {
    if (token.tokenType === TOKENS['(']) open.push(position);
    const start = token.tokenType === TOKENS[')'] ? open.pop() : undefined;
    if (start !== undefined) parentheses.set(tokens[start], { length: position - start });
  });
  for (const start of open) parentheses.set(tokens[start], {});
  return parentheses;
}
