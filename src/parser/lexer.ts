import { createToken, type IToken, Lexer, type TokenType } from 'chevrotain';
import { SparkError } from '../errors/spark-error.js';
import { KEYWORD_TOKENS, SYMBOL_TOKENS, TOKENS } from './tokens.js';

const TIME_UNIT = /^(year|month|week|day|hour|minute|(milli|micro|nano)?second)s?$/i;

/** Bracketed comments nest. One that begins with a plus sign is a hint, and no comment. */
function matchComment(sql: string, start: number): [string] | null {
  if (!sql.startsWith('/*', start) || sql[start + 2] === '+') return null;
  const brackets = /\/\*(?!\+)|\*\//g;
  brackets.lastIndex = start;
  let depth = 0;
  for (let match = brackets.exec(sql); match; match = brackets.exec(sql)) {
    depth += match[0] === '/*' ? 1 : -1;
    if (depth === 0) return [sql.slice(start, brackets.lastIndex)];
  }
  return [sql.slice(start)];
}

function isClosed(comment: string): boolean {
  return matchComment(`${comment} `, 0)?.[0] === comment;
}

function lexeme(name: string, pattern: RegExp, category: TokenType): TokenType {
  return createToken({ name, pattern, categories: category, line_breaks: false });
}

const SPACE = createToken({
  name: 'space',
  pattern: /\s+|--(?:\\\n|[^\r\n])*/,
  group: Lexer.SKIPPED,
  line_breaks: false,
});
const COMMENT = createToken({
  name: 'bracketedComment',
  pattern: matchComment,
  group: 'comments',
  line_breaks: false,
});
const DOUBLE_QUOTED = lexeme('doubleQuoted', /"[^"\\]*(?:(?:\\[^]|"")[^"\\]*)*"/, TOKENS.string);
const QUOTED_NAME = lexeme('quotedName', /`[^`]*(?:``[^`]*)*`/, TOKENS.name);
const WORD = lexeme('word', /(?:\w|[^\s\0-\x7f])+/, TOKENS.name);

/** A whole `IDENTIFIER(…)`. No text matches it: `substitute` makes it from several tokens. */
export const COMPUTED_NAME = lexeme('computedName', Lexer.NA, TOKENS.name);

/** The commonest symbols, with which nothing else begins. */
function isPunctuation({ name }: TokenType): boolean {
  return name === ',' || name === '(' || name === ')';
}

/** In the order in which they are tried. Digits that run into letters, as in `1st`, are a word. */
const LEXEMES = [
  SPACE,
  ...SYMBOL_TOKENS.filter(isPunctuation),
  COMMENT,
  lexeme('singleQuoted', /'[^'\\]*(?:(?:\\[^]|'')[^'\\]*)*'/, TOKENS.string),
  DOUBLE_QUOTED,
  lexeme('rawString', /r'[^']*'|r"[^"]*"/i, TOKENS.string),
  QUOTED_NAME,
  lexeme('fraction', /(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?(?:bd|[fd])?(?!\w)/i, TOKENS.number),
  lexeme('digits', /\d+(?!\w)/, TOKENS.integer),
  lexeme('suffixed', /\d+(?:(?:e[+-]?\d+)?(?:bd|[fd])?|[lsy])(?!\w)/i, TOKENS.number),
  WORD,
  ...SYMBOL_TOKENS.filter((symbol) => !isPunctuation(symbol)),
  // No rule but SET accepts this, so the parser reports it like any other misplaced token.
  lexeme('unrecognized', /[^]/, TOKENS.anything),
];

export const VOCABULARY = [
  ...new Set([...LEXEMES, COMPUTED_NAME, ...Object.values(TOKENS)]),
].filter((type) => type !== TOKENS.end);

const KEYWORDS = new Map(KEYWORD_TOKENS.map((type) => [type.name, type]));

const lexer = new Lexer(VOCABULARY, {
  positionTracking: 'onlyOffset',
  // Analysing the patterns takes longer than it would save on a typical statement.
  safeMode: true,
  skipValidations: true,
});

/** The tokens of a text, whatever it holds: even an open quote or comment is not an error here. */
export function scan(sql: string): { tokens: IToken[]; openComment?: IToken } {
  const { tokens, groups } = lexer.tokenize(sql);
  const last = groups.comments.at(-1);
  return { tokens, openComment: last && !isClosed(last.image) ? last : undefined };
}

export function tokenize(sql: string, doubleQuotesName: boolean): IToken[] {
  const { tokens, openComment } = scan(sql);
  if (openComment) {
    const span = { sql, start: openComment.startOffset, end: openComment.startOffset + 2 };
    const message = 'This comment is never closed. Comments nest, so each /* needs its own */.';
    throw new SparkError('UNCLOSED_BRACKETED_COMMENT', message, { span });
  }
  for (const token of tokens) {
    if (token.tokenType === WORD) retype(token, typeOfWord(token.image));
    else if (token.tokenType === DOUBLE_QUOTED && doubleQuotesName) retype(token, QUOTED_NAME);
  }
  return tokens;
}

/** One look-up for each word is much faster than one pattern for each keyword. */
function typeOfWord(word: string): TokenType {
  return KEYWORDS.get(word.toUpperCase()) ?? (TIME_UNIT.test(word) ? TOKENS.timeUnit : WORD);
}

export function retype(token: IToken, type: TokenType): void {
  token.tokenType = type;
  token.tokenTypeIdx = type.tokenTypeIdx ?? token.tokenTypeIdx;
}

export function isQuotedName(token: IToken): boolean {
  return token.tokenType === QUOTED_NAME;
}

export function endOf(token: IToken): number {
  return token.endOffset ?? token.startOffset + token.image.length;
}
