import { OPERATORS_PER_LEVEL } from '../../errors/limits.js';
import type { Span } from '../../errors/span.js';
import type { Term } from '../../syntax/expression.js';
import { atBareAlias, atKeyword, followsName } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { chain, negatedIf, operator } from '../terms.js';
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

/** The span takes in any parentheses around the term, which the term's own does not. */
interface Operand {
  readonly term: Term;
  readonly span: Span;
  /** In operators of this chain. */
  readonly depth: number;
}

export const operatorRules = {
  namedExpression($) {
    const operand = $.rule('expression');
    const names = $.optional(
      () => {
        // With no name after it, AS is itself the alias.
        $.optional(
          () => $.expect('AS'),
          () => $.sees(1, 'name', '('),
        );
        return $.oneOf(
          () => [$.rule('declaredName')],
          () => $.rule('nameList'),
        );
      },
      () => $.at('AS') || $.at('(', 'name') || atBareAlias($),
    );
    return $.build((span): Term => {
      if (!names) return operand;
      const alias = { kind: 'alias', operand, names, span } as const;
      return $.sees(-1, ')') ? { ...alias, isList: true } : alias;
    });
  },

  expression: ($) => logicalChain($, 'OR', 'conjunction'),

  conjunction: ($) => logicalChain($, 'AND', 'negation'),

  negation($) {
    const negations = $.repeated(
      () => ({ start: $.peek().startOffset, word: $.either('NOT', '!') }),
      () => atKeyword($, 'NOT', '!'),
    );
    $.checkLevels(negations.length);
    const { startOffset } = $.peek();
    const value = $.rule('valueExpression');
    const predicate = $.optional(
      () => $.rule('predicate'),
      () => atPredicate($),
    );
    return $.build((span) =>
      negations.reduceRight(
        (term, { start }) => operator('not', [term], { ...span, start }),
        predicate?.(value, { ...span, start: startOffset }) ?? value,
      ),
    );
  },

  /** One flat rule for all levels of precedence keeps the call stack shallow. */
  valueExpression($) {
    const first = operandOf($);
    const rest = $.repeated(
      () => ({ symbol: $.rule('binaryOperator'), operand: operandOf($) }),
      () => !$.at('DIV') || atKeyword($, 'DIV'),
    );
    return $.build(() => {
      const { term, depth } = applyPrecedence(first, rest);
      $.checkLevels(depth / OPERATORS_PER_LEVEL);
      return term;
    });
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
      () => ({ start: $.peek().startOffset, sign: $.either('-', '+', '~') }),
      () => !$.at('-', 'number'),
    );
    $.checkLevels(signs.length);
    const operand = $.rule('postfixExpression');
    return $.build((span) =>
      signs.reduceRight(
        (term, { sign, start }) => operator(PREFIX_FUNCTIONS[sign], [term], { ...span, start }),
        operand,
      ),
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

function operandOf($: Grammar): Operand {
  const start = $.peek().startOffset;
  const term = $.rule('unaryExpression');
  return $.build((span) => ({ term, span: { ...span, start }, depth: 0 }));
}

function applyPrecedence(
  first: Operand,
  rest: readonly { symbol: string; operand: Operand }[],
): Operand {
  const levelOf = (position: number): number => LEVELS.get(rest.at(position)?.symbol ?? '') ?? -1;
  let next = 0;
  function climb(start: Operand, loosest: number): Operand {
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

function binary(symbol: string, left: Operand, right: Operand): Operand {
  const span = { ...left.span, end: right.span.end };
  const call = operator(FUNCTIONS[symbol] ?? symbol, [left.term, right.term], span);
  const depth = Math.max(left.depth, right.depth) + 1;
  return { term: negatedIf(symbol === '<>' || symbol === '!=', call), span, depth };
}
