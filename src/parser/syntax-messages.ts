/** The advice that follows "Syntax error at …". */
import type { IParserErrorMessageProvider, IToken, TokenType } from 'chevrotain';
import { isTokenClass, TOKENS } from './tokens.js';

const MOST_LISTED = 8;

export const SYNTAX_ADVICE: IParserErrorMessageProvider = {
  buildNotAllInputParsedMessage: ({ firstRedundant }) =>
    quoteAdvice(firstRedundant) ??
    'What comes before is complete: look for a missing comma, or a misspelt or misplaced keyword.',

  buildMismatchTokenMessage: ({ actual, expected }) =>
    quoteAdvice(actual) ?? `Expected ${describeToken(expected)}.`,

  buildNoViableAltMessage: ({ actual, expectedPathsPerAlt, ruleName, customUserDescription }) =>
    quoteAdvice(actual[0]) ??
    expectation(expectedPathsPerAlt.flat(2), customUserDescription ?? describeRule(ruleName)),

  buildEarlyExitMessage: ({ actual, expectedIterationPaths, ruleName }) =>
    quoteAdvice(actual[0]) ?? expectation(expectedIterationPaths.flat(), describeRule(ruleName)),
};

function quoteAdvice({ image }: IToken): string | undefined {
  if (/^['"`]$/.test(image)) return 'This quote is never closed.';
  return image.startsWith('"')
    ? 'Double quotes make a string: put a name in backticks.'
    : undefined;
}

/** Lists the tokens, or says what they begin if they are many. */
function expectation(expected: readonly TokenType[], whole: string): string {
  const tokens = [...new Set(expected.map(describeToken))];
  return `Expected ${tokens.length <= MOST_LISTED ? tokens.join(' or ') : whole}.`;
}

function describeRule(name: string): string {
  return withArticle(name.replace(/^primary/, ''));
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
