import type { IToken } from 'chevrotain';
import type { Span } from '../../errors/span.js';
import { setting } from '../../settings/settings.js';
import type { QualifiedName, Term, VariantPathTerm } from '../../syntax/expression.js';
import { atKeyword, atSubquery, startsQuery } from '../gates.js';
import { isQuotedName } from '../lexer.js';
import type { SqlParser } from '../parser.js';
import { computedNameOf } from '../substitute.js';
import { operator, stringLiteral } from '../terms.js';
import { isA, TOKENS } from '../tokens.js';
import { atCall, atCallWith, atSubstring, atTimestampArithmetic } from './calls.js';
import { atLiteral, startsQuantity } from './literals.js';
import { checkLevels } from './operators.js';
import { atCollate } from './types.js';
import { isDatabricks } from '../../settings/dialect.js';

export interface VariantPathStep {
  readonly text: string;
  readonly field?: string;
}

export function postfixExpressionRule(this: SqlParser): Term {
  const start = this.LA(1);
  let term = this.SUBRULE(this.primaryExpression);
  let levels = 0;
  this.MANY({
    GATE: () => atPostfix(this),
    DEF: () => {
      term = this.SUBRULE(this.postfix, { ARGS: [term, start] });
      levels++;
    },
  });
  checkLevels(this, levels);

  return term;
}

export function postfixRule(this: SqlParser, operand: Term, start: IToken): Term {
  return this.OR<Term>([
    {
      ALT: () => {
        this.CONSUME(TOKENS['[']);
        const key = this.SUBRULE(this.valueExpression);
        this.CONSUME(TOKENS[']']);
        return this.ACTION(() => ({ kind: 'extract', operand, key, span: this.spanFrom(start) }));
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS['.']);
        const field = this.SUBRULE(this.identifier);
        return this.ACTION(() =>
          fieldOf(operand, field, computedNameOf(start) !== undefined, this.spanFrom(start)),
        );
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS[':']);
        const path = this.SUBRULE(this.variantPath);
        return this.ACTION(() => ({
          kind: 'variantPath',
          operand,
          ...path,
          span: this.spanFrom(start),
        }));
      },
    },
    {
      ALT: () => {
        this.CONSUME(TOKENS.COLLATE);
        const name = this.SUBRULE(this.collationName);
        return this.ACTION(() =>
          operator('collate', [operand, stringLiteral(name)], this.spanFrom(start)),
        );
      },
    },
    {
      ALT: () => {
        const isTry = this.OPTION(() => this.CONSUME(TOKENS['?'])) !== undefined;
        this.CONSUME(TOKENS['::']);
        const type = this.SUBRULE(this.dataType);
        return this.ACTION(() => ({
          kind: 'cast',
          operand,
          type,
          isTry,
          span: this.spanFrom(start),
        }));
      },
    },
  ]);
}

export function primaryExpressionRule(this: SqlParser): Term {
  return this.OR<Term>([
    { GATE: () => atCase(this), ALT: () => this.SUBRULE(this.caseExpression) },
    { GATE: () => startsQuantity(this, 1), ALT: () => this.SUBRULE(this.interval) },
    { GATE: () => atLiteral(this), ALT: () => this.SUBRULE(this.literal) },
    { ALT: () => this.SUBRULE(this.parameter) },
    { GATE: () => atLambda(this), ALT: () => this.SUBRULE(this.lambda) },
    { GATE: () => this.sees(1, '(') && startsQuery(this, 2), ALT: () => this.SUBRULE(this.exists) },
    { GATE: () => atSubquery(this), ALT: () => this.SUBRULE(this.scalarSubquery) },
    { ALT: () => this.SUBRULE(this.parenthesizedOrRow) },
    { GATE: () => this.sees(1, '('), ALT: () => this.SUBRULE(this.cast) },
    { GATE: () => atCallWith(this, 'FROM'), ALT: () => this.SUBRULE(this.extract) },
    { GATE: () => atSubstring(this), ALT: () => this.SUBRULE(this.substring) },
    { GATE: () => atCallWith(this, 'FROM'), ALT: () => this.SUBRULE(this.trim) },
    { GATE: () => atCallWith(this, 'IN'), ALT: () => this.SUBRULE(this.position) },
    { GATE: () => atCallWith(this, 'PLACING'), ALT: () => this.SUBRULE(this.overlay) },
    { GATE: () => atTimestampArithmetic(this), ALT: () => this.SUBRULE(this.timestampArithmetic) },
    { GATE: () => atCall(this), ALT: () => this.SUBRULE(this.functionCall) },
    { ALT: () => this.SUBRULE(this.reference) },
  ]);
}

