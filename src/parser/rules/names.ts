import type { IToken } from 'chevrotain';
import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import { atBareAlias } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { isQuotedName } from '../lexer.js';
import { isReserved, isReservedFunction } from '../reserved.js';
import { type ComputedName, computedNameOf } from '../substitute.js';

export const nameRules = {
  identifier($) {
    const token = $.token('name');
    return $.build(() => nameOf($, token));
  },

  /** A name where no arithmetic can follow, so that `my-table` is a mistake worth explaining. */
  declaredName($) {
    const name = $.rule('identifier');
    return $.build((span) => {
      if ($.at('-', 'name')) throw needsQuotes(`${name}-${$.peek(1).image}`, span);
      return name;
    });
  },

  nameList: ($) => $.parenthesized(() => $.list(() => $.rule('declaredName'))),

  qualifiedName: ($) => dotted($, 'identifier'),

  objectName: ($) => dotted($, 'declaredName'),
} satisfies Partial<RuleDefinitions>;

/** `[AS] name`, if it is there. */
export function optionalAlias($: Grammar): string | undefined {
  return $.optional(
    () => {
      $.accept('AS');
      return $.rule('declaredName');
    },
    () => $.at('AS') || atBareAlias($),
  );
}

function dotted($: Grammar, part: 'identifier' | 'declaredName'): string[] {
  const parts = (isWhole: boolean): readonly string[] => {
    const computed = computedNameOf($.peek());
    if (!computed || !(computed.isLiteral || isWhole)) return [$.rule(part)];
    $.token('name');
    return computed.parts;
  };
  const first = parts(!$.sees(1, '.'));
  const rest = $.repeated(
    () => {
      $.expect('.');
      return parts(false);
    },
    () => $.sees(1, 'name'),
  );
  return rest.length === 0 ? [...first] : [first, ...rest].flat();
}

function onlyPart($: Grammar, token: IToken, { parts, isLiteral }: ComputedName): string {
  if (!isLiteral) throw $.syntaxError(token, 'Here IDENTIFIER takes only strings and parameters.');
  if (parts.length === 1) return parts[0];
  const message = `This name takes one part, not ${parts.length}. Put it in backticks.`;
  throw new SparkError('IDENTIFIER_TOO_MANY_NAME_PARTS', message, { span: $.spanOf(token) });
}

function nameOf($: Grammar, token: IToken): string {
  const { image } = token;
  const computed = computedNameOf(token);
  if (computed) return onlyPart($, token, computed);
  if (isQuotedName(token)) return image.slice(1, -1).replaceAll(image[0].repeat(2), image[0]);
  if (/\W/.test(image)) throw needsQuotes(image, $.spanOf(token));
  if (isReserved(token, $.settings) && !isReservedFunction(token)) {
    throw $.syntaxError(token, 'This word is reserved. To use it as a name, put it in backticks.');
  }
  return image;
}

function needsQuotes(name: string, span: Span): SparkError {
  const message = `A name with more than ASCII letters, digits and _ needs backticks: \`${name}\`.`;
  return new SparkError('INVALID_IDENTIFIER', message, { span });
}
