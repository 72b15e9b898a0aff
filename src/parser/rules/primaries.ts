import type { Span } from '../../errors/span.js';
import type { QualifiedName, Term } from '../../syntax/expression.js';
import { setting } from '../../settings/settings.js';
import { atKeyword, atSubquery, atWords, startsQuery } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { isQuotedName } from '../lexer.js';
import { computedNameOf } from '../substitute.js';
import { operator, stringLiteral } from '../terms.js';
import { atCall, specialCalls } from './calls.js';
import { atLiteral, startsQuantity } from './literals.js';

interface PathStep {
  readonly text: string;
  readonly field?: string;
}

export const primaryRules = {
  postfixExpression($) {
    const isComputed = computedNameOf($.peek()) !== undefined;
    let term = $.rule('primaryExpression');
    $.checkLevels($.repeated(() => (term = postfix($, term, isComputed))).length);
    $.unsupported('collations', () => $.sees(1, 'name') && atWords($, /^collate (?!from )/i));
    return term;
  },

  primaryExpression: ($) =>
    $.oneOf<Term>(
      { when: () => atCase($), parse: () => $.rule('caseExpression') },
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
    return $.oneOf<Term>(
      () => star($, []),
      { when: () => computedNameOf($.peek()) !== undefined, parse: () => computedColumn($) },
      () => {
        const parts = $.rule('qualifiedName');
        const qualifiedStar = $.clause(['.'], () => star($, parts));
        return $.build((span) => qualifiedStar ?? columnOrPattern($, parts, span));
      },
    );
  },

  /** What follows the colon of `v:items[0]['unit price']`. */
  variantPath($) {
    const first = $.oneOf<PathStep>(
      () => pathField($),
      () => pathSubscript($),
    );
    const rest = $.repeated(
      () =>
        $.oneOf<PathStep>(
          () => {
            $.expect('.');
            return pathField($);
          },
          () => pathSubscript($),
        ),
      () => !$.at('[') || ($.sees(1, 'integer', 'string') && $.sees(2, ']')),
    );
    return $.build(() => {
      const steps = [first, ...rest];
      const path = `$${steps.map(({ text }) => text).join('')}`;
      return { path, field: steps.findLast(({ field }) => field !== undefined)?.field };
    });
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

function postfix($: Grammar, operand: Term, isComputed: boolean): Term {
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
      return $.build((span) => fieldOf(operand, field, isComputed, span));
    },
    () => {
      $.expect(':');
      const path = $.rule('variantPath');
      return $.build((span) => ({ kind: 'variantPath', operand, ...path, span }));
    },
    () => {
      $.expect('::');
      const type = $.rule('dataType');
      return $.build((span) => ({ kind: 'cast', operand, type, isTry: false, span }));
    },
  );
}

/** The `t` of `IDENTIFIER('t').a` is a column, and never a table. */
function fieldOf(operand: Term, field: string, isComputed: boolean, span: Span): Term {
  if (operand.kind === 'name' && !isComputed)
    return { kind: 'name', parts: [...operand.parts, field], span };
  return { kind: 'extract', operand, key: stringLiteral(field), span };
}

function atLambda($: Grammar): boolean {
  return $.sees($.at('(') ? $.beyondParentheses(0) : 1, '->');
}

/** In `case + 1` the word is a column, unless a WHEN follows. */
function atCase($: Grammar): boolean {
  if (!atKeyword($, 'CASE')) return false;
  let ahead = 1;
  while (!$.sees(ahead, 'WHEN', 'THEN', ',', ')', ';', 'end')) {
    ahead = $.sees(ahead, '(') ? $.beyondParentheses(ahead) : ahead + 1;
  }
  return $.sees(ahead, 'WHEN');
}

function computedColumn($: Grammar): Term {
  const token = $.token('name');
  return $.build((span) => ({ kind: 'name', parts: computedNameOf(token)?.parts ?? [], span }));
}

/** Where a setting asks for it, a quoted name in a select list is a regular expression. */
function columnOrPattern($: Grammar, parts: QualifiedName, span: Span): Term {
  const pattern = parts[parts.length - 1];
  const isPattern =
    isQuotedName($.peek(-1)) &&
    parts.length <= 2 &&
    setting($.settings, 'spark.sql.parser.quotedRegexColumnNames') &&
    /[^\p{L}\p{Nd}_]/u.test(pattern) &&
    $.isInside('namedExpression');
  return isPattern
    ? { kind: 'star', qualifier: parts.slice(0, -1), pattern, span }
    : { kind: 'name', parts, span };
}

/** Backticks let a field hold any character, but a dot in them still separates two fields. */
function pathField($: Grammar): PathStep {
  const name = $.rule('identifier');
  return $.build(() => ({ text: `.${name}`, field: name.split('.').at(-1) }));
}

function pathSubscript($: Grammar): PathStep {
  $.expect('[');
  const step = $.oneOf<PathStep>(
    () => ({ text: `[${$.token('integer').image}]` }),
    () => {
      const field = $.rule('text');
      return $.build(() => ({
        text: field.includes("'") ? `["${field}"]` : `['${field}']`,
        field,
      }));
    },
  );
  $.expect(']');
  return step;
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