/** A column, or the star of all columns or of those of one table. */
export function referenceRule(this: SqlParser): Term {
  const start = this.LA(1);
  return this.OR<Term>([
    { ALT: () => this.SUBRULE(this.star, { ARGS: [[], start] }) },
    {
      GATE: () => computedNameOf(start) !== undefined,
      ALT: () => {
        const parts = computedNameOf(this.CONSUME(TOKENS.name))?.parts ?? [];
        return { kind: 'name', parts, span: this.spanFrom(start) };
      },
    },
    {
      ALT: () => {
        const parts = this.SUBRULE(this.qualifiedName);
        const star = this.OPTION(() => {
          this.CONSUME(TOKENS['.']);
          return this.SUBRULE2(this.star, { ARGS: [parts, start] });
        });
        return this.ACTION(() => star ?? columnOrPattern(this, parts, this.spanFrom(start)));
      },
    },
  ]);
}

export function starRule(this: SqlParser, qualifier: QualifiedName, start: IToken): Term {
  this.CONSUME(TOKENS['*']);
  const except = this.OPTION({
    GATE: () => this.at('EXCEPT', '(') && !startsQuery(this, 2),
    DEF: () => {
      const names: QualifiedName[] = [];
      this.CONSUME(TOKENS.EXCEPT);
      this.CONSUME(TOKENS['(']);
      this.AT_LEAST_ONE_SEP({
        SEP: TOKENS[','],
        DEF: () => names.push(this.SUBRULE(this.qualifiedName)),
      });
      this.CONSUME(TOKENS[')']);
      return names;
    },
  });
  return this.ACTION(() => ({ kind: 'star', qualifier, except, span: this.spanFrom(start) }));
}

/** What follows the colon of `v:items[0]['unit price']`. */
export function variantPathRule(this: SqlParser): Pick<VariantPathTerm, 'path' | 'field'> {
  const steps = [
    this.OR<VariantPathStep>([
      { ALT: () => this.SUBRULE(this.pathField) },
      { ALT: () => this.SUBRULE(this.pathSubscript) },
    ]),
  ];
  this.MANY({
    GATE: () => !this.at('[') || (this.sees(1, 'integer', 'string', '*') && this.sees(2, ']')),
    DEF: () =>
      this.OR2([
        {
          ALT: () => {
            this.CONSUME(TOKENS['.']);
            steps.push(this.SUBRULE2(this.pathField));
          },
        },
        { ALT: () => steps.push(this.SUBRULE2(this.pathSubscript)) },
      ]),
  });
  const path = `$${steps.map(({ text }) => text).join('')}`;
  return { path, field: steps.findLast(({ field }) => field !== undefined)?.field };
}

/** Backticks let a field hold any character, but a dot in them still separates two fields. */
export function pathFieldRule(this: SqlParser): VariantPathStep {
  const name = this.SUBRULE(this.identifier);
  return this.ACTION(() => ({ text: `.${name}`, field: name.split('.').at(-1) }));
}

export function pathSubscriptRule(this: SqlParser): VariantPathStep {
  this.CONSUME(TOKENS['[']);
  const step = this.OR<VariantPathStep>([
    { ALT: () => ({ text: `[${this.CONSUME(TOKENS.integer).image}]` }) },
    {
      GATE: () => isDatabricks(this.settings),
      ALT: () => ({ text: `[${this.CONSUME(TOKENS['*']).image}]` }),
    },
    {
      ALT: () => {
        const field = this.SUBRULE(this.text);
        return this.ACTION(() => ({
          text: field.includes("'") ? `["${field}"]` : `['${field}']`,
          field,
        }));
      },
    },
  ]);
  this.CONSUME(TOKENS[']']);
  return step;
}

