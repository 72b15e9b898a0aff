import type { IToken } from 'chevrotain';
import { setting } from '../../settings/settings.js';
import type { Term } from '../../syntax/expression.js';
import type { GroupBy, GroupingElement, Relation } from '../../syntax/relation.js';
import { atKeyword, atSubquery, atWords } from '../gates.js';
import { rejectMapReduce } from '../other-syntax.js';
import type { SqlParser } from '../parser.js';
import { invalidQuery } from '../terms.js';
import { TOKENS } from '../tokens.js';
import { applyAll } from './joins.js';
import type { Modifier } from './queries.js';
import { isDatabricks } from '../../settings/dialect.js';

export interface SelectList {
  readonly distinct: boolean;
  readonly items: readonly Term[];
  /** The columns that its hints partition by. */
  readonly partitionBy: readonly Term[];
}

export function selectRule(this: SqlParser): Relation {
  const start = this.LA(1);
  const list = this.SUBRULE(this.selectList);
  const from = this.OPTION(() => this.SUBRULE(this.fromClause)) ?? { kind: 'oneRow' };
  return this.SUBRULE(this.selectTail, { ARGS: [list, from, start] });
}

/** `FROM t SELECT a`. With no SELECT it is all of `t`, and with several their UNION ALL. */
export function fromFirstSelectRule(this: SqlParser): Relation {
  const start = this.LA(1);
  const from = this.SUBRULE(this.fromClause);
  rejectMapReduce(this);
  const selects: Relation[] = [];
  this.MANY(() => selects.push(this.SUBRULE(this.selectAfterFrom, { ARGS: [from, start] })));
  if (selects.length === 0) return from;
  return selects.reduce((left, right) => ({
    kind: 'setOperation',
    operator: 'union',
    all: true,
    left,
    right,
  }));
}

export function selectAfterFromRule(this: SqlParser, from: Relation, start: IToken): Relation {
  const list = this.SUBRULE(this.selectList);
  const select = this.SUBRULE(this.selectTail, { ARGS: [list, from, start] });
  const finish = this.SUBRULE(this.resultClauses);
  return this.ACTION(() => finish(select));
}

export function selectListRule(this: SqlParser): SelectList {
  this.CONSUME(TOKENS.SELECT);
  const hints: Term[][] = [];
  this.MANY(() => hints.push(this.SUBRULE(this.hint)));
  if (atScriptTransform(this)) throw this.unsupported('TRANSFORM with a script');
  const quantifier = this.OPTION({
    GATE: () => atKeyword(this, 'DISTINCT', 'ALL'),
    DEF: () => this.OR(this.anyOf('DISTINCT', 'ALL')),
  });
  const items = this.SUBRULE(this.namedExpressions);
  return { distinct: quantifier === 'DISTINCT', items, partitionBy: hints.flat() };
}

/** The clauses that follow the select list and FROM, in whichever order those two came. */
export function selectTailRule(
  this: SqlParser,
  list: SelectList,
  from: Relation,
  start: IToken,
): Relation {
  const views: Modifier[] = [];
  this.MANY(() => views.push(this.SUBRULE(this.lateralView)));
  const where = this.OPTION(() => {
    this.CONSUME(TOKENS.WHERE);
    return this.SUBRULE(this.expression);
  });
  const groupBy = this.OPTION2(() => this.SUBRULE(this.groupByClause));
  const having = this.OPTION3(() => {
    this.CONSUME(TOKENS.HAVING);
    return this.SUBRULE2(this.expression);
  });
  const early = this.OPTION4(() => this.SUBRULE(this.windowClause));
  const qualify = this.OPTION5({
    GATE: () => isDatabricks(this.settings),
    DEF: () => {
      this.CONSUME(TOKENS.QUALIFY);
      return this.SUBRULE3(this.expression);
    },
  });
  const withWindows =
    this.OPTION6({
      GATE: () => Boolean(qualify) && !early,
      DEF: () => this.SUBRULE2(this.windowClause),
    }) ?? early;
  return this.ACTION(() => {
    const { items } = list;
    const span = this.spanFrom(start);
    const input = filtered(applyAll(from, views), where);
    const isWhere =
      !groupBy &&
      !qualify &&
      setting(this.settings, 'spark.sql.legacy.parser.havingWithoutGroupByAsWhere');
    const select: Relation = isWhere
      ? filtered({ kind: 'select', input, items, span }, having)
      : { kind: 'select', input, items, groupBy, having, ...(qualify && { qualify }), span };
    return completed(select, list, withWindows);
  });
}

