import { SparkError } from '../../errors/spark-error.js';
import type { Column, SortKey } from '../../logical/expression.js';
import type { PlacedRelation } from '../../syntax/cluster.js';
import type { SortTerm } from '../../syntax/expression.js';
import type { SortRelation } from '../../syntax/relation.js';
import { setting } from '../../settings/settings.js';
import { withoutOuterReferences } from '../checks.js';
import type { Context } from '../context.js';
import { checkedSortKey } from '../expressions/window.js';
import { type Resolved, wrapped } from '../resolved.js';
import { withPlacement } from './partitions.js';
import { Reach } from './reach.js';
import { isWordAll, ordinalOf } from './shorthands.js';

export function resolveSort(sort: SortRelation, input: Resolved, context: Context): Resolved {
  const reach = new Reach(input, 'ORDER BY', context);
  const { columns } = input.names;
  const byOrdinal = sort.ordinals && setting(context.settings, 'spark.sql.orderByOrdinal');
  const resolveKey = (key: SortTerm): SortKey => {
    const ordinal = byOrdinal ? ordinalOf(key.term) : undefined;
    return checkedSortKey(
      ordinal === undefined ? reach.resolve(key.term) : columnAt(ordinal, columns, key),
      key,
    );
  };

  for (const term of sort.partitionBy ?? []) reach.resolve(term);
  const terms = sort.keys.map(({ term }) => term);
  const keys = isWordAll(terms, reach.scope)
    ? columns.map((column) => checkedSortKey(column, sort.keys[0]))
    : withoutOuterReferences(context, 'ORDER BY', () => sort.keys.map(resolveKey));
  if (keys.length === 0) {
    return 'placement' in sort ? withPlacement(sort as PlacedRelation, input, context) : input;
  }
  return wrapped(reach.widened(), (plan) => ({ kind: 'sort', input: plan, keys }));
}

function columnAt(ordinal: number, columns: readonly Column[], { term }: SortTerm): Column {
  if (ordinal >= 1 && ordinal <= columns.length) return columns[ordinal - 1];
  throw new SparkError(
    'ORDER_BY_POS_OUT_OF_RANGE',
    `ORDER BY ${ordinal} is not a position in the select list, which runs from 1 to ${columns.length}.`,
    { span: term.span },
  );
}