export function caseExpressionRule(this: SqlParser): Term {
  const start = this.CONSUME(TOKENS.CASE);
  const subject = this.OPTION({
    GATE: () => !this.at('WHEN'),
    DEF: () => this.SUBRULE(this.expression),
  });
  const branches: { condition: Term; result: Term }[] = [];
  this.AT_LEAST_ONE(() => {
    this.CONSUME(TOKENS.WHEN);
    const test = this.SUBRULE2(this.expression);
    this.CONSUME(TOKENS.THEN);
    const condition = subject ? operator('=', [subject, test], test.span) : test;
    branches.push({ condition, result: this.SUBRULE3(this.expression) });
  });
  const otherwise = this.OPTION2(() => {
    this.CONSUME(TOKENS.ELSE);
    return this.SUBRULE4(this.expression);
  });
  this.CONSUME(TOKENS.END);
  return { kind: 'case', branches, otherwise, span: this.spanFrom(start) };
}

export function lambdaRule(this: SqlParser): Term {
  const start = this.LA(1);
  const parameters = this.OR<string[]>([
    { ALT: () => [this.SUBRULE(this.identifier)] },
    { ALT: () => this.SUBRULE(this.nameList) },
  ]);
  const arrow = this.CONSUME(TOKENS['->']);
  if (isA(start, '(') && parameters.length === 1) {
    throw this.syntaxError(arrow, 'A single parameter takes no parentheses: write x -> ….');
  }
  const body = this.SUBRULE(this.expression);
  return { kind: 'lambda', parameters, body, span: this.spanFrom(start) };
}

export function parenthesizedOrRowRule(this: SqlParser): Term {
  const start = this.CONSUME(TOKENS['(']);
  const items = this.SUBRULE(this.namedExpressions);
  this.CONSUME(TOKENS[')']);
  return this.ACTION(() => {
    if (items.length > 1) return operator('struct', items, this.spanFrom(start));
    if (items[0].kind !== 'alias') return items[0];
    throw this.syntaxError(this.peek(-2), "Expected an operator or ')'.");
  });
}

export function existsRule(this: SqlParser): Term {
  const start = this.CONSUME(TOKENS.EXISTS);
  const query = this.SUBRULE(this.subquery);
  return { kind: 'subquery', mode: 'exists', query, operands: [], span: this.spanFrom(start) };
}

export function scalarSubqueryRule(this: SqlParser): Term {
  const start = this.LA(1);
  const query = this.SUBRULE(this.subquery);
  return { kind: 'subquery', mode: 'scalar', query, operands: [], span: this.spanFrom(start) };
}

/** The `t` of `IDENTIFIER('t').a` is a column, and never a table. */
function fieldOf(operand: Term, field: string, isComputed: boolean, span: Span): Term {
  if (operand.kind === 'name' && !isComputed)
    return { kind: 'name', parts: [...operand.parts, field], span };
  return { kind: 'extract', operand, key: stringLiteral(field), span };
}

function atPostfix(parser: SqlParser): boolean {
  if (parser.at('?')) return parser.sees(1, '::') && isDatabricks(parser.settings);
  return !parser.at('COLLATE') || atCollate(parser);
}

function atLambda(parser: SqlParser): boolean {
  return parser.sees(parser.at('(') ? parser.beyondParentheses(0) : 1, '->');
}

/** In `case + 1` the word is a column, unless a WHEN follows. */
function atCase(parser: SqlParser): boolean {
  if (!atKeyword(parser, 'CASE')) return false;
  let ahead = 1;
  while (!parser.sees(ahead, 'WHEN', 'THEN', ',', ')', ';', 'end')) {
    ahead = parser.sees(ahead, '(') ? parser.beyondParentheses(ahead) : ahead + 1;
  }
  return parser.sees(ahead, 'WHEN');
}

/** Where a setting asks for it, a quoted name in a select list is a regular expression. */
function columnOrPattern(parser: SqlParser, parts: QualifiedName, span: Span): Term {
  const pattern = parts[parts.length - 1];
  const isPattern =
    isQuotedName(parser.peek(-1)) &&
    parts.length <= 2 &&
    setting(parser.settings, 'spark.sql.parser.quotedRegexColumnNames') &&
    /[^\p{L}\p{Nd}_]/u.test(pattern) &&
    parser.nesting.timesOpen('namedExpression') > 0;
  return isPattern
    ? { kind: 'star', qualifier: parts.slice(0, -1), pattern, span }
    : { kind: 'name', parts, span };
}
