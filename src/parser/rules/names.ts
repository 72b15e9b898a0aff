import type { IToken } from 'chevrotain';
import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type { QualifiedName } from '../../syntax/expression.js';
import { isQuotedName } from '../lexer.js';
import type { SqlParser } from '../parser.js';
import { isReserved, isReservedFunction } from '../reserved.js';
import { type ComputedName, computedNameOf } from '../substitute.js';
import { TOKENS } from '../tokens.js';

type NameReader = (parser: SqlParser, token: IToken) => string;

export function identifierRule(this: SqlParser): string {
  const token = this.CONSUME(TOKENS.name);
  return this.ACTION(() => nameOf(this, token));
}

/** A name where no arithmetic can follow, so that `my-table` is a mistake worth explaining. */
export function declaredNameRule(this: SqlParser): string {
  const token = this.CONSUME(TOKENS.name);
  return this.ACTION(() => declaredNameOf(this, token));
}

export function aliasRule(this: SqlParser): string {
  this.OPTION(() => this.CONSUME(TOKENS.AS));
  return this.SUBRULE(this.declaredName);
}

export function nameListRule(this: SqlParser): string[] {
  const names: string[] = [];
  this.CONSUME(TOKENS['(']);
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => names.push(this.SUBRULE(this.declaredName)),
  });
  this.CONSUME(TOKENS[')']);
  return names;
}

export function qualifiedNameRule(this: SqlParser, read: NameReader = nameOf): QualifiedName {
  const parts: string[] = [];
  const add = (token: IToken, isWhole: boolean) => {
    const computed = computedNameOf(token);
    if (computed && (computed.isLiteral || isWhole)) parts.push(...computed.parts);
    else parts.push(read(this, token));
  };
  const first = this.CONSUME(TOKENS.name);
  this.ACTION(() => add(first, !this.at('.')));
  this.MANY({
    GATE: () => this.sees(1, 'name'),
    DEF: () => {
      this.CONSUME(TOKENS['.']);
      const next = this.CONSUME2(TOKENS.name);
      this.ACTION(() => add(next, false));
    },
  });
  return parts;
}

/** A qualified name whose parts are declared names. */
export function objectNameRule(this: SqlParser): QualifiedName {
  return this.SUBRULE(this.qualifiedName, { ARGS: [declaredNameOf] });
}

function declaredNameOf(parser: SqlParser, token: IToken): string {
  const name = nameOf(parser, token);
  if (!parser.at('-', 'name')) return name;
  throw needsQuotes(`${name}-${parser.peek(1).image}`, parser.spanOf(token));
}

function nameOf(parser: SqlParser, token: IToken): string {
  const { image } = token;
  const computed = computedNameOf(token);
  if (computed) return onlyPart(parser, token, computed);
  if (isQuotedName(token)) return image.slice(1, -1).replaceAll(image[0].repeat(2), image[0]);
  if (/\W/.test(image)) throw needsQuotes(image, parser.spanOf(token));
  if (isReserved(token, parser.settings) && !isReservedFunction(token)) {
    throw parser.syntaxError(
      token,
      'This word is reserved. To use it as a name, put it in backticks.',
    );
  }
  return image;
}

function onlyPart(parser: SqlParser, token: IToken, { parts, isLiteral }: ComputedName): string {
  if (!isLiteral)
    throw parser.syntaxError(token, 'Here IDENTIFIER takes only strings and parameters.');
  if (parts.length === 1) return parts[0];
  const message = `This name takes one part, not ${parts.length}. Put it in backticks.`;
  throw new SparkError('IDENTIFIER_TOO_MANY_NAME_PARTS', message, { span: parser.spanOf(token) });
}

function needsQuotes(name: string, span: Span): SparkError {
  const message = `A name with more than ASCII letters, digits and _ needs backticks: \`${name}\`.`;
  return new SparkError('INVALID_IDENTIFIER', message, { span });
}
