import type { Span } from '../../errors/span.js';
import type { Term } from '../../syntax/expression.js';
import { BOOLEAN, VOID } from '../../types/data-type.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { rangeInterval, unitsInterval } from '../literals/interval.js';
import { numberLiteral } from '../literals/number.js';
import { stringValue } from '../literals/string.js';
import { typedLiteral } from '../literals/typed.js';
import { misplacedParameter, rejectParameter } from '../other-syntax.js';
import { positionOfMarker, suppliedString } from '../substitute.js';
import { invalidQuery, literal, stringLiteral } from '../terms.js';

/** One `value unit` or `value unit TO unit` of an interval. */
interface Quantity {
  readonly text: string;
  readonly isString: boolean;
  readonly start: string;
  readonly end?: string;
}

/** The units that can stand around TO. They have no plurals there. */
export const INTERVAL_FIELD = /^(year|month|day|hour|minute|second)$/i;

export const literalRules = {
  literal: ($) =>
    $.oneOf<Term>(
      () => number($),
      () => {
        const text = $.rule('text');
        return $.build((span) => stringLiteral(text, span));
      },
      { when: () => !$.sees(1, 'string'), parse: () => wordLiteral($) },
      () => {
        const type = $.token('name');
        const text = $.rule('text');
        return $.buildOr<Term>(literal(null, VOID), (span) =>
          typedLiteral(type.image, text, span, $.settings),
        );
      },
    ),

  /** Strings side by side are one string. */
  text($) {
    rejectParameter($);
    const tokens = [$.token('string'), ...$.repeated(() => $.token('string'))];
    rejectParameter($);
    return $.build(() =>
      tokens.map((token) => suppliedString(token) ?? stringValue(token.image, $.settings)).join(''),
    );
  },

  interval($) {
    $.expect('INTERVAL');
    const first = quantity($);
    const rest = $.repeated(
      () => quantity($),
      () => startsQuantity($, 0),
    );
    return $.buildOr<Term>(literal(null, VOID), (span) => intervalOf($, [first, ...rest], span));
  },

  parameter($) {
    const key = $.oneOf<string | number>(
      () => {
        $.expect(':');
        return $.rule('identifier');
      },
      () => {
        const marker = $.token('?');
        return $.build(() => positionOfMarker(marker));
      },
    );
    $.build((span) => {
      if ($.at('string')) throw misplacedParameter(span);
    });
    return $.build((span): Term => ({ kind: 'parameter', key, span }));
  },
} satisfies Partial<RuleDefinitions>;

export function atLiteral($: Grammar): boolean {
  if (!$.at('name') || $.sees(1, 'string')) return true;
  return $.sees(0, 'NULL', 'TRUE', 'FALSE') && !$.sees(1, '(');
}

/** Whether a value and its unit begin `ahead` places on. Without a unit, `interval` is a name. */
export function startsQuantity($: Grammar, ahead: number): boolean {
  const value = $.sees(ahead, '+', '-') ? ahead + 1 : ahead;
  return $.sees(value, 'number', 'string') && $.sees(value + 1, 'timeUnit');
}

export function integer($: Grammar): number {
  rejectParameter($);
  return Number($.token('integer').image);
}

/** The sign is part of the literal, so that -2147483648 is an INT. */
function number($: Grammar): Term {
  const sign = $.accept('-') ? '-' : '';
  const digits = $.token('number');
  return $.build((span) => ({ ...numberLiteral(sign + digits.image, span), span }));
}

function wordLiteral($: Grammar): Term {
  const word = $.either('NULL', 'TRUE', 'FALSE');
  return $.build((span) =>
    word === 'NULL' ? literal(null, VOID, span) : literal(word === 'TRUE', BOOLEAN, span),
  );
}

function quantity($: Grammar): Quantity {
  const sign = $.optional(() => $.either('+', '-'));
  const isString = $.at('string');
  $.build(() => {
    if (isString || /^[\d.]+$/.test($.peek().image)) return;
    throw $.syntaxError($.peek(), 'The number of an interval takes no exponent and no suffix.');
  });
  const value = $.oneOf(
    () => $.token('number').image,
    () => $.rule('text'),
  );
  const start = $.token('timeUnit');
  const end = $.clause(['TO'], () => $.token('timeUnit'));
  $.build(() => {
    const odd = end && [start, end].find(({ image }) => !INTERVAL_FIELD.test(image));
    if (odd) throw $.syntaxError(odd, 'TO goes between YEAR, MONTH, DAY, HOUR, MINUTE and SECOND.');
  });
  return $.build(() => ({
    text: sign === '-' ? `-${value}`.replace(/^--/, '') : value,
    isString,
    start: start.image.toLowerCase(),
    end: end?.image.toLowerCase(),
  }));
}

function intervalOf($: Grammar, quantities: readonly Quantity[], span: Span): Term {
  if (quantities.length > 1 && quantities.some(({ end }) => end)) {
    throw invalidQuery('An interval with TO can have only that one value.', span);
  }
  const [{ text, isString, start, end }] = quantities;
  if (end) {
    if (!isString) throw invalidQuery('The value of an interval with TO must be in quotes.', span);
    return rangeInterval({ text, start, end }, span, $.settings);
  }
  if (quantities.some((part) => /[a-z]/i.test(part.text))) {
    throw invalidQuery('Only a number can stand before the unit of an interval.', span);
  }
  const units = quantities.map((part) => `${part.text} ${part.start}`).join(' ');
  return unitsInterval(units, span, $.settings);
}
