/** The operators after `|>`. Their spans begin at that symbol, which is `LA(0)` as they start. */
import type { IToken } from 'chevrotain';
import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type { AliasTerm, QualifiedName, Term } from '../../syntax/expression.js';
import type { PipeOperation, Relation } from '../../syntax/relation.js';
import type { SqlParser } from '../parser.js';
import { invalidQuery } from '../terms.js';
import { TOKENS } from '../tokens.js';
import { applyAll } from './joins.js';
import { combine, type Modifier } from './queries.js';
import { completed } from './select.js';

const AFTER_OPERATOR = ['|>', ')', ';', 'end', 'UNION', 'EXCEPT', 'INTERSECT', 'LIMIT'] as const;

export function pipeOperatorRule(this: SqlParser): Modifier {
  const start = this.CONSUME(TOKENS['|>']);
  return this.OR<Modifier>([
    { ALT: () => this.SUBRULE(this.pipeSelect) },
    {
      ALT: () => {
        this.CONSUME(TOKENS.EXTEND);
        const items = this.SUBRULE(this.namedExpressions);
        return piped({ kind: 'extend', items }, this.spanFrom(start));
      },
    },
    { ALT: () => this.SUBRULE(this.pipeSet) },
    { ALT: () => this.SUBRULE(this.pipeDrop) },
    {
      ALT: () => {
        this.CONSUME(TOKENS.AS);
        const name = this.SUBRULE(this.declaredName);
        const span = this.spanFrom(start);
        return (input) => ({ kind: 'alias', input, name, span });
      },
    },
    { ALT: () => this.SUBRULE(this.pipeWhere) },
    { ALT: () => this.SUBRULE(this.pipeReshaping) },
    { ALT: () => this.SUBRULE(this.sample) },
    { ALT: () => this.SUBRULE(this.join) },
    {
      ALT: () => {
        const operand = this.SUBRULE(this.setOperand);
        return (input) => combine(input, operand);
      },
    },
    { ALT: () => this.SUBRULE(this.pipeAggregate) },
    { ALT: () => this.SUBRULE(this.pipeResultClause) },
  ]);
}

export function pipeSelectRule(this: SqlParser): Modifier {
  const start = this.LA(0);
  const list = this.SUBRULE(this.selectList);
  const withWindows = this.OPTION(() => this.SUBRULE(this.windowClause));
  const select = piped({ kind: 'select', items: list.items }, this.spanFrom(start));
  return (input) => completed(select(input), list, withWindows);
}

/** Each assignment sees those before it. */
export function pipeSetRule(this: SqlParser): Modifier {
  const start = this.LA(0);
  this.CONSUME(TOKENS.SET);
  const assignments: AliasTerm[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => {
      const names = this.SUBRULE(this.objectName);
      this.OR(this.anyOf('=', '=='));
      const operand = this.SUBRULE(this.expression);
      const span = this.spanFrom(start);
      this.ACTION(() => {
        if (names.length > 1)
          throw invalidQuery('SET takes whole columns, by their plain names.', span);
      });
      assignments.push({ kind: 'alias', operand, names, span });
    },
  });
  const span = this.spanFrom(start);
  const steps = assignments.map((assignment) => piped({ kind: 'set', assignment }, span));
  return (input) => applyAll(input, steps);
}

export function pipeDropRule(this: SqlParser): Modifier {
  const start = this.LA(0);
  this.CONSUME(TOKENS.DROP);
  const except: QualifiedName[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () => except.push([this.SUBRULE(this.declaredName)]),
  });
  const star: Term = { kind: 'star', qualifier: [], except };
  return piped({ kind: 'select', items: [star] }, this.spanFrom(start));
}

export function pipeWhereRule(this: SqlParser): Modifier {
  const start = this.LA(0);
  this.CONSUME(TOKENS.WHERE);
  const condition = this.SUBRULE(this.expression);
  const span = this.spanFrom(start);
  if (this.at('WINDOW')) {
    const message = 'WHERE takes no WINDOW clause. Compute the window in an earlier operator.';
    throw new SparkError('NOT_ALLOWED_IN_PIPE_OPERATOR_WHERE.WINDOW_CLAUSE', message, { span });
  }
  return (rows) => ({ kind: 'filter', input: sealed(rows), condition, span });
}

