import type { Span } from '../../errors/span.js';
import type { QualifiedName, Term } from '../../plan/syntax/expression.js';
import { setting } from '../../settings/settings.js';
import { atKeyword, atSubquery, atWords, startsQuery } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { isQuotedName } from '../lexer.js';
import { operator, stringLiteral } from '../terms.js';
import { atCall, specialCalls } from './calls.js';
import { atLiteral, startsQuantity } from './literals.js';

export const primaryRules = {
  postfixExpression($) {
    let term = $.rule('primaryExpression');
    $.repeated(() => (term = postfix($, term)));
    $.unsupported('collations', () => $.sees(1, 'name') && atWords($, /^collate (?!from )/i));
    $.unsupported('paths into VARIANT values', () => $.at(':') && $.sees(1, 'name', '['));
    return term;
  },

  primaryExpression: ($) =>
    $.oneOf<Term>(
      { when: () => atKeyword($, 'CASE'), parse: () => $.rule('caseExpression') },
      { when: () => startsQuantity($, 1), parse: () => $.rule('interval') },
      { when: () => atLiteral($), parse: () => $.rule('literal') },
      () => $.rule('parameter'),
      { when: () => atLambda($), parse: () => $.rule('lambda') },
      { when: () => $.sees(1, '(') && startsQuery($, 2), parse: () => exists($) },
      { when: () => atSubquery($), parse: () => subqueryTerm($, 'scalar') },
      () => parenthesizedOrRow($),
      ...specialCalls($),
      { when: () => atCall($), parse: () => $.rule('functionCall') },
      () => $.rule('reference'),
    ),

  /** A column, or the star of all columns or of those of one table. */
  reference($) {
    $.unsupported('regular expressions as column names', () => atColumnPattern($));
    return $.oneOf<Term>(
      () => star($, []),
      () => {
        const parts = $.rule('qualifiedName');
        const qualifiedStar = $.clause(['.'], () => star($, parts));
        return $.build((span) => qualifiedStar ?? { kind: 'name', parts, span });
      },
    );
  },

  caseExpression($) {
    $.expect('CASE');
    const subject = $.optional(
      () => $.rule('expression'),
      () => !$.at('WHEN'),
    );
    const branches = [branch($, subject), ...$.repeated(() => branch($, subject))];
    const otherwise = $.clause(['ELSE'], () => $.rule('expression'));
    $.expect('END');
    return $.build((span): Term => ({ kind: 'case', branches, otherwise, span }));
  },

  lambda($) {
    const isParenthesized = $.at('(');
    const parameters = $.oneOf(
      () => [$.rule('identifier')],
      () => $.rule('nameList'),
    );
    const arrow = $.token('->');
    $.build(() => {
      if (parameters.length > 1 || !isParenthesized) return;
      throw $.syntaxError(arrow, 'A single parameter takes no parentheses: write x -> ….');
    });
    const body = $.rule('expression');
    return $.build((span): Term => ({ kind: 'lambda', parameters, body, span }));
  },

  subquery: ($) => $.parenthesized(() => $.rule('query')),
} satisfies Partial<RuleDefinitions>;

function postfix($: Grammar, operand: Term): Term {
  return $.oneOf<Term>(
    () => {
      $.expect('[');
      const key = $.rule('valueExpression');
      $.expect(']');
      return $.build((span) => ({ kind: 'extract', operand, key, span }));
    },
    () => {
      $.expect('.');
      const field = $.rule('identifier');
      return $.build((span) => fieldOf(operand, field, span));
    },
    () => {
      $.expect('::');
      const type = $.rule('dataType');
      return $.build((span) => ({ kind: 'cast', operand, type, isTry: false, span }));
    },
  );
}

function fieldOf(operand: Term, field: string, span: Span): Term {
  if (operand.kind === 'name') return { kind: 'name', parts: [...operand.parts, field], span };
  return { kind: 'extract', operand, key: stringLiteral(field), span };
}

function atLambda($: Grammar): boolean {
  return $.sees($.at('(') ? $.beyondParentheses(0) : 1, '->');
}

function atColumnPattern($: Grammar): boolean {
  const token = $.peek($.sees(1, '.') ? 2 : 0);
  return (
    isQuotedName(token) &&
    /[^\w`]/.test(token.image) &&
    setting($.settings, 'spark.sql.parser.quotedRegexColumnNames')
  );
}

function exists($: Grammar): Term {
  $.expect('EXISTS');
  return subqueryTerm($, 'exists');
}

function subqueryTerm($: Grammar, mode: 'scalar' | 'exists'): Term {
  const query = $.rule('subquery');
  return $.build((span) => ({ kind: 'subquery', mode, query, operands: [], span }));
}

function parenthesizedOrRow($: Grammar): Term {
  const items = $.parenthesized(() => $.list(() => $.rule('namedExpression')));
  return $.build((span) => {
    if (items.length > 1) return operator('struct', items, span);
    if (items[0].kind === 'alias') throw $.syntaxError($.peek(-2), "Expected an operator or ')'.");
    return items[0];
  });
}

function star($: Grammar, qualifier: QualifiedName): Term {
  $.expect('*');
  const except = $.optional(
    () => {
      $.expect('EXCEPT');
      return $.parenthesized(() => $.list(() => $.rule('qualifiedName')));
    },
    () => $.sees(1, '(') && !startsQuery($, 2),
  );
  return $.build((span) => ({ kind: 'star', qualifier, except, span }));
}

function branch($: Grammar, subject: Term | undefined): { condition: Term; result: Term } {
  $.expect('WHEN');
  const test = $.rule('expression');
  $.expect('THEN');
  const condition = subject ? operator('=', [subject, test], test.span) : test;
  return { condition, result: $.rule('expression') };
}
