import { SparkError } from '../../errors/spark-error.js';
import type { Term } from '../../syntax/expression.js';
import { setting } from '../../settings/settings.js';
import { BOOLEAN } from '../../types/data-type.js';
import { atKeyword, atSubquery } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { seesParameter } from '../other-syntax.js';
import {
  chain,
  invalidQuery,
  literal,
  negatedIf,
  operator,
  rowValues,
  stringLiteral,
} from '../terms.js';
import type { Test } from './results.js';

const TEST_WORDS = ['BETWEEN', 'IN', 'LIKE', 'ILIKE', 'RLIKE', 'REGEXP'] as const;

export const predicateRules = {
  predicate($) {
    const { negated, test } = $.oneOf(
      () => {
        $.expect('IS');
        return { negated: optionalNot($), test: $.rule('truthTest') };
      },
      () => ({
        negated: optionalNot($),
        test: $.oneOf(
          () => $.rule('betweenTest'),
          () => $.rule('inTest'),
          () => $.rule('likeTest'),
          () => regularExpression($),
        ),
      }),
    );
    return (operand, span) => test(operand, negated, span);
  },

  truthTest($) {
    return $.oneOf<Test>(
      () => {
        const isNull = $.either('NULL', 'UNKNOWN') === 'NULL';
        return (operand, negated, span) => {
          // Spark asks for a BOOLEAN only when the type is known as it parses.
          const isChecked = !isNull && operand.kind === 'literal';
          const [positive, negative] = isChecked
            ? ['is_unknown', 'is_not_unknown']
            : ['isnull', 'isnotnull'];
          return operator(negated ? negative : positive, [operand], span);
        };
      },
      () => callTest('<=>', [literal($.either('TRUE', 'FALSE') === 'TRUE', BOOLEAN)]),
      () => {
        $.expect('DISTINCT', 'FROM');
        const isSame = callTest('<=>', [$.rule('valueExpression')]);
        return (operand, negated, span) => isSame(operand, !negated, span);
      },
    );
  },

  betweenTest($) {
    $.expect('BETWEEN');
    const low = $.rule('valueExpression');
    $.expect('AND');
    return callTest('between', [low, $.rule('valueExpression')]);
  },

  inTest($) {
    $.expect('IN');
    // `IN ((SELECT …))` is a list that holds one scalar subquery.
    const isDoubled = (): boolean => $.sees(1, '(') && $.sees($.beyondParentheses(1), ')');
    return $.oneOf<Test>(
      {
        when: () => atSubquery($) && !isDoubled(),
        parse() {
          const query = $.rule('subquery');
          return (operand, negated, span) =>
            negatedIf(negated, {
              kind: 'subquery',
              mode: 'in',
              query,
              operands: rowValues(operand),
              span,
            });
        },
      },
      () => callTest('in', expressionList($)),
    );
  },

  likeTest($) {
    const name = $.either('LIKE', 'ILIKE') === 'LIKE' ? 'like' : 'ilike';
    return $.oneOf<Test>(
      { when: () => $.sees(1, '('), parse: () => quantifiedLike($, name) },
      () => {
        const pattern = $.rule('valueExpression');
        const escape = $.optional(
          () => escapeCharacter($),
          () => $.sees(1, 'string') || seesParameter($, 1),
        );
        return callTest(name, escape ? [pattern, escape] : [pattern]);
      },
    );
  },
} satisfies Partial<RuleDefinitions>;

export function atPredicate($: Grammar): boolean {
  return $.sees(0, 'NOT', '!') ? $.sees(1, ...TEST_WORDS) : atKeyword($, 'IS', ...TEST_WORDS);
}

function optionalNot($: Grammar): boolean {
  const word = $.optional(() => $.either('NOT', '!'));
  return $.build((span) => {
    if (word === '!' && !setting($.settings, 'spark.sql.legacy.bangEqualsNot')) {
      const message = 'Write NOT here: ! stands for it only before an expression.';
      throw new SparkError('SYNTAX_DISCONTINUED.BANG_EQUALS_NOT', message, { span });
    }
    return word !== undefined;
  });
}

function callTest(name: string, others: readonly Term[]): Test {
  return (operand, negated, span) => negatedIf(negated, operator(name, [operand, ...others], span));
}

function quantifiedLike($: Grammar, name: string): Test {
  const connective = $.either('ALL', 'ANY', 'SOME') === 'ALL' ? 'and' : 'or';
  const patterns = $.parenthesized(() => $.optional(() => $.list(() => $.rule('expression'))));
  return (operand, negated, span) => {
    if (!patterns) throw invalidQuery('The list needs at least one pattern.', span);
    const matches = patterns.map((pattern) => callTest(name, [pattern])(operand, negated, span));
    return chain(connective, matches, span);
  };
}

function escapeCharacter($: Grammar): Term {
  $.expect('ESCAPE');
  const text = $.rule('text');
  return $.build((span) => {
    if (text.length === 1) return stringLiteral(text);
    throw new SparkError('INVALID_ESC', 'ESCAPE takes exactly one character.', { span });
  });
}

function regularExpression($: Grammar): Test {
  $.either('RLIKE', 'REGEXP');
  return callTest('rlike', [$.rule('valueExpression')]);
}

function expressionList($: Grammar): Term[] {
  return $.parenthesized(() => $.list(() => $.rule('expression')));
}
