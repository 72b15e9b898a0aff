import { SparkError } from '../../errors/spark-error.js';
import type { AliasTerm, Term } from '../../syntax/expression.js';
import type { PipeOperation, Relation } from '../../syntax/relation.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { invalidQuery } from '../terms.js';
import { combine, setOperand } from './queries.js';
import type { Modifier } from './results.js';
import { completed } from './select.js';

const AFTER_OPERATOR = ['|>', ')', ';', 'end', 'UNION', 'EXCEPT', 'INTERSECT', 'LIMIT'] as const;

export const pipeRules = {
  pipeOperator($) {
    $.expect('|>');
    return $.oneOf<Modifier>(
      () => pipeSelect($),
      () => {
        $.expect('EXTEND');
        return piped($, { kind: 'extend', items: $.list(() => $.rule('namedExpression')) });
      },
      () => pipeSet($),
      () => pipeDrop($),
      () => {
        $.expect('AS');
        const name = $.rule('declaredName');
        return $.build((span) => (input) => ({ kind: 'alias', input, name, span }));
      },
      () => pipeWhere($),
      () => reshaping($, 'pivot', 'UNPIVOT'),
      () => reshaping($, 'unpivot', 'PIVOT'),
      () => $.rule('sample'),
      () => $.rule('join'),
      () => {
        const operand = setOperand($);
        return (input) => combine(input, operand);
      },
      () => $.rule('pipeAggregate'),
      () => pipeResultClause($),
    );
  },

  pipeAggregate($) {
    $.expect('AGGREGATE');
    const items = $.optional(
      () => $.list(() => $.rule('namedExpression')),
      () => !atGroupBy($) && !$.sees(0, ...AFTER_OPERATOR),
    );
    const keys = $.clause(['GROUP', 'BY'], () => $.list(() => groupingKey($)));
    $.check((span) => {
      if (!items && !keys) throw invalidQuery('AGGREGATE needs aggregates, or GROUP BY.', span);
    });
    return piped($, { kind: 'aggregate', items: items ?? [], keys: keys ?? [] });
  },
} satisfies Partial<RuleDefinitions>;

function piped($: Grammar, operation: PipeOperation): Modifier {
  return $.build((span) => (input) => ({ kind: 'pipe', input, operation, span }));
}

/** Keeps the next operator from reaching the columns that an earlier one left out. */
function sealed(input: Relation): Relation {
  return { kind: 'pipe', input, operation: { kind: 'seal' } };
}

function pipeSelect($: Grammar): Modifier {
  const list = $.rule('selectList');
  const withWindows = $.optional(() => $.rule('windowClause'));
  return $.build((span) => (input) => {
    const operation = { kind: 'select', items: list.items } as const;
    return completed({ kind: 'pipe', input, operation, span }, list, withWindows);
  });
}

/** Each assignment sees those before it. */
function pipeSet($: Grammar): Modifier {
  $.expect('SET');
  const assignments = $.list(() => {
    const names = $.rule('objectName');
    $.either('=', '==');
    const operand = $.rule('expression');
    return $.build((span): AliasTerm => {
      if (names.length === 1) return { kind: 'alias', operand, names, span };
      throw invalidQuery('SET takes whole columns, by their plain names.', span);
    });
  });
  return $.build(
    (span) => (rows) =>
      assignments.reduce<Relation>(
        (input, assignment) => ({
          kind: 'pipe',
          input,
          operation: { kind: 'set', assignment },
          span,
        }),
        rows,
      ),
  );
}

function pipeDrop($: Grammar): Modifier {
  $.expect('DROP');
  const except = $.list(() => [$.rule('declaredName')]);
  return piped($, { kind: 'select', items: [{ kind: 'star', qualifier: [], except }] });
}

function pipeWhere($: Grammar): Modifier {
  $.expect('WHERE');
  const condition = $.rule('expression');
  return $.build((span) => {
    if (!$.at('WINDOW'))
      return (rows) => ({ kind: 'filter', input: sealed(rows), condition, span });
    const message = 'WHERE takes no WINDOW clause. Compute the window in an earlier operator.';
    throw new SparkError('NOT_ALLOWED_IN_PIPE_OPERATOR_WHERE.WINDOW_CLAUSE', message, { span });
  });
}

function reshaping($: Grammar, rule: 'pivot' | 'unpivot', other: 'PIVOT' | 'UNPIVOT'): Modifier {
  const reshape = $.rule(rule);
  return $.build((span) => {
    if (!$.at(other)) return reshape;
    const message = `${other} needs a |> of its own here.`;
    throw new SparkError('NOT_ALLOWED_IN_FROM.UNPIVOT_WITH_PIVOT', message, { span });
  });
}

/** An ordering, or LIMIT and OFFSET, or nothing at all. */
function pipeResultClause($: Grammar): Modifier {
  const sort = $.rule('ordering');
  $.build((span) => {
    if (!$.at('WINDOW')) return;
    const message = 'WINDOW is no pipe operator. Write it after the SELECT that uses it.';
    throw new SparkError('UNSUPPORTED_FEATURE.CLAUSE_WITH_PIPE_OPERATORS', message, { span });
  });
  const limit = $.rule('limitClause');
  return $.build((span) => {
    if (!sort || !limit) return (rows) => (sort ?? limit)?.(sealed(rows)) ?? rows;
    const message = 'LIMIT and OFFSET need a |> of their own after a sort.';
    throw new SparkError('MULTIPLE_QUERY_RESULT_CLAUSES_WITH_PIPE_OPERATORS', message, { span });
  });
}

function atGroupBy($: Grammar): boolean {
  return $.at('GROUP', 'BY') && !$.sees(2, ';', 'end');
}

function groupingKey($: Grammar): Term {
  rejectGroupingSets($);
  const key = $.rule('namedExpression');
  rejectGroupingSets($);
  return key;
}

function rejectGroupingSets($: Grammar): void {
  $.build((span) => {
    const isPresent =
      ($.sees(0, 'ROLLUP', 'CUBE') && $.sees(1, '(')) ||
      ($.at('WITH') && $.sees(1, 'ROLLUP', 'CUBE')) ||
      $.at('GROUPING', 'SETS');
    if (!isPresent) return;
    const condition = 'UNSUPPORTED_FEATURE.PIPE_OPERATOR_AGGREGATE_UNSUPPORTED_CASE';
    throw new SparkError(condition, 'AGGREGATE takes no ROLLUP, CUBE or GROUPING SETS.', { span });
  });
}
