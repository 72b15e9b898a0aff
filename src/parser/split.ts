import type { IToken } from 'chevrotain';
import { endOf, scan } from './lexer.js';
import { TOKENS } from './tokens.js';

/** Cuts a text at the semicolons outside strings, comments and `BEGIN … END`. Empty statements are dropped. */
export function splitStatements(script: string): string[] {
  const { tokens, openComment } = scan(script);
  const statements: string[] = [];
  let start = 0;
  let isEmpty = true;
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    if (isEmpty || depth > 0) depth = Math.max(0, depth + blocksOpenedAt(tokens, at));
    if (token.tokenType !== TOKENS[';'] || depth > 0) {
      isEmpty = false;
      // What follows a quote that is never closed is text, and must not run as statements.
      if (/^['"`]$/.test(token.image)) break;
      continue;
    }
    if (!isEmpty) statements.push(script.slice(start, token.startOffset).trim());
    start = endOf(token);
    isEmpty = true;
  }
  // An open comment may have swallowed statements, so it is kept for the parser to report.
  if (!isEmpty || openComment) statements.push(script.slice(start).trim());
  return statements;
}

/** Both words are also names, and END closes much else. */
function blocksOpenedAt(tokens: readonly IToken[], at: number): number {
  const [before, word, after] = [at - 1, at, at + 1].map(
    (place) => tokens[place]?.image.toUpperCase() ?? ';',
  );
  if (word === 'BEGIN')
    return before !== '.' &&
      (after === '(' || /^(?!(AS|INT|IS|IN)$)\w/.test(after)) &&
      !/^(SELECT|,|BY)$/.test(before)
      ? 1
      : 0;
  return word === 'END' &&
    /^(;|BEGIN|ATOMIC)$/.test(before) &&
    !/^(IF|CASE|WHILE|LOOP|REPEAT|FOR)$/.test(after)
    ? -1
    : 0;
}
