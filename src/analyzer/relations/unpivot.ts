import { SparkError } from '../../errors/spark-error.js';
import { castTo } from '../../functions/cast/cast.js';
import { inlineTableType } from '../../functions/coercion/common-type.js';
import { anyNullable, copyOf, isNull, literal, newColumn, not, or } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import { columnsIn } from '../../logical/expression-tree.js';
import { checkExpansion } from '../../logical/limits.js';
import type { Term } from '../../syntax/expression.js';
import type { UnpivotRelation } from '../../syntax/relation.js';
import { STRING, typeSql } from '../../types/data-type.js';
import { rejectAggregates } from '../checks.js';
import { type Context, type Scope, scopeOver } from '../context.js';
import { Namespace, quoted } from '../namespace.js';
import type { Resolved } from '../resolved.js';
import { type Item, resolveSelectList } from '../select/select-list.js';
import { filtered } from './filter.js';

/** What one output row takes from an input row. */
interface Group {
  readonly name: string;
  readonly items: readonly Item[];
}

export function resolveUnpivot(
  unpivot: UnpivotRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const scope = scopeOver(input.names, 'UNPIVOT', context);
  const { ids, groups } = resolveParts(unpivot, scope);
  checkSizes(groups, unpivot.valueColumns.length);
  checkExpansion(groups.length, ids.length + unpivot.valueColumns.length);

  const values = unpivot.valueColumns.map((name, position) =>
    valueColumn(
      name,
      groups.map(({ items }) => items[position].expression),
      context,
    ),
  );
  const kept = ids.map(({ column, qualifier }) => ({ column: copyOf(column), qualifier }));
  const added = [
    newColumn(unpivot.nameColumn, STRING, false),
    ...values.map(({ column }) => column),
  ];
  const names = new Namespace(kept).concat(Namespace.of(added));
  const projections = groups.map(({ name }, index) => [
    ...ids.map(({ expression }) => expression),
    literal(name, STRING),
    ...values.map(({ cells }) => cells[index]),
  ]);
  const rows: Resolved = {
    plan: { kind: 'expand', input: input.plan, columns: names.columns, projections },
    names,
  };
  if (unpivot.includeNulls) return rows;
  return filtered(rows, or(values.map(({ column }) => not(isNull(column)))));
}

/** The ids or the groups may be left out, and are then all the other columns. */
function resolveParts(
  unpivot: UnpivotRelation,
  scope: Scope,
): { ids: readonly Item[]; groups: readonly Group[] } {
  const resolve = (terms: readonly Term[]): readonly Item[] => {
    const { items } = resolveSelectList(terms, scope);
    for (const { expression } of items) rejectAggregates(expression, 'UNPIVOT');
    return items;
  };
  const ids = unpivot.ids && resolve(unpivot.ids);
  const groups = unpivot.groups?.flatMap(({ terms, alias }) => {
    const items = resolve(terms);
    const isStar = terms.length === 1 && terms[0].kind === 'star';
    return isStar ? items.map((item) => groupOf([item])) : [groupOf(items, alias)];
  });
  if (groups)
    return {
      groups,
      ids:
        ids ??
        allBut(
          groups.flatMap(({ items }) => items),
          scope,
        ),
    };
  return { ids: ids ?? [], groups: allBut(ids ?? [], scope).map((item) => groupOf([item])) };
}

function groupOf(items: readonly Item[], alias?: string): Group {
  return { items, name: alias ?? items.map(({ column }) => column.name).join('_') };
}

function allBut(items: readonly Item[], { input }: Scope): Item[] {
  const other = items.find(({ expression }) => expression.kind !== 'column');
  if (other) {
    throw new SparkError(
      'UNPIVOT_REQUIRES_ATTRIBUTES',
      `UNPIVOT cannot tell the other columns, since ${quoted(other.column.name)} is not a plain ` +
        'column. List both the ids and the values.',
    );
  }
  const taken = new Set(columnsIn(items.map(({ expression }) => expression)).map(({ id }) => id));
  return input.visible
    .filter(({ column }) => !taken.has(column.id))
    .map((named) => ({ ...named, expression: named.column }));
}

function checkSizes(groups: readonly Group[], size: number): void {
  if (groups.length === 0) {
    throw new SparkError('UNPIVOT_REQUIRES_VALUE_COLUMNS', 'UNPIVOT needs a column to unpivot.');
  }
  const odd = groups.find(({ items }) => items.length !== size);
  if (odd) {
    throw new SparkError(
      'UNPIVOT_VALUE_SIZE_MISMATCH',
      `UNPIVOT has ${size} value columns, but ${quoted(odd.name)} gives ${odd.items.length}.`,
    );
  }
}

function valueColumn(
  name: string,
  sources: readonly Expression[],
  { settings }: Context,
): { column: Column; cells: Expression[] } {
  const types = sources.map(({ type }) => type);
  const type = inlineTableType(types, settings);
  if (!type) {
    throw new SparkError(
      'UNPIVOT_VALUE_DATA_TYPE_MISMATCH',
      `${quoted(name)} would mix ${[...new Set(types.map(typeSql))].join(' and ')}. Cast them first.`,
    );
  }
  const cells = sources.map((source) => castTo(source, type, settings));
  return { column: newColumn(name, type, anyNullable(cells)), cells };
}
