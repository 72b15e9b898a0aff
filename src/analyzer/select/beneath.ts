/** Lets a sort or a filter over a select use what the select list left out. */
import { define, passThrough } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { childrenOf, isConstant } from '../../logical/expression-tree.js';
import { columnsReadBy } from '../../logical/free-columns.js';
import type { Definition } from '../../logical/logical.js';
import { sqlText } from '../../logical/sql-text.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { Settings } from '../../settings/settings.js';
import { loosened } from '../columns.js';
import type { Context } from '../context.js';
import { type Lookup, type NameMatch, type Namespace, sameName } from '../namespace.js';
import type { Beneath, Resolved } from '../resolved.js';
import { type Block, planBlock } from './block.js';
import { requireGrouped } from './having.js';
import { identityOf } from './key-identity.js';

export function beneathSelect(
  block: Block,
  input: Resolved,
  output: Namespace,
  { settings }: Context,
): Beneath {
  const { grouping } = block;
  // `grouping(a)` can be asked of a ROLLUP through the selects above it.
  const lower = grouping ? undefined : input.beneath?.pending;
  const groupingCalls = lower?.hasGroupingSets ? lower.groupingCalls : undefined;
  const pending = groupingCalls
    ? { ...block.pending, hasGroupingSets: true, groupingCalls }
    : block.pending;
  const takesAggregates = grouping !== undefined && endsInAggregation(block);
  /** What must come from further down still, as in `df.select('a', 'b').select('a').sort('c')`. */
  const borrowed = new Map<number, Definition>();

  const borrow = (parts: QualifiedName): NameMatch | undefined => {
    const match = input.beneath?.find(parts);
    if (!match) return undefined;
    input.beneath?.check(match.source);
    const { column, expression } = define(sqlText(match.source), match.source);
    borrowed.set(column.id, { column, expression });
    return { ...match, source: input.beneath?.pending.hasGroupingSets ? loosened(column) : column };
  };

  return {
    pending,
    takesAggregates,
    find(parts: Lookup) {
      const match = input.names.find(parts, settings);
      if (!grouping) return match ?? borrow(parts);
      // A name that is tied to one column is not a key that only has the same name.
      if (!match && parts.columnId !== undefined) return undefined;
      if (!match) return grouping.sets && keyNamed(parts, grouping.keys, settings);
      return takesAggregates || !grouping.ungroupedPart(match.source) ? match : undefined;
    },
    reaches: (identity) => input.names.has(identity) || (input.beneath?.reaches(identity) ?? false),
    check(expression) {
      if (grouping) requireGrouped(expression, grouping, output);
    },
    widen(extras) {
      const reads = columnsReadBy(extras.map(({ expression }) => expression));
      const needed = reads.flatMap((column) =>
        groupingCalls?.has(column.id) ? passThrough(column) : (borrowed.get(column.id) ?? []),
      );
      const below = needed.length > 0 && input.beneath ? input.beneath.widen(needed) : input.plan;
      return planBlock(below, { ...block, items: [...block.items, ...extras] }).plan;
    },
  };
}

/**
 * Spark lets ORDER BY add aggregates only where nothing but a plain filter follows the grouping: no
 * window, and no HAVING that needs a value which the select list lacks.
 */
function endsInAggregation({ items, grouping, having, pending }: Block): boolean {
  if (pending.windows.size > 0) return false;
  if (!having) return true;
  const selected = new Set(items.map(({ expression }) => identityOf(expression)));
  const isSelected = (node: Expression): boolean => {
    if (selected.has(identityOf(node))) return true;
    const isKey = grouping?.positionOf(node) !== undefined && !isConstant(node);
    return node.kind !== 'aggregate' && !isKey && childrenOf(node).every(isSelected);
  };
  return isSelected(having);
}

/** A key of grouping sets is a column of its own, under its default name, such as `(a + 1)`. */
function keyNamed(
  [name, ...path]: QualifiedName,
  keys: readonly Expression[],
  settings: Settings,
): NameMatch | undefined {
  const source = keys.find((key) => sameName(sqlText(key), name, settings));
  return source && { source, qualifier: [], path };
}
