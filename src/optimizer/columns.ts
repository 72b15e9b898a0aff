/** Which columns an expression reads, and how to make it read others. */
import type { Column, Expression } from '../logical/expression.js';
import { columnsIn, someNode, transformExpression } from '../logical/expression-tree.js';
import type { Definition, LogicalPlan } from '../logical/logical.js';
import { outputOf } from '../logical/plan-tree.js';

export type ColumnIds = ReadonlySet<number>;

/** What stands in for columns, by their ids. */
export type Substitution = ReadonlyMap<number, Expression>;

export function idsOf(columns: readonly Column[]): Set<number> {
  return new Set(columns.map(({ id }) => id));
}

const outputIds = new WeakMap<LogicalPlan, ColumnIds>();

export function outputIdsOf(plan: LogicalPlan): ColumnIds {
  let ids = outputIds.get(plan);
  if (!ids) outputIds.set(plan, (ids = idsOf(outputOf(plan))));
  return ids;
}

/** The output of a plan without repeats. */
export function distinctOutputOf(plan: LogicalPlan): Column[] {
  return columnsIn(outputOf(plan));
}

export function readsAny(expression: Expression, ids: ColumnIds): boolean {
  return someNode(expression, (node) => node.kind === 'column' && ids.has(node.id));
}

export function readsOnly(expression: Expression, ids: ColumnIds): boolean {
  return columnsIn([expression]).every(({ id }) => ids.has(id));
}

export function isPassThrough({ column, expression }: Definition): boolean {
  return expression.kind === 'column' && expression.id === column.id;
}

export function substitutionOf(definitions: readonly Definition[]): Substitution {
  return new Map(definitions.map(({ column, expression }) => [column.id, expression]));
}

/** Defines each column as the expression at the same position. */
export function pairUp(
  columns: readonly Column[],
  expressions: readonly Expression[],
): Definition[] {
  return columns.map((column, index) => ({ column, expression: expressions[index] }));
}

export function substituteColumns(expression: Expression, substitution: Substitution): Expression {
  return transformExpression(expression, (node) =>
    node.kind === 'column' ? (substitution.get(node.id) ?? node) : node,
  );
}
