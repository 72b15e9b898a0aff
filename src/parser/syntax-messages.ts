/** The advice that follows "Syntax error at …". */
import type { IToken, TokenType } from 'chevrotain';
import { isTokenClass, TOKENS } from './tokens.js';

const MOST_LISTED = 8;

export function leftoverAdvice(first: IToken): string {
  return (
    quoteAdvice(first) ??
    'What comes before is complete: look for a missing comma, or a misspelt or misplaced keyword.'
  );
}

export function mismatchAdvice(actual: IToken, expected: TokenType): string {
  return quoteAdvice(actual) ?? `Expected ${describeToken(expected)}.`;
}

export function noAlternativeAdvice(
  actual: IToken,
  expected: readonly TokenType[],
  ruleName: string,
): string {
  return quoteAdvice(actual) ?? expectation(expected, ruleName);
}

function quoteAdvice({ image }: IToken): string | undefined {
  if (/^['"`]$/.test(image)) return 'This quote is never closed.';
  return image.startsWith('"')
    ? 'Double quotes make a string: put a name in backticks.'
    : undefined;
}

function expectation(expected: readonly TokenType[], ruleName: string): string {
  const tokens = [...new Set(expected.map(describeToken))];
  if (tokens.length <= MOST_LISTED) return `Expected ${tokens.join(' or ')}.`;
  return `Expected ${withArticle(ruleName.replace(/^primary/, ''))}.`;
}

function describeToken(type: TokenType): string {
  if (type === TOKENS.end) return 'the end of the text';
  if (isTokenClass(type)) return withArticle(type.name);
  return /^\w/.test(type.name) ? type.name : `'${type.name}'`;
}

function withArticle(camelCase: string): string {
  const words = camelCase.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  return `${/^[aeio]/.test(words) ? 'an' : 'a'} ${words}`;
}
