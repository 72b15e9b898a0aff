/**
 * Puts values in the place of parameters and names in the place of `IDENTIFIER(…)`, so that every
 * rule which takes a string, a whole number or a name takes these too. It works on tokens: a value
 * is never read as SQL.
 */
import type { IToken, TokenType } from 'chevrotain';
import type { Span } from '../errors/span.js';
import { SparkError } from '../errors/spark-error.js';
import type { QualifiedName, Term } from '../syntax/expression.js';
import { COMPUTED_NAME, endOf, retype } from './lexer.js';
import { isA, TOKENS } from './tokens.js';

export interface ComputedName {
  readonly parts: QualifiedName;
  /** Whether strings alone spell it. Any other expression must give the whole of a name. */
  readonly isLiteral: boolean;
}

export interface Substitutions {
  readonly sql: string;
  readonly parameters?: ReadonlyMap<string | number, Term>;
  /** The name that the tokens inside `IDENTIFIER(…)` stand for. */
  readonly nameOf: (tokens: IToken[], span: Span) => QualifiedName;
}

/** After these, Spark reads `:a` as a path into a column. */
const TYPE_OF_LITERAL = /^(date|time|timestamp(_[ln]tz)?)$/i;

export function substitute(tokens: IToken[], values: Substitutions): IToken[] {
  return withComputedNames(withParameters(tokens, values), values);
}

/** The string of a token that stands for a parameter. */
export function suppliedString({ payload }: IToken): string | undefined {
  return typeof payload === 'string' ? payload : undefined;
}

/** How many `?` come before this one. */
export function positionOfMarker({ payload }: IToken): number {
  return payload as number;
}

export function computedNameOf({ tokenType, payload }: IToken): ComputedName | undefined {
  return tokenType === COMPUTED_NAME ? (payload as ComputedName) : undefined;
}

function withParameters(tokens: IToken[], { sql, parameters }: Substitutions): IToken[] {
  const result: IToken[] = [];
  let markers = 0;
  let named: IToken | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const isNamed = startsNamedParameter(tokens, at);
    if (!isNamed && (token.tokenType !== TOKENS['?'] || startsTryCast(tokens, at))) {
      result.push(token);
      continue;
    }
    if (isNamed) named ??= token;
    else token.payload = markers++;
    const last = isNamed ? tokens[at + 1] : token;
    const value = parameters?.get(isNamed ? last.image : positionOfMarker(token));
    const supplied = value && literalToken(value, merged(token, last, sql));
    result.push(supplied ?? token);
    if (supplied && isNamed) at++;
  }
  if (named && markers > 0 && !isSetting(tokens)) {
    const span = { sql, start: named.startOffset, end: endOf(named) };
    const message = 'A statement takes named parameters or ?, but not both.';
    throw new SparkError('INVALID_QUERY_MIXED_QUERY_PARAMETERS', message, { span });
  }
  return result;
}

/** The value of `SET key = …` is free text. */
function isSetting([first, second]: readonly IToken[]): boolean {
  return first.tokenType === TOKENS.SET && !/^(var|variable|catalog)$/i.test(second.image);
}

/** Databricks' `a?::INT`, as opposed to a cast of the parameter `?`. */
function startsTryCast(tokens: readonly IToken[], at: number): boolean {
  if (at === 0 || tokens.at(at + 1)?.image !== '::') return false;
  const before = tokens[at - 1];
  return isA(before, 'name')
    ? endOf(before) === tokens[at].startOffset
    : /[)\]'"\d]$/.test(before.image);
}

/** Tells `:a` from the colons of `v:a` and `STRUCT<a: INT>`. */
export function startsNamedParameter(tokens: readonly IToken[], at: number): boolean {
  if (tokens[at].tokenType !== TOKENS[':'] || at + 1 === tokens.length) return false;
  const [colon, name] = [tokens[at], tokens[at + 1]];
  if (!isA(name, 'name') || endOf(colon) < name.startOffset) return false;
  if (at === 0) return true;
  const before = tokens[at - 1];
  if (TYPE_OF_LITERAL.test(before.image)) return false;
  const endsValue = isA(before, 'name') || /^[)\]]$/.test(before.image);
  return !endsValue || endOf(before) < colon.startOffset;
}

/** A value of any other type stays a parameter, which can stand only as an expression. */
function literalToken(term: Term, token: IToken): IToken | undefined {
  if (term.kind !== 'literal') return undefined;
  const { value, type } = term;
  if (type.kind === 'string' && typeof value === 'string') {
    return typed({ ...token, payload: value }, TOKENS.string);
  }
  if (type.kind !== 'int' || typeof value !== 'number' || value < 0) return undefined;
  return typed({ ...token, image: String(value) }, TOKENS.integer);
}

function withComputedNames(tokens: IToken[], { sql, nameOf }: Substitutions): IToken[] {
  if (!tokens.some(isWordIdentifier) || (tokens.length > 1 && isSetting(tokens))) return tokens;
  const result: IToken[] = [];
  const open: number[] = [];
  for (const token of tokens) {
    if (token.tokenType === TOKENS['(']) open.push(result.length);
    const start = token.tokenType === TOKENS[')'] ? open.pop() : undefined;
    result.push(token);
    if (!start || !opensComputedName(result, start)) continue;
    const inside = result.slice(start + 1, -1);
    const whole = merged(result[start - 1], token, sql);
    const payload: ComputedName = {
      parts: nameOf(inside, { sql, start: whole.startOffset, end: endOf(whole) }),
      isLiteral: inside.every((each) => isA(each, 'string')),
    };
    result.splice(start - 1, Infinity, typed({ ...whole, payload }, COMPUTED_NAME));
  }
  return result;
}

/** The names of hints and of parameters cannot be computed. */
function opensComputedName(tokens: readonly IToken[], parenthesis: number): boolean {
  const before = parenthesis > 1 ? tokens[parenthesis - 2].image : '';
  return isWordIdentifier(tokens[parenthesis - 1]) && before !== '/*+' && before !== ':';
}

function isWordIdentifier({ image }: IToken): boolean {
  return image.length === 10 && image.toUpperCase() === 'IDENTIFIER';
}

function merged(first: IToken, last: IToken, sql: string): IToken {
  const endOffset = endOf(last);
  return { ...first, image: sql.slice(first.startOffset, endOffset), endOffset };
}

function typed(token: IToken, type: TokenType): IToken {
  retype(token, type);
  return token;
}