export function pipeReshapingRule(this: SqlParser): Modifier {
  const start = this.LA(0);
  const other = this.at('PIVOT') ? 'UNPIVOT' : 'PIVOT';
  const reshape = this.OR<Modifier>([
    { ALT: () => this.SUBRULE(this.pivot) },
    { ALT: () => this.SUBRULE(this.unpivot) },
  ]);
  if (!this.at(other)) return reshape;
  const message = `${other} needs a |> of its own here.`;
  throw new SparkError('NOT_ALLOWED_IN_FROM.UNPIVOT_WITH_PIVOT', message, {
    span: this.spanFrom(start),
  });
}

export function pipeAggregateRule(this: SqlParser): Modifier {
  const start = this.CONSUME(TOKENS.AGGREGATE);
  const items = this.OPTION({
    GATE: () => !atGroupBy(this) && !this.sees(0, ...AFTER_OPERATOR),
    DEF: () => this.SUBRULE(this.namedExpressions),
  });
  const keys: Term[] = [];
  this.OPTION2({
    GATE: () => this.at('GROUP', 'BY'),
    DEF: () => {
      this.CONSUME(TOKENS.GROUP);
      this.CONSUME(TOKENS.BY);
      this.AT_LEAST_ONE_SEP({
        SEP: TOKENS[','],
        DEF: () => {
          rejectGroupingSets(this, start);
          keys.push(this.SUBRULE(this.namedExpression));
          rejectGroupingSets(this, start);
        },
      });
    },
  });
  const span = this.spanFrom(start);
  this.postponingErrors(() => {
    if (!items && keys.length === 0)
      throw invalidQuery('AGGREGATE needs aggregates, or GROUP BY.', span);
  });
  return piped({ kind: 'aggregate', items: items ?? [], keys }, span);
}

/** An ordering, or LIMIT and OFFSET, or nothing at all. */
export function pipeResultClauseRule(this: SqlParser): Modifier {
  const start = this.LA(0);
  const sort = this.SUBRULE(this.ordering);
  if (this.at('WINDOW')) {
    const condition = 'UNSUPPORTED_FEATURE.CLAUSE_WITH_PIPE_OPERATORS';
    const message = 'WINDOW is no pipe operator. Write it after the SELECT that uses it.';
    throw new SparkError(condition, message, { span: this.spanFrom(start) });
  }
  const limit = this.SUBRULE(this.limitClause);
  return this.ACTION(() => {
    if (!sort || !limit) return (rows) => (sort ?? limit)?.(sealed(rows)) ?? rows;
    const condition = 'MULTIPLE_QUERY_RESULT_CLAUSES_WITH_PIPE_OPERATORS';
    const message = 'LIMIT and OFFSET need a |> of their own after a sort.';
    throw new SparkError(condition, message, { span: this.spanFrom(start) });
  });
}

function piped(operation: PipeOperation, span: Span): Modifier {
  return (input) => ({ kind: 'pipe', input, operation, span });
}

/** Keeps the next operator from reaching the columns that an earlier one left out. */
function sealed(input: Relation): Relation {
  return { kind: 'pipe', input, operation: { kind: 'seal' } };
}

function atGroupBy(parser: SqlParser): boolean {
  return parser.at('GROUP', 'BY') && !parser.sees(2, ';', 'end');
}

function rejectGroupingSets(parser: SqlParser, start: IToken): void {
  const isPresent =
    (parser.sees(0, 'ROLLUP', 'CUBE') && parser.sees(1, '(')) ||
    (parser.at('WITH') && parser.sees(1, 'ROLLUP', 'CUBE')) ||
    parser.at('GROUPING', 'SETS');
  if (!isPresent) return;
  const condition = 'UNSUPPORTED_FEATURE.PIPE_OPERATOR_AGGREGATE_UNSUPPORTED_CASE';
  const span = parser.spanFrom(start);
  throw new SparkError(condition, 'AGGREGATE takes no ROLLUP, CUBE or GROUPING SETS.', { span });
}
