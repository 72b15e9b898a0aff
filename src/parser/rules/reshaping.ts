import type { Span } from '../../errors/span.js';
import type { QualifiedName, Term } from '../../syntax/expression.js';
import type { Relation, UnpivotRelation } from '../../syntax/relation.js';
import { atBareAlias, atJoinWord } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { seesParameter } from '../other-syntax.js';
import { invalidQuery, operator } from '../terms.js';
import { plainCall } from './calls.js';
import { integer } from './literals.js';
import { optionalAlias } from './names.js';
import type { Modifier } from './results.js';

type UnpivotColumns = Pick<UnpivotRelation, 'valueColumns' | 'nameColumn' | 'groups'>;

/** A fraction of the rows, or a number of them. */
type SampleSize = number | Term;

/** How far Spark lets a fraction stray outside its range. */
const ROUNDING = 1e-6;

export const reshapingRules = {
  lateralView($) {
    $.expect('LATERAL', 'VIEW');
    const outer = $.accept('OUTER');
    const generator = plainCall($);
    const name = $.rule('identifier');
    const columnNames = $.optional(
      () => {
        $.accept('AS');
        return $.list(() => $.rule('identifier'));
      },
      () => $.at('AS') || atBareAlias($),
    );
    return $.build((span): Modifier => (input) => ({
      kind: 'lateralView',
      input,
      generator,
      outer,
      name,
      columnNames: columnNames ?? [],
      span,
    }));
  },

  pivot($) {
    $.expect('PIVOT', '(');
    const aggregates = $.list(() => $.rule('namedExpression'));
    $.expect('FOR');
    const columns = $.oneOf(
      () => [column($, () => [$.rule('identifier')])],
      () => $.parenthesized(() => $.list(() => column($, () => [$.rule('identifier')]))),
    );
    $.expect('IN');
    const values = $.parenthesized(() => $.list(() => $.rule('namedExpression')));
    $.expect(')');
    return $.build((span): Modifier => {
      const key = columns.length === 1 ? columns[0] : operator('struct', columns, span);
      return (input) => ({ kind: 'pivot', input, aggregates, column: key, values, span });
    });
  },

  unpivot($) {
    $.expect('UNPIVOT');
    const nulls = $.optional(() => {
      const word = $.either('INCLUDE', 'EXCLUDE');
      $.expect('NULLS');
      return word;
    });
    const columns = $.parenthesized(() => unpivotColumns($));
    const name = $.optional(
      () => {
        $.accept('AS');
        return $.rule('declaredName');
      },
      () => $.at('AS') || (atBareAlias($) && !atJoinWord($)),
    );
    return $.build((span): Modifier => (input) => {
      const includeNulls = nulls === 'INCLUDE';
      const unpivot: Relation = { kind: 'unpivot', input, ...columns, includeNulls, span };
      return name === undefined ? unpivot : { kind: 'alias', input: unpivot, name, span };
    });
  },

  unpivotColumn: ($) => ({ terms: [unpivotSource($)], alias: optionalAlias($) }),

  unpivotGroup: ($) => ({
    terms: $.parenthesized(() => $.list(() => unpivotSource($))),
    alias: optionalAlias($),
  }),

  sample($) {
    $.expect('TABLESAMPLE');
    const size = $.parenthesized(() => $.optional(() => sampleSize($)));
    const seed = $.clause(['REPEATABLE'], () => $.parenthesized(() => integer($)));
    return $.build((span): Modifier => {
      if (size === undefined) throw unsupportedSample(span);
      if (typeof size !== 'number') return (input) => ({ kind: 'limit', input, count: size, span });
      if (!(size >= -ROUNDING && size <= 1 + ROUNDING))
        throw invalidQuery('A sample is 0 to 100 percent.', span);
      return (input) => ({ kind: 'sample', input, fraction: size, seed, span });
    });
  },
} satisfies Partial<RuleDefinitions>;

function column($: Grammar, name: () => QualifiedName): Term {
  const start = $.peek().startOffset;
  const parts = name();
  return $.build((span) => ({ kind: 'name', parts, span: { ...span, start } }));
}

function unpivotSource($: Grammar): Term {
  return column($, () => $.rule('qualifiedName'));
}

function unpivotColumns($: Grammar): UnpivotColumns {
  return $.oneOf(
    () => unpivotInto($, [$.rule('identifier')], 'unpivotColumn'),
    () => unpivotInto($, $.rule('nameList'), 'unpivotGroup'),
  );
}

function unpivotInto(
  $: Grammar,
  valueColumns: readonly string[],
  group: 'unpivotColumn' | 'unpivotGroup',
): UnpivotColumns {
  $.expect('FOR');
  const nameColumn = $.rule('identifier');
  $.expect('IN');
  const groups = $.parenthesized(() => $.list(() => $.rule(group)));
  return { valueColumns, nameColumn, groups };
}

function sampleSize($: Grammar): SampleSize {
  return $.oneOf<SampleSize>(
    { when: () => $.sees(1, 'integer') || seesParameter($, 1), parse: () => bucketFraction($) },
    {
      when: () => $.sees($.at('-') ? 2 : 1, 'PERCENT'),
      parse() {
        const sign = $.accept('-') ? -1 : 1;
        const percent = Number($.token('number').image);
        $.expect('PERCENT');
        return (sign * percent) / 100;
      },
    },
    () => {
      const count = $.rule('expression');
      $.unsupported(
        'a parameter as a percentage',
        () => count.kind === 'parameter' && $.at('PERCENT'),
      );
      rejectSampleAt($, ')');
      $.expect('ROWS');
      return count;
    },
  );
}

function bucketFraction($: Grammar): number {
  $.expect('BUCKET');
  const taken = integer($);
  $.expect('OUT', 'OF');
  const total = integer($);
  rejectSampleAt($, 'ON');
  return taken / total;
}

/** Spark's grammar has samples by bytes and by a column's buckets, but Spark runs neither. */
function rejectSampleAt($: Grammar, token: ')' | 'ON'): void {
  $.build((span) => {
    if ($.at(token)) throw unsupportedSample(span);
  });
}

function unsupportedSample(span: Span): Error {
  return invalidQuery('TABLESAMPLE takes n PERCENT, n ROWS, or BUCKET n OUT OF m.', span);
}