export function groupByClauseRule(this: SqlParser): GroupBy {
  this.CONSUME(TOKENS.GROUP);
  this.CONSUME(TOKENS.BY);
  const keys: GroupingElement[] = [];
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () =>
      this.OR([
        {
          GATE: () => atAnalytics(this),
          ALT: () => keys.push(this.SUBRULE(this.groupingAnalytics)),
        },
        { ALT: () => keys.push({ kind: 'terms', terms: [this.SUBRULE(this.expression)] }) },
      ]),
  });
  const suffixed = this.OPTION({
    GATE: () =>
      this.sees(1, 'ROLLUP', 'CUBE', 'SETS') && keys.every(({ kind }) => kind === 'terms'),
    DEF: () =>
      this.OR2<GroupingElement>([
        {
          ALT: () => {
            this.CONSUME(TOKENS.WITH);
            return { kind: this.SUBRULE(this.rollupOrCube), elements: keys };
          },
        },
        {
          ALT: () => ({
            kind: 'sets',
            elements: this.SUBRULE(this.groupingSets),
            keys: keys.flatMap(termsOf),
          }),
        },
      ]),
  });
  return this.ACTION(() => ({
    elements: suffixed ? [suffixed] : keys,
    ordinals: setting(this.settings, 'spark.sql.groupByOrdinal'),
  }));
}

export function groupingAnalyticsRule(this: SqlParser): GroupingElement {
  const start = this.LA(1);
  return this.OR<GroupingElement>([
    {
      ALT: () => {
        const kind = this.SUBRULE(this.rollupOrCube);
        const elements: GroupingElement[] = [];
        this.CONSUME(TOKENS['(']);
        this.AT_LEAST_ONE_SEP({
          SEP: TOKENS[','],
          DEF: () => elements.push(this.SUBRULE(this.groupingSet)),
        });
        this.CONSUME(TOKENS[')']);
        return this.ACTION(() => {
          if (elements.every((set) => termsOf(set).length > 0)) return { kind, elements };
          throw invalidQuery(
            `${kind.toUpperCase()} cannot hold an empty set.`,
            this.spanFrom(start),
          );
        });
      },
    },
    { ALT: () => ({ kind: 'sets', elements: this.SUBRULE(this.groupingSets) }) },
  ]);
}

export function rollupOrCubeRule(this: SqlParser): 'rollup' | 'cube' {
  return this.OR(this.anyOf('ROLLUP', 'CUBE')) === 'ROLLUP' ? 'rollup' : 'cube';
}

export function groupingSetsRule(this: SqlParser): GroupingElement[] {
  const sets: GroupingElement[] = [];
  this.CONSUME(TOKENS.GROUPING);
  this.CONSUME(TOKENS.SETS);
  this.CONSUME(TOKENS['(']);
  this.AT_LEAST_ONE_SEP({
    SEP: TOKENS[','],
    DEF: () =>
      this.OR([
        {
          GATE: () => atAnalytics(this),
          ALT: () => sets.push(this.SUBRULE(this.groupingAnalytics)),
        },
        { ALT: () => sets.push(this.SUBRULE(this.groupingSet)) },
      ]),
  });
  this.CONSUME(TOKENS[')']);
  return sets;
}

export function groupingSetRule(this: SqlParser): GroupingElement {
  const terms = this.OR<Term[]>([
    // In `(a + b) * 2`, the parentheses belong to the expression.
    {
      GATE: () => this.sees(this.beyondParentheses(0), ',', ')') && !atSubquery(this),
      ALT: () => {
        this.CONSUME(TOKENS['(']);
        const list = this.OPTION(() => this.SUBRULE(this.expressions));
        this.CONSUME(TOKENS[')']);
        return list ?? [];
      },
    },
    { ALT: () => [this.SUBRULE(this.expression)] },
  ]);
  return { kind: 'terms', terms };
}

function atScriptTransform(parser: SqlParser): boolean {
  if (!atWords(parser, /^transform \(/i)) return false;
  const next = parser.beyondParentheses(1);
  return parser.sees(next, 'USING', 'ROW') || /^recordwriter$/i.test(parser.peek(next).image);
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

function atAnalytics(parser: SqlParser): boolean {
  return parser.at('ROLLUP', '(') || parser.at('CUBE', '(') || parser.at('GROUPING', 'SETS');
}

function termsOf(element: GroupingElement): readonly Term[] {
  return element.kind === 'terms' ? element.terms : [];
}
