import type { IToken } from 'chevrotain';
import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import type { Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import { BOOLEAN } from '../../types/data-type.js';
import { atKeyword, atSubquery } from '../gates.js';
import { seesParameter } from '../other-syntax.js';
import type { SqlParser } from '../parser.js';
import {
  chain,
  invalidQuery,
  literalTerm,
  negatedIf,
  operator,
  rowValues,
  stringLiteral,
} from '../terms.js';
import { TOKENS } from '../tokens.js';

/** Builds a test of `operand`. It applies the NOT itself, as `NOT LIKE ANY` negates each match. */
type Test = (operand: Term, negated: boolean, span: Span) => Term;

const TEST_WORDS = ['BETWEEN', 'IN', 'LIKE', 'ILIKE', 'RLIKE', 'REGEXP'] as const;

export function predicateRule(this: SqlParser): (operand: Term, span: Span) => Term {
  const start = this.LA(1);
  const { negated, test } = this.OR<{ negated: boolean; test: Test }>([
    {
      ALT: () => {
        this.CONSUME(TOKENS.IS);
        return {
          negated: this.SUBRULE(this.optionalNot, { ARGS: [start] }),
          test: this.SUBRULE(this.truthTest),
        };
      },
    },
    {
      ALT: () => ({
        negated: this.SUBRULE2(this.optionalNot, { ARGS: [start] }),
        test: this.OR2<Test>([
          { ALT: () => this.SUBRULE(this.betweenTest) },
          { ALT: () => this.SUBRULE(this.inTest) },
          { ALT: () => this.SUBRULE(this.likeTest) },
          { ALT: () => this.SUBRULE(this.regexpTest) },
        ]),
      }),
    },
  ]);
  return (operand, span) => test(operand, negated, span);
}

export function optionalNotRule(this: SqlParser, start: IToken): boolean {
  const word = this.OPTION(() => this.OR(this.anyOf('NOT', '!')));
  if (word === '!' && !setting(this.settings, 'spark.sql.legacy.bangEqualsNot')) {
    const message = 'Write NOT here: ! stands for it only before an expression.';
    throw new SparkError('SYNTAX_DISCONTINUED.BANG_EQUALS_NOT', message, {
      span: this.spanFrom(start),
    });
  }
  return word !== undefined;
}

export function truthTestRule(this: SqlParser): Test {
  return this.OR<Test>([
    { ALT: () => nullTest(this.OR2(this.anyOf('NULL', 'UNKNOWN'))) },
    {
      ALT: () =>
        callTest('<=>', [literalTerm(this.OR3(this.anyOf('TRUE', 'FALSE')) === 'TRUE', BOOLEAN)]),
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.DISTINCT);
        this.CONSUME(TOKENS.FROM);
        const isSame = callTest('<=>', [this.SUBRULE(this.valueExpression)]);
        return (operand, negated, span) => isSame(operand, !negated, span);
      },
    },
  ]);
}

export function betweenTestRule(this: SqlParser): Test {
  this.CONSUME(TOKENS.BETWEEN);
  const low = this.SUBRULE(this.valueExpression);
  this.CONSUME(TOKENS.AND);
  return callTest('between', [low, this.SUBRULE2(this.valueExpression)]);
}

export function inTestRule(this: SqlParser): Test {
  this.CONSUME(TOKENS.IN);
  // `IN ((SELECT …))` is a list that holds one scalar subquery.
  const isDoubled = () => this.sees(1, '(') && this.sees(this.beyondParentheses(1), ')');
  return this.OR<Test>([
    {
      GATE: () => atSubquery(this) && !isDoubled(),
      ALT: () => subqueryTest(this.SUBRULE(this.subquery)),
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS['(']);
        const values = this.SUBRULE(this.expressions);
        this.CONSUME(TOKENS[')']);
        return callTest('in', values);
      },
    },
  ]);
}

export function likeTestRule(this: SqlParser): Test {
  const start = this.LA(1);
  const name = this.OR(this.anyOf('LIKE', 'ILIKE')) === 'LIKE' ? 'like' : 'ilike';
  return this.OR2<Test>([
    {
      GATE: () => this.sees(1, '('),
      ALT: () => {
        const connective = this.OR3(this.anyOf('ALL', 'ANY', 'SOME')) === 'ALL' ? 'and' : 'or';
        this.CONSUME(TOKENS['(']);
        const patterns = this.OPTION(() => this.SUBRULE(this.expressions));
        this.CONSUME(TOKENS[')']);
        return quantifiedTest(name, connective, patterns);
      },
    },
    {
      ALT: () => {
        const pattern = this.SUBRULE(this.valueExpression);
        const escape = this.OPTION2({
          GATE: () => this.sees(1, 'string') || seesParameter(this, 1),
          DEF: () => {
            this.CONSUME(TOKENS.ESCAPE);
            const text = this.SUBRULE(this.text);
            return this.ACTION(() => escapeCharacter(text, this.spanFrom(start)));
          },
        });
        return callTest(name, escape ? [pattern, escape] : [pattern]);
      },
    },
  ]);
}

export function regexpTestRule(this: SqlParser): Test {
  this.OR(this.anyOf('RLIKE', 'REGEXP'));
  return callTest('rlike', [this.SUBRULE(this.valueExpression)]);
}

export function atPredicate(parser: SqlParser): boolean {
  return parser.sees(0, 'NOT', '!')
    ? parser.sees(1, ...TEST_WORDS)
    : atKeyword(parser, 'IS', ...TEST_WORDS);
}

function callTest(name: string, others: readonly Term[]): Test {
  return (operand, negated, span) => negatedIf(negated, operator(name, [operand, ...others], span));
}

function nullTest(word: 'NULL' | 'UNKNOWN'): Test {
  return (operand, negated, span) => {
    // Spark asks for a BOOLEAN only when the type is known as it parses.
    const isChecked = word === 'UNKNOWN' && operand.kind === 'literal';
    const [positive, negative] = isChecked
      ? ['is_unknown', 'is_not_unknown']
      : ['isnull', 'isnotnull'];
    return operator(negated ? negative : positive, [operand], span);
  };
}

function subqueryTest(query: Relation): Test {
  return (operand, negated, span) =>
    negatedIf(negated, { kind: 'subquery', mode: 'in', query, operands: rowValues(operand), span });
}

function quantifiedTest(name: string, connective: 'and' | 'or', patterns?: readonly Term[]): Test {
  return (operand, negated, span) => {
    if (!patterns) throw invalidQuery('The list needs at least one pattern.', span);
    if (patterns.every((each) => each.kind === 'literal' && typeof each.value === 'string')) {
      const values = [operand, ...patterns].map((each) =>
        name === 'ilike' ? operator('lower', [each], each.span) : each,
      );
      return operator(
        `${negated ? 'not' : ''}like${connective === 'and' ? 'all' : 'any'}`,
        values,
        span,
      );
    }
    const matches = patterns.map((pattern) => callTest(name, [pattern])(operand, negated, span));
    return chain(connective, matches, span);
  };
}

function escapeCharacter(text: string, span: Span): Term {
  if (text.length === 1) return stringLiteral(text);
  throw new SparkError('INVALID_ESC', 'ESCAPE takes exactly one character.', { span });
}
