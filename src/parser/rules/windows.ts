import { SparkError } from '../../errors/spark-error.js';
import type {
  FrameBoundSyntax,
  FrameSyntax,
  Syntax,
  WindowDefinition,
  WindowSpecification,
} from '../../plan/syntax/expression.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import type { Modifier } from './results.js';

export const windowRules = {
  windowClause($) {
    $.expect('WINDOW');
    const windows = $.list(() => {
      const name = $.rule('declaredName');
      $.expect('AS');
      return { name, window: $.rule('window') };
    });
    return $.build((span): Modifier => {
      checkDistinctNames(windows, { span });
      return (input) => ({ kind: 'windowClause', input, windows, span });
    });
  },

  window: ($) =>
    $.oneOf<WindowSpecification>(
      () => windowName($),
      { when: () => $.at('(', 'name', ')'), parse: () => $.parenthesized(() => windowName($)) },
      () => $.parenthesized(() => windowDefinition($)),
    ),

  frame($): FrameSyntax {
    const unit = $.either('ROWS', 'RANGE') === 'ROWS' ? 'rows' : 'range';
    return $.oneOf<FrameSyntax>(
      {
        when: () => $.at('BETWEEN'),
        parse() {
          $.expect('BETWEEN');
          const start = $.rule('frameBound');
          $.expect('AND');
          return { unit, start, end: $.rule('frameBound') };
        },
      },
      () => ({ unit, start: $.rule('frameBound'), end: { kind: 'currentRow' } }),
    );
  },

  frameBound: ($) =>
    $.oneOf<FrameBoundSyntax>(
      {
        when: () => $.sees(1, 'PRECEDING', 'FOLLOWING'),
        parse() {
          $.expect('UNBOUNDED');
          return { kind: precedes($) ? 'unboundedPreceding' : 'unboundedFollowing' };
        },
      },
      {
        when: () => $.sees(1, 'ROW'),
        parse() {
          $.expect('CURRENT', 'ROW');
          return { kind: 'currentRow' };
        },
      },
      () => ({ offset: $.rule('expression'), kind: precedes($) ? 'preceding' : 'following' }),
    ),

  sortItem($) {
    const term = $.rule('expression');
    const ascending = $.optional(() => $.either('ASC', 'DESC')) !== 'DESC';
    const nulls = $.clause(['NULLS'], () => $.either('FIRST', 'LAST'));
    const nullsFirst = nulls ? nulls === 'FIRST' : ascending;
    return $.build((span) => ({ term, ascending, nullsFirst, span }));
  },
} satisfies Partial<RuleDefinitions>;

function windowName($: Grammar): WindowSpecification {
  const name = $.rule('identifier');
  return $.build((span) => ({ name, span }));
}

/** DISTRIBUTE BY and CLUSTER BY mean PARTITION BY here, and SORT BY means ORDER BY. */
function windowDefinition($: Grammar): WindowDefinition {
  const partitionBy = $.optional(() => {
    $.either('PARTITION', 'DISTRIBUTE', 'CLUSTER');
    $.expect('BY');
    return $.list(() => $.rule('expression'));
  });
  const orderBy = $.optional(() => {
    $.either('ORDER', 'SORT');
    $.expect('BY');
    return $.list(() => $.rule('sortItem'));
  });
  const frame = $.optional(() => $.rule('frame'));
  return $.build((span) => ({
    partitionBy: partitionBy ?? [],
    orderBy: orderBy ?? [],
    frame,
    span,
  }));
}

function precedes($: Grammar): boolean {
  return $.either('PRECEDING', 'FOLLOWING') === 'PRECEDING';
}

function checkDistinctNames(windows: readonly { name: string }[], { span }: Syntax): void {
  const names = windows.map(({ name }) => name);
  const repeated = names.find((name, position) => names.indexOf(name) < position);
  if (repeated === undefined) return;
  const message = `The window \`${repeated}\` is defined twice.`;
  throw new SparkError('INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION', message, { span });
}
