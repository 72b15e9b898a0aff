import type { Span } from '../../errors/span.js';
import { SparkError } from '../../errors/spark-error.js';
import type {
  FrameBoundSyntax,
  FrameSyntax,
  WindowDefinition,
  WindowSpecification,
} from '../../syntax/expression.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { repeatedIn } from '../terms.js';
import type { Modifier } from './results.js';

export const windowRules = {
  windowClause($) {
    $.expect('WINDOW');
    const windows = $.list(() => {
      const name = $.rule('declaredName');
      $.expect('AS');
      return { name, window: $.rule('window') };
    });
    $.check((span) => checkNames(windows, span));
    return $.build((span): Modifier => (input) => ({ kind: 'windowClause', input, windows, span }));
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
  const isCluster = $.at('CLUSTER');
  const partitionBy = $.optional(() => {
    $.either('PARTITION', 'DISTRIBUTE', 'CLUSTER');
    $.expect('BY');
    return $.list(() => $.rule('expression'));
  });
  const orderBy = $.optional(
    () => {
      $.either('ORDER', 'SORT');
      $.expect('BY');
      return $.list(() => $.rule('sortItem'));
    },
    () => !isCluster,
  );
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

/** One window can be another's name, provided that the other is spelt out in the same clause. */
function checkNames(
  windows: readonly { name: string; window: WindowSpecification }[],
  span: Span,
): void {
  const repeated = repeatedIn(windows, ({ name }) => name);
  if (repeated) {
    const message = `The window \`${repeated.name}\` is defined twice.`;
    throw new SparkError('INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION', message, { span });
  }
  for (const { window } of windows) {
    if (!('name' in window)) continue;
    const target = windows.find(({ name }) => name === window.name)?.window;
    if (target && !('name' in target)) continue;
    const kind = target ? 'INVALID' : 'UNRESOLVED';
    const message = `This clause does not spell out a window \`${window.name}\`.`;
    throw new SparkError(`INVALID_SQL_SYNTAX.${kind}_WINDOW_REFERENCE`, message, {
      span: window.span,
    });
  }
}
