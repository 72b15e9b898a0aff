import { MAX_GROUPING_SETS } from '../../errors/limits.js';
import { located, SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { columnsIn } from '../../logical/expression-tree.js';
import { sqlText } from '../../logical/sql-text.js';
import type { QualifiedName, Term } from '../../syntax/expression.js';
import type { GroupBy, GroupingElement } from '../../syntax/relation.js';
import { foldName, setting } from '../../settings/settings.js';
import { containsType, typeSql } from '../../types/data-type.js';
import { hasAggregate, hasWindow, rejectAggregates } from '../checks.js';
import { resolveIn, type Scope } from '../context.js';
import { groupingIdType } from '../expressions/aggregate-call.js';
import { expandStar } from '../expressions/star.js';
import { expressionsOfWindow } from '../expressions/window.js';
import type { NameMatch } from '../namespace.js';
import { isWordAll, ordinalOf } from '../relations/shorthands.js';
import { Grouping } from './grouping.js';
import type { Item, ResolvedList } from './select-list.js';

type KeySet = readonly Expression[];

export function hasGroupingSets(groupBy: GroupBy | undefined): boolean {
  return groupBy?.elements.some(({ kind }) => kind !== 'terms') ?? false;
}

export function resolveGroupBy(groupBy: GroupBy, list: ResolvedList, selectScope: Scope): Grouping {
  const scope = groupByScope(list, selectScope);
  const [first, ...others] = groupBy.elements;
  if (first?.kind === 'terms' && others.length === 0 && isWordAll(first.terms, scope)) {
    return groupByAll(list, scope);
  }

  const written: Expression[] = [];
  const resolveKeys = (terms: readonly Term[]): KeySet => {
    const keys = terms.flatMap((term) => resolveKey(term, groupBy, list, scope));
    written.push(...keys);
    return keys;
  };
  const alternatives = groupBy.elements.map((element) => setsOf(element, resolveKeys));
  if (!hasGroupingSets(groupBy)) return new Grouping(written, scope.input);

  const grouping = new Grouping(written, scope.input, product(alternatives));
  const mostKeys = groupingIdType(scope.context.settings).kind === 'int' ? 32 : 64;
  if (grouping.keys.length > mostKeys) {
    throw new SparkError(
      'GROUPING_SIZE_LIMIT_EXCEEDED',
      `Grouping sets can have at most ${mostKeys} keys.`,
    );
  }
  return grouping;
}

/** A name is a column of the input if there is one, and else the first item that is so named. */
function groupByScope({ items }: ResolvedList, scope: Scope): Scope {
  const { settings } = scope.context;
  const aliases = new Map<string, Item>();
  if (setting(settings, 'spark.sql.groupByAliases')) {
    for (const item of items.toReversed()) aliases.set(foldName(item.column.name, settings), item);
  }
  const findAlias = (parts: QualifiedName): NameMatch | undefined => {
    const item = parts.length === 1 ? aliases.get(foldName(parts[0], settings)) : undefined;
    return item && { source: item.expression, qualifier: [], path: [] };
  };
  return {
    ...scope,
    clause: 'GROUP BY',
    find: (parts) => scope.find(parts, false) ?? findAlias(parts),
  };
}

function resolveKey(term: Term, { ordinals }: GroupBy, list: ResolvedList, scope: Scope): KeySet {
  if (term.kind === 'star') return expandStar(term, scope).map(({ expression }) => expression);
  const byOrdinal = ordinals && setting(scope.context.settings, 'spark.sql.groupByOrdinal');
  const ordinal = byOrdinal ? ordinalOf(term) : undefined;
  return located(term.span, () => {
    const key = ordinal === undefined ? resolveIn(term, scope) : itemAt(ordinal, list);
    checkKey(key, list, scope);
    return [key];
  });
}

function itemAt(ordinal: number, { items, hasStar }: ResolvedList): Expression {
  if (hasStar) {
    throw new SparkError(
      'STAR_GROUP_BY_POS',
      'GROUP BY cannot use positions when the select list has a *. Name the columns.',
    );
  }
  if (ordinal < 1 || ordinal > items.length) {
    throw new SparkError(
      'GROUP_BY_POS_OUT_OF_RANGE',
      `GROUP BY ${ordinal} is not a position in the select list, which runs from 1 to ${items.length}.`,
    );
  }
  const { expression } = items[ordinal - 1];
  if (hasAggregate(expression)) {
    throw new SparkError(
      'GROUP_BY_POS_AGGREGATE',
      `GROUP BY ${ordinal} refers to ${sqlText(expression)}, which holds an aggregate.`,
    );
  }
  return expression;
}

function readsGenerator(key: Expression, list: ResolvedList): boolean {
  const generated = list.generators.flatMap(({ columns }) => columns.map(({ id }) => id));
  return columnsIn([key]).some(({ id }) => generated.includes(id));
}

function checkKey(key: Expression, list: ResolvedList, scope: Scope): void {
  rejectAggregates(key, 'GROUP BY');
  const text = sqlText(key);
  const reads = columnsIn([key]).map(({ id }) => id);
  if (hasWindow(key, scope.pending) || readsGenerator(key, list)) {
    throw new SparkError(
      'UNSUPPORTED_EXPR_FOR_OPERATOR',
      `Cannot group by ${text}, which is computed after grouping. Use a subquery.`,
    );
  }
  if (reads.some((id) => scope.pending.groupingCalls.has(id))) {
    throw new SparkError('UNSUPPORTED_GROUPING_EXPRESSION', `Cannot group by ${text}.`);
  }
  if (reads.some((id) => list.lateralAliasIds.has(id))) {
    throw new SparkError(
      'UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_GROUP_BY',
      `Cannot group by ${text}, which reads another alias. Repeat that alias's expression.`,
    );
  }
  if (containsType(key.type, ({ kind }) => kind === 'variant')) {
    throw new SparkError(
      'GROUP_EXPRESSION_TYPE_IS_NOT_ORDERABLE',
      `Cannot group by ${text}, since values of ${typeSql(key.type)} cannot be compared.`,
    );
  }
}

/** GROUP BY ALL groups by each item, and each argument of a generator, that holds no aggregate. */
function groupByAll(list: ResolvedList, scope: Scope): Grouping {
  const expressions = [
    ...list.items.map(({ expression }) => expression),
    ...list.generators.flatMap(({ generator }) => generator.arguments),
  ];
  const aggregates = (expression: Expression): boolean =>
    hasAggregate(expression) ||
    columnsIn([expression]).some(({ id }) => {
      const window = scope.pending.windows.get(id);
      return window !== undefined && expressionsOfWindow(window).some(aggregates);
    });
  const keys = expressions.filter(
    (expression) => !aggregates(expression) && !readsGenerator(expression, list),
  );
  for (const key of keys) checkKey(key, list, scope);
  const grouping = new Grouping(keys, scope.input);
  if (keys.length === 0 && expressions.some((expression) => grouping.ungroupedPart(expression))) {
    throw new SparkError(
      'UNRESOLVED_ALL_IN_GROUP_BY',
      'GROUP BY ALL cannot tell the keys from this select list. Name them.',
    );
  }
  return grouping;
}

function setsOf(
  element: GroupingElement,
  resolveKeys: (terms: readonly Term[]) => KeySet,
): KeySet[] {
  if (element.kind === 'terms') return [resolveKeys(element.terms)];
  if (element.keys) resolveKeys(element.keys);
  const parts: KeySet[] = [];
  for (const inner of element.elements) checkSetCount(parts.push(...setsOf(inner, resolveKeys)));
  if (element.kind === 'sets') return parts;
  if (parts.some((part) => part.length === 0)) {
    throw new SparkError('INVALID_QUERY', `${element.kind.toUpperCase()} cannot hold an empty ().`);
  }
  if (element.kind === 'cube') return product(parts.map((part) => [part, []]));
  return [...parts.map((_, dropped) => parts.slice(0, parts.length - dropped).flat()), []];
}

/** Every way to take one set from each list of alternatives. */
function product(alternatives: readonly (readonly KeySet[])[]): KeySet[] {
  checkSetCount(alternatives.reduce((count, { length }) => count * length, 1));
  return alternatives.reduce<KeySet[]>(
    (sets, choices) => sets.flatMap((set) => choices.map((choice) => [...set, ...choice])),
    [[]],
  );
}

function checkSetCount(count: number): void {
  if (count <= MAX_GROUPING_SETS) return;
  const message = `GROUP BY can expand to at most ${MAX_GROUPING_SETS} grouping sets.`;
  throw new SparkError('GROUPING_SIZE_LIMIT_EXCEEDED', message);
}
