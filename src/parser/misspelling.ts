/**
 * Every keyword is also a name, so `SELECT a FORM t` is right up to `t`: `FORM` is an alias. This
 * finds the word that was meant as a keyword, by trying the statement with that keyword in its place.
 */
import type { IToken, TokenType } from 'chevrotain';
import { distance } from 'fastest-levenshtein';
import { SparkError } from '../errors/spark-error.js';
import { endOf, retype } from './lexer.js';
import { KEYWORD_TOKENS, TOKENS } from './tokens.js';

/** How far a misspelt word may be from the token at which parsing stopped. */
const TOKENS_BEFORE = 3;
const TOKENS_AFTER = 1;
/** Where the statement has a second mistake, a repair must get this much further. */
const LEAST_GAIN = 3;
const LEAST_LENGTH = 3;
/** Each try parses the whole statement. */
const MOST_TOKENS = 20_000;

/** Gives an error about the misspelt word if there is one, and otherwise `error` itself. */
export function blamingMisspelling(
  error: unknown,
  tokens: readonly IToken[],
  parse: (tokens: IToken[]) => unknown,
): unknown {
  if (!isSyntaxError(error) || !error.span || tokens.length > MOST_TOKENS) return error;
  const stop = stopOf(error, tokens);
  let best: { token: IToken; keyword: string; reach: number } | undefined;
  for (let at = Math.max(0, stop - TOKENS_BEFORE); at <= stop + TOKENS_AFTER; at++) {
    const token = tokens.at(at);
    if (!token || tokens[at - 1]?.image === '.') continue;
    for (const keyword of keywordsLike(token)) {
      const repaired = { ...token, image: keyword.name };
      retype(repaired, keyword);
      const reach = reachOf(tokens.with(at, repaired), parse);
      const isBetter = best ? reach > best.reach : reach >= stop + LEAST_GAIN;
      if (isBetter) best = { token, keyword: keyword.name, reach };
    }
  }
  if (!best) return error;
  const { token, keyword } = best;
  const span = { sql: error.span.sql, start: token.startOffset, end: endOf(token) };
  const message = `Syntax error at '${span.sql.slice(span.start, span.end)}'. Did you mean ${keyword}?`;
  return new SparkError('PARSE_SYNTAX_ERROR', message, { span });
}

function isSyntaxError(error: unknown): error is SparkError {
  return error instanceof SparkError && error.condition === 'PARSE_SYNTAX_ERROR';
}

function stopOf({ span }: SparkError, tokens: readonly IToken[]): number {
  const at = tokens.findIndex(({ startOffset }) => startOffset >= (span?.start ?? 0));
  return at < 0 ? tokens.length : at;
}

/** The position of the token at which parsing stops. */
function reachOf(tokens: IToken[], parse: (tokens: IToken[]) => unknown): number {
  try {
    parse(tokens);
    return Infinity;
  } catch (error) {
    return isSyntaxError(error) ? stopOf(error, tokens) : 0;
  }
}

/** Those that are a slip of the fingers away, the nearest first. */
function keywordsLike({ image }: IToken): TokenType[] {
  const word = image.toUpperCase();
  if (word.length < LEAST_LENGTH || !/^[A-Z]+$/.test(word) || Object.hasOwn(TOKENS, word))
    return [];
  const lettersOf = (text: string) => [...text].sort().join('');
  const slipsTo = ({ name }: TokenType) => {
    const edits = distance(word, name);
    return edits === 2 && lettersOf(word) === lettersOf(name) ? 1 : edits;
  };
  const most = word.length > 6 ? 2 : 1;
  const near = KEYWORD_TOKENS.filter(
    (type) => type.name.length >= LEAST_LENGTH && slipsTo(type) <= most,
  );
  return near.sort((a, b) => slipsTo(a) - slipsTo(b));
}
