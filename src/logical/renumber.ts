import { newId } from '../syntax/ids.js';
import type { Column, Expression } from './expression.js';
import { transformExpression } from './expression-tree.js';
import type { Definition, LogicalPlan } from './logical.js';
import { mapExpressions, transformPlanDeep } from './plan-tree.js';

export interface Renumbered {
  readonly plan: LogicalPlan;
  /** The copy of each column that the original defines, by the original's id. */
  readonly mapping: ReadonlyMap<number, Column>;
}

/**
 * A copy of the plan that can stand beside the original: its columns, shares and recursions have
 * new ids. What it reads from enclosing queries keeps its id.
 */
export function renumber(plan: LogicalPlan): Renumbered {
  const mapping = new Map<number, Column>();
  const sharedIds = new Map<number, number>();
  transformPlanDeep(plan, (node) => {
    for (const column of columnsDefinedBy(node)) mapping.set(column.id, { ...column, id: newId() });
    if (node.kind === 'share' || node.kind === 'recursion') sharedIds.set(node.id, newId());
    return node;
  });

  // Only the id changes, since a column's name and nullability may differ from place to place.
  const rename = (column: Column): Column => {
    const copy = mapping.get(column.id);
    return copy ? { ...column, id: copy.id } : column;
  };
  const renameRead = (node: Expression): Expression =>
    node.kind === 'column' ? rename(node) : node;
  const copy = transformPlanDeep(plan, (node) => {
    const reading = mapExpressions(node, (item) => transformExpression(item, renameRead));
    const renamed = mapListedColumns(reading, rename);
    return 'id' in renamed ? { ...renamed, id: sharedIds.get(renamed.id) ?? renamed.id } : renamed;
  });
  return { plan: copy, mapping };
}

/** The columns that come into being at this node. */
export function columnsDefinedBy(node: LogicalPlan): readonly Column[] {
  const computed = (definitions: readonly Definition[]): Column[] =>
    definitions
      .filter(
        ({ column, expression }) => expression.kind !== 'column' || expression.id !== column.id,
      )
      .map(({ column }) => column);
  switch (node.kind) {
    case 'range':
      return [node.column];
    case 'project':
      return computed(node.definitions);
    case 'aggregate':
      return computed([...node.keys, ...node.aggregates]);
    case 'window':
      return computed(node.functions);
    case 'join':
      return node.mark ? [node.mark.column] : [];
    default:
      return 'columns' in node ? node.columns : [];
  }
}

/** Changes the columns that a node names outside its expressions. */
function mapListedColumns(node: LogicalPlan, change: (column: Column) => Column): LogicalPlan {
  const each = <Item extends Definition>(definitions: readonly Item[]): Item[] =>
    definitions.map((definition) => ({ ...definition, column: change(definition.column) }));
  switch (node.kind) {
    case 'range':
      return { ...node, column: change(node.column) };
    case 'project':
      return { ...node, definitions: each(node.definitions) };
    case 'aggregate':
      return { ...node, keys: each(node.keys), aggregates: each(node.aggregates) };
    case 'window':
      return { ...node, functions: each(node.functions) };
    case 'join':
      return node.mark
        ? { ...node, mark: { ...node.mark, column: change(node.mark.column) } }
        : node;
    default:
      return 'columns' in node ? { ...node, columns: node.columns.map(change) } : node;
  }
}
