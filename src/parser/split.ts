import { endOf, scan } from './lexer.js';
import { TOKENS } from './tokens.js';

/** Cuts a script at the semicolons outside strings and comments. Empty statements are dropped. */
export function splitStatements(script: string): string[] {
  const { tokens, openComment } = scan(script);
  const statements: string[] = [];
  let start = 0;
  let isEmpty = true;
  for (const token of tokens) {
    if (token.tokenType !== TOKENS[';']) {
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
