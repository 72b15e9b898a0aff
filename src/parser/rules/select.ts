import type { Term } from '../../syntax/expression.js';
import type { GroupingElement, Relation } from '../../syntax/relation.js';
import { setting } from '../../settings/settings.js';
import { atKeyword, atSubquery, atWords } from '../gates.js';
import type { Grammar, RuleDefinitions } from '../grammar.js';
import { rejectMapReduce } from '../other-syntax.js';
import { invalidQuery } from '../terms.js';
import type { Modifier, SelectList } from './results.js';

export const selectRules = {
  select($) {
    const list = $.rule('selectList');
    const from = $.optional(() => $.rule('fromClause'));
    return selectTail($, list, from ?? { kind: 'oneRow' });
  },

  /** `FROM t SELECT a`. With no SELECT it is all of `t`, and with several their UNION ALL. */
  fromFirstSelect($) {
    const from = $.rule('fromClause');
    rejectMapReduce($);
    const selects = $.repeated(() => {
      const select = selectTail($, $.rule('selectList'), from);
      const finish = $.rule('resultClauses');
      return $.build(() => finish(select));
    });
    if (selects.length === 0) return from;
    return selects.reduce((left, right) => ({
      kind: 'setOperation',
      operator: 'union',
      all: true,
      left,
      right,
    }));
  },

  selectList($) {
    $.expect('SELECT');
    const partitionBy = $.repeated(() => $.rule('hint')).flat();
    $.unsupported('TRANSFORM with a script', () => atScriptTransform($));
    const quantifier = $.optional(
      () => $.either('DISTINCT', 'ALL'),
      () => atKeyword($, 'DISTINCT', 'ALL'),
    );
    const items = $.list(() => $.rule('namedExpression'));
    return { distinct: quantifier === 'DISTINCT', items, partitionBy };
  },

  groupByClause($) {
    $.expect('GROUP', 'BY');
    const written = $.list(() =>
      $.oneOf<GroupingElement>(
        { when: () => atAnalytics($), parse: () => $.rule('groupingAnalytics') },
        () => ({ kind: 'terms', terms: [$.rule('expression')] }),
      ),
    );
    const suffixed = $.optional(
      () => groupingSuffix($, written),
      () => written.every(({ kind }) => kind === 'terms') && $.sees(1, 'ROLLUP', 'CUBE', 'SETS'),
    );
    const ordinals = setting($.settings, 'spark.sql.groupByOrdinal');
    return { elements: suffixed ? [suffixed] : written, ordinals };
  },

  groupingAnalytics: ($) =>
    $.oneOf<GroupingElement>(
      () => {
        const kind = rollupOrCube($);
        const elements = $.parenthesized(() => $.list(() => $.rule('groupingSet')));
        return $.build((span) => {
          if (elements.some((set) => termsOf(set).length === 0)) {
            throw invalidQuery(`${kind.toUpperCase()} cannot hold an empty set.`, span);
          }
          return { kind, elements };
        });
      },
      () => ({ kind: 'sets', elements: $.rule('groupingSets') }),
    ),

  groupingSets($) {
    $.expect('GROUPING', 'SETS');
    return $.parenthesized(() =>
      $.list(() =>
        $.oneOf({ when: () => atAnalytics($), parse: () => $.rule('groupingAnalytics') }, () =>
          $.rule('groupingSet'),
        ),
      ),
    );
  },

  groupingSet($) {
    // In `(a + b) * 2`, the parentheses belong to the expression.
    const isList = (): boolean => $.sees($.beyondParentheses(0), ',', ')') && !atSubquery($);
    const terms = $.oneOf(
      {
        when: isList,
        parse: () => $.parenthesized(() => $.optional(() => $.list(() => $.rule('expression')))),
      },
      () => [$.rule('expression')],
    );
    return { kind: 'terms', terms: terms ?? [] };
  },
} satisfies Partial<RuleDefinitions>;

function atScriptTransform($: Grammar): boolean {
  if (!atWords($, /^transform \(/i)) return false;
  const next = $.beyondParentheses(1);
  return $.sees(next, 'USING', 'ROW') || /^recordwriter$/i.test($.peek(next).image);
}

/** The clauses that follow the select list and FROM, in whichever order those two came. */
export function selectTail($: Grammar, list: SelectList, from: Relation): Relation {
  const views = $.repeated(() => $.rule('lateralView'));
  const where = $.clause(['WHERE'], () => $.rule('expression'));
  const groupBy = $.optional(() => $.rule('groupByClause'));
  const having = $.clause(['HAVING'], () => $.rule('expression'));
  const withWindows = $.optional(() => $.rule('windowClause'));
  return $.build((span) => {
    const { items } = list;
    const input = filtered(
      views.reduce((relation, view) => view(relation), from),
      where,
    );
    const isWhere =
      !groupBy && setting($.settings, 'spark.sql.legacy.parser.havingWithoutGroupByAsWhere');
    const select: Relation = isWhere
      ? filtered({ kind: 'select', input, items, span }, having)
      : { kind: 'select', input, items, groupBy, having, span };
    return completed(select, list, withWindows);
  });
}

/** A select with its DISTINCT, its hints and its WINDOW clause. */
export function completed(
  select: Relation,
  { distinct, partitionBy }: SelectList,
  withWindows: Modifier | undefined,
): Relation {
  const input: Relation = distinct
    ? { kind: 'distinct', input: select, span: select.span }
    : select;
  const hinted: Relation =
    partitionBy.length > 0
      ? { kind: 'sort', input, keys: [], partitionBy, ordinals: false }
      : input;
  return withWindows?.(hinted) ?? hinted;
}

function filtered(input: Relation, condition: Term | undefined): Relation {
  return condition ? { kind: 'filter', input, condition, span: condition.span } : input;
}

function atAnalytics($: Grammar): boolean {
  return $.at('ROLLUP', '(') || $.at('CUBE', '(') || $.at('GROUPING', 'SETS');
}

function rollupOrCube($: Grammar): 'rollup' | 'cube' {
  return $.either('ROLLUP', 'CUBE') === 'ROLLUP' ? 'rollup' : 'cube';
}

/** `WITH ROLLUP`, `WITH CUBE` or `GROUPING SETS (…)` after a list of keys. */
function groupingSuffix($: Grammar, keys: readonly GroupingElement[]): GroupingElement {
  return $.oneOf<GroupingElement>(
    () => {
      $.expect('WITH');
      return { kind: rollupOrCube($), elements: keys };
    },
    () => ({ kind: 'sets', elements: $.rule('groupingSets'), keys: keys.flatMap(termsOf) }),
  );
}

function termsOf(element: GroupingElement): readonly Term[] {
  return element.kind === 'terms' ? element.terms : [];
}
