import type { Span } from '../../errors/span.js';
import type { Term } from '../../syntax/expression.js';
import { BOOLEAN, VOID } from '../../types/data-type.js';
import { rangeInterval, unitsInterval } from '../literals/interval.js';
import { numberLiteral } from '../literals/number.js';
import { stringValue } from '../literals/string.js';
import { typedLiteral } from '../literals/typed.js';
import { misplacedParameter, rejectParameter } from '../other-syntax.js';
import type { SqlParser } from '../parser.js';
import { positionOfMarker, suppliedString } from '../substitute.js';
import { invalidQuery, literalTerm, stringLiteral } from '../terms.js';
import { TOKENS } from '../tokens.js';

/** One `value unit` or `value unit TO unit` of an interval. */
export interface IntervalQuantity {
  readonly text: string;
  readonly isString: boolean;
  readonly start: string;
  readonly end?: string;
}

/** The units that can stand around TO. They have no plurals there. */
export const INTERVAL_FIELD = /^(year|month|day|hour|minute|second)$/i;

/** Stands in for a literal whose error is postponed. */
const INVALID = literalTerm(null, VOID);

export function literalRule(this: SqlParser): Term {
  const start = this.LA(1);
  return this.OR<Term>([
    {
      ALT: () => {
        // The sign is part of the literal, so that -2147483648 is an INT.
        const sign = this.OPTION(() => this.CONSUME(TOKENS['-'])) ? '-' : '';
        const digits = this.CONSUME(TOKENS.number);
        const span = this.spanFrom(start);
        return this.ACTION(() => ({ ...numberLiteral(sign + digits.image, span), span }));
      },
    },
    {
      ALT: () => {
        const text = this.SUBRULE(this.text);
        return stringLiteral(text, this.spanFrom(start));
      },
    },
    {
      GATE: () => !this.sees(1, 'string'),
      ALT: () => {
        const word = this.OR2(this.anyOf('NULL', 'TRUE', 'FALSE'));
        const span = this.spanFrom(start);
        return word === 'NULL'
          ? literalTerm(null, VOID, span)
          : literalTerm(word === 'TRUE', BOOLEAN, span);
      },
    },
    {
      ALT: () => {
        const type = this.CONSUME(TOKENS.name).image;
        const text = this.SUBRULE2(this.text);
        const span = this.spanFrom(start);
        return (
          this.postponingErrors(() => typedLiteral(type, text, span, this.settings)) ?? INVALID
        );
      },
    },
  ]);
}

/** Strings side by side are one string. */
export function textRule(this: SqlParser): string {
  rejectParameter(this);
  let text = '';
  this.AT_LEAST_ONE(() => {
    const token = this.CONSUME(TOKENS.string);
    this.ACTION(() => (text += suppliedString(token) ?? stringValue(token.image, this.settings)));
  });
  rejectParameter(this);
  return text;
}

export function wholeNumberRule(this: SqlParser): number {
  rejectParameter(this);
  return Number(this.CONSUME(TOKENS.integer).image);
}

export function intervalRule(this: SqlParser): Term {
  const start = this.CONSUME(TOKENS.INTERVAL);
  const quantities = [this.SUBRULE(this.quantity)];
  this.MANY({
    GATE: () => startsQuantity(this, 0),
    DEF: () => quantities.push(this.SUBRULE2(this.quantity)),
  });
  return this.postponingErrors(() => intervalOf(this, quantities, this.spanFrom(start))) ?? INVALID;
}

export function quantityRule(this: SqlParser): IntervalQuantity {
  const sign = this.OPTION(() => this.OR(this.anyOf('+', '-')));
  const isString = this.at('string');
  this.ACTION(() => {
    if (isString || /^[\d.]+$/.test(this.peek().image)) return;
    throw this.syntaxError(
      this.peek(),
      'The number of an interval takes no exponent and no suffix.',
    );
  });
  const value = this.OR2<string>([
    { ALT: () => this.CONSUME(TOKENS.number).image },
    { ALT: () => this.SUBRULE(this.text) },
  ]);
  const start = this.CONSUME(TOKENS.timeUnit);
  const end = this.OPTION2(() => {
    this.CONSUME(TOKENS.TO);
    return this.CONSUME2(TOKENS.timeUnit);
  });
  return this.ACTION(() => {
    const odd = end && [start, end].find(({ image }) => !INTERVAL_FIELD.test(image));
    if (odd)
      throw this.syntaxError(odd, 'TO goes between YEAR, MONTH, DAY, HOUR, MINUTE and SECOND.');
    return {
      text: sign === '-' ? `-${value}`.replace(/^--/, '') : value,
      isString,
      start: start.image.toLowerCase(),
      end: end?.image.toLowerCase(),
    };
  });
}

export function parameterRule(this: SqlParser): Term {
  const start = this.LA(1);
  const key = this.OR<string | number>([
    {
      ALT: () => {
        this.CONSUME(TOKENS[':']);
        return this.SUBRULE(this.identifier);
      },
    },
    { ALT: () => positionOfMarker(this.CONSUME(TOKENS['?'])) },
  ]);
  const span = this.spanFrom(start);
  if (this.at('string')) throw misplacedParameter(span);
  return { kind: 'parameter', key, span };
}

export function atLiteral(parser: SqlParser): boolean {
  if (!parser.at('name') || parser.sees(1, 'string')) return true;
  return parser.sees(0, 'NULL', 'TRUE', 'FALSE') && !parser.sees(1, '(');
}

/** Whether a value and its unit begin `ahead` places on. Without a unit, `interval` is a name. */
export function startsQuantity(parser: SqlParser, ahead: number): boolean {
  const value = parser.sees(ahead, '+', '-') ? ahead + 1 : ahead;
  return parser.sees(value, 'number', 'string') && parser.sees(value + 1, 'timeUnit');
}

function intervalOf(parser: SqlParser, quantities: readonly IntervalQuantity[], span: Span): Term {
  if (quantities.length > 1 && quantities.some(({ end }) => end)) {
    throw invalidQuery('An interval with TO can have only that one value.', span);
  }
  const [{ text, isString, start, end }] = quantities;
  if (end) {
    if (!isString) throw invalidQuery('The value of an interval with TO must be in quotes.', span);
    return rangeInterval({ text, start, end }, span, parser.settings);
  }
  if (quantities.some((part) => /[a-z]/i.test(part.text))) {
    throw invalidQuery('Only a number can stand before the unit of an interval.', span);
  }
  const units = quantities.map((part) => `${part.text} ${part.start}`).join(' ');
  return unitsInterval(units, span, parser.settings);
}
