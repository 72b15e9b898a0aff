import type { Term } from '../../plan/syntax/expression.js';
import { atBareAlias, atKeyword, followsName } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { chain, negatedIf, operator, spanning } from '../terms.js';
import { atPredicate } from './predicates.js';

/** From the loosest to the tightest. All associate to the left. */
export const PRECEDENCE = [
  ['=', '==', '<=>', '<>', '!=', '<', '<=', '!>', '>', '>=', '!<'],
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>', '>>>'],
  ['+', '-', '||'],
  ['*', '/', '%', 'DIV'],
] as const;

const LEVELS = new Map<string, number>(
  PRECEDENCE.flatMap((symbols, level) => symbols.map((symbol) => [symbol, level] as const)),
);

/** The operators that call a function of another name. */
const FUNCTIONS: Readonly<Record<string, string>> = {
  '==': '=',
  '<>': '=',
  '!=': '=',
  '!>': '<=',
  '!<': '>=',
  '||': 'concat',
  DIV: 'div',
};

const PREFIX_FUNCTIONS = { '-': 'unary_minus', '+': 'positive', '~': '~' };

export const operatorRules = {
  namedExpression($) {
    const operand = $.rule('expression');
    const names = $.optional(
      () => {
        $.accept('AS');
        return $.oneOf(
          () => [$.rule('declaredName')],
          () => $.rule('nameList'),
        );
      },
      () => $.at('AS') || $.at('(', 'name') || atBareAlias($),
    );
    return $.build((span): Term => (names ? { kind: 'alias', operand, names, span } : operand));
  },

  expression: ($) => logicalChain($, 'OR', 'conjunction'),

  conjunction: ($) => logicalChain($, 'AND', 'negation'),

  negation($) {
    const negations = $.repeated(
      () => $.either('NOT', '!'),
      () => atKeyword($, 'NOT', '!'),
    );
    const value = $.rule('valueExpression');
    const predicate = $.optional(
      () => $.rule('predicate'),
      () => atPredicate($),
    );
    return $.build((span) =>
      negations.reduce((term) => operator('not', [term], span), predicate?.(value) ?? value),
    );
  },

  /** One flat rule for all levels of precedence keeps the call stack shallow. */
  valueExpression($) {
    const first = $.rule('unaryExpression');
    const rest = $.repeated(
      () => ({ symbol: $.rule('binaryOperator'), operand: $.rule('unaryExpression') }),
      () => !$.at('DIV') || atKeyword($, 'DIV'),
    );
    return $.build(() => applyPrecedence(first, rest));
  },

  binaryOperator: ($) =>
    $.oneOf<string>(
      () => $.either('=', '==', '<=>', '<>', '!=', '<', '<=', '!>', '>=', '!<'),
      () => $.either('+', '-', '*', '/', '%', 'DIV', '||', '|', '^', '&', '<<'),
      () => {
        $.expect('>');
        const adjoining = () =>
          $.optional(
            () => $.token('>').image,
            () => $.peek().startOffset === $.consumedTo,
          );
        const more = [adjoining(), adjoining()];
        return $.build(() => `>${more.join('')}`);
      },
    ),

  unaryExpression($) {
    const signs = $.repeated(
      () => $.either('-', '+', '~'),
      () => !$.at('-', 'number'),
    );
    const operand = $.rule('postfixExpression');
    return $.build((span) =>
      signs.reduceRight((term, sign) => operator(PREFIX_FUNCTIONS[sign], [term], span), operand),
    );
  },
} satisfies Partial<RuleDefinitions>;

function logicalChain($: Grammar, word: 'AND' | 'OR', operand: 'conjunction' | 'negation'): Term {
  const first = $.rule(operand);
  const rest = $.repeated(
    () => {
      $.expect(word);
      return $.rule(operand);
    },
    () => !followsName($, 1),
  );
  return $.build((span) => chain(word === 'AND' ? 'and' : 'or', [first, ...rest], span));
}

function applyPrecedence(first: Term, rest: readonly { symbol: string; operand: Term }[]): Term {
  const levelOf = (position: number): number => LEVELS.get(rest.at(position)?.symbol ?? '') ?? -1;
  let next = 0;
  function climb(start: Term, loosest: number): Term {
    let left = start;
    while (levelOf(next) >= loosest) {
      const level = levelOf(next);
      const { symbol, operand } = rest[next++];
      left = binary(symbol, left, climb(operand, level + 1));
    }
    return left;
  }
  return climb(first, 0);
}

function binary(symbol: string, left: Term, right: Term): Term {
  const call = operator(FUNCTIONS[symbol] ?? symbol, [left, right], spanning(left, right));
  return negatedIf(symbol === '<>' || symbol === '!=', call);
}
