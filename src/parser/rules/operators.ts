import type { IToken } from 'chevrotain';
import { MAX_NESTING, nestsTooDeeply, OPERATORS_PER_LEVEL } from '../../errors/limits.js';
import type { Span } from '../../errors/span.js';
import type { Term } from '../../syntax/expression.js';
import { atBareAlias, atKeyword, followsName } from '../gates.js';
import { endOf } from '../lexer.js';
import type { SqlParser } from '../parser.js';
import { chain, negatedIf, operator } from '../terms.js';
import { TOKENS } from '../tokens.js';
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

export function namedExpressionRule(this: SqlParser): Term {
  const start = this.LA(1);
  const operand = this.SUBRULE(this.expression);
  const names = this.OPTION({
    GATE: () => this.at('AS') || this.at('(', 'name') || atBareAlias(this),
    DEF: () => {
      // With no name after it, AS is itself the alias.
      this.OPTION2({ GATE: () => this.sees(1, 'name', '('), DEF: () => this.CONSUME(TOKENS.AS) });
      return this.OR<string[]>([
        { ALT: () => [this.SUBRULE(this.declaredName)] },
        { ALT: () => this.SUBRULE(this.nameList) },
      ]);
    },
  });
  if (!names) return operand;
  const alias = { kind: 'alias', operand, names, span: this.spanFrom(start) } as const;
  return this.sees(-1, ')') ? { ...alias, isList: true } : alias;
}

export function namedExpressionsRule(this: SqlParser): Term[] {
  const terms: Term[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => terms.push(this.SUBRULE(this.namedExpression)),
  });
  return terms;
}

export function expressionsRule(this: SqlParser): Term[] {
  const terms: Term[] = [];
  this.AT_LEAST_ONE_SEP({ SEP: TOKENS[','], DEF: () => terms.push(this.SUBRULE(this.expression)) });
  return terms;
}

export function expressionRule(this: SqlParser): Term {
  const start = this.LA(1);
  const operands = [this.SUBRULE(this.conjunction)];
  this.MANY({
    GATE: () => this.at('OR') && !followsName(this, 1),
    DEF: () => {
      this.CONSUME(TOKENS.OR);
      operands.push(this.SUBRULE2(this.conjunction));
    },
  });
  return chain('or', operands, this.spanFrom(start));
}

export function conjunctionRule(this: SqlParser): Term {
  const start = this.LA(1);
  const operands = [this.SUBRULE(this.negation)];
  this.MANY({
    GATE: () => this.at('AND') && !followsName(this, 1),
    DEF: () => {
      this.CONSUME(TOKENS.AND);
      operands.push(this.SUBRULE2(this.negation));
    },
  });
  return chain('and', operands, this.spanFrom(start));
}

export function negationRule(this: SqlParser): Term {
  const negations: IToken[] = [];
  this.MANY({
    GATE: () => atKeyword(this, 'NOT', '!'),
    DEF: () => {
      negations.push(this.LA(1));
      this.OR(this.anyOf('NOT', '!'));
    },
  });
  checkLevels(this, negations.length);
  const start = this.LA(1);
  const value = this.SUBRULE(this.valueExpression);
  const predicate = this.OPTION({
    GATE: () => atPredicate(this),
    DEF: () => this.SUBRULE(this.predicate),
  });
  return this.ACTION(() =>
    negations.reduceRight(
      (term, word) => operator('not', [term], this.spanFrom(word)),
      predicate?.(value, this.spanFrom(start)) ?? value,
    ),
  );
}

/** One flat rule for all levels of precedence keeps the call stack shallow. */
export function valueExpressionRule(this: SqlParser): Term {
  const start = this.LA(1);
  const first = { term: this.SUBRULE(this.unaryExpression), span: this.spanFrom(start), depth: 0 };
  const rest: { symbol: string; operand: Operand }[] = [];
  this.MANY({
    GATE: () => !this.at('DIV') || atKeyword(this, 'DIV'),
    DEF: () => {
      const symbol = this.SUBRULE(this.binaryOperator);
      const next = this.LA(1);
      const term = this.SUBRULE2(this.unaryExpression);
      rest.push({ symbol, operand: { term, span: this.spanFrom(next), depth: 0 } });
    },
  });
  return this.ACTION(() => {
    const { term, depth } = rest.length === 0 ? first : applyPrecedence(first, rest);
    checkLevels(this, depth / OPERATORS_PER_LEVEL);
    return term;
  });
}

export function binaryOperatorRule(this: SqlParser): string {
  return this.OR<string>([
    { ALT: () => this.OR2(this.anyOf('=', '==', '<=>', '<>', '!=', '<', '<=', '!>', '>=', '!<')) },
    { ALT: () => this.OR3(this.anyOf('+', '-', '*', '/', '%', 'DIV', '||', '|', '^', '&', '<<')) },
    {
      ALT: () => {
        const adjoins = () => this.LA(1).startOffset === endOf(this.LA(0));
        let symbol = this.CONSUME(TOKENS['>']).image;
        this.OPTION({ GATE: adjoins, DEF: () => (symbol += this.CONSUME2(TOKENS['>']).image) });
        this.OPTION2({ GATE: adjoins, DEF: () => (symbol += this.CONSUME3(TOKENS['>']).image) });
        return symbol;
      },
    },
  ]);
}

export function unaryExpressionRule(this: SqlParser): Term {
  const signs: { start: IToken; sign: keyof typeof PREFIX_FUNCTIONS }[] = [];
  this.MANY({
    GATE: () => !this.at('-', 'number'),
    DEF: () => signs.push({ start: this.LA(1), sign: this.OR(this.anyOf('-', '+', '~')) }),
  });
  checkLevels(this, signs.length);
  const operand = this.SUBRULE(this.postfixExpression);
  return this.ACTION(() =>
    signs.reduceRight(
      (term, { sign, start }) => operator(PREFIX_FUNCTIONS[sign], [term], this.spanFrom(start)),
      operand,
    ),
  );
}

/** Refuses a run of operators that would make a tree of so many levels, if that is too many. */
export function checkLevels(parser: SqlParser, levels: number): void {
  if (levels > MAX_NESTING) throw nestsTooDeeply(parser.spanOf(parser.peek(-1)));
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
