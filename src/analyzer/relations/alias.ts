import type { Condition } from '../../errors/conditions.js';
import { SparkError } from '../../errors/spark-error.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { AliasRelation, Relation } from '../../syntax/relation.js';
import { Namespace } from '../namespace.js';
import type { Resolved } from '../resolved.js';
import { metadataIn } from './file-metadata.js';

/** Spark's name for a subquery in FROM that has none. It shows in some column names. */
const UNNAMED = '__auto_generated_subquery_name';

const COUNT_MISMATCH: Partial<Record<Relation['kind'], Condition>> = {
  values: 'INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH',
  function: 'NUM_TABLE_VALUE_ALIASES_MISMATCH',
};

export function resolveAlias(alias: AliasRelation, input: Resolved): Resolved {
  const qualifier = [alias.name ?? UNNAMED];
  const rows = aliased(input, qualifier, alias.columnNames, COUNT_MISMATCH[alias.input.kind]);
  const metadata = alias.columnNames?.length ? [] : metadataIn(input.names);
  if (metadata.length > 0) {
    const hidden = metadata.map((named) => ({ ...named, qualifier }));
    return { ...rows, names: new Namespace(rows.names.visible, hidden) };
  }
  // So that a printed plan shows the user's names, and not col1.
  const isInline = alias.input.kind === 'values' && rows.plan.kind === 'values';
  return isInline ? { ...rows, plan: { ...rows.plan, columns: rows.names.columns } } : rows;
}

/** The same rows under other names. Whatever was hidden in them is out of reach from here on. */
export function aliased(
  { plan, names: { visible } }: Resolved,
  qualifier: QualifiedName,
  columnNames: readonly string[] = [],
  countMismatch: Condition = 'ASSIGNMENT_ARITY_MISMATCH',
): Resolved {
  const renames = columnNames.length > 0;
  if (renames && columnNames.length !== visible.length) {
    throw new SparkError(
      countMismatch,
      `The names (${columnNames.join(', ')}) do not fit ${visible.length} columns. Give one each.`,
    );
  }
  const named = visible.map(({ column, origin }, index) => ({
    column: renames ? { ...column, name: columnNames[index] } : column,
    qualifier,
    origin,
  }));
  return { plan, names: new Namespace(named) };
}
