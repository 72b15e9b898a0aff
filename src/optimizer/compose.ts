/** Constructors of plan nodes. Each leaves out a node that would do nothing. */
import { and, compare, define, passThrough } from '../logical/build.js';
import { conjunctsOf, transformExpression } from '../logical/expression-tree.js';
import type { Column, Expression, SortKey, WindowCall } from '../logical/expression.js';
import type { Aggregate, Definition, Join, JoinType, LogicalPlan } from '../logical/logical.js';
import { mapExpressions, outputOf } from '../logical/plan-tree.js';
import { renumber } from '../logical/renumber.js';
import type { Settings } from '../settings/settings.js';
import { INT } from '../types/data-type.js';
import { distinctOutputOf } from './columns.js';

export const ONE_ROW: LogicalPlan = { kind: 'values', columns: [], rows: [[]] };

export function filter(input: LogicalPlan, conditions: readonly Expression[]): LogicalPlan {
  const conjuncts = conditions.flatMap(conjunctsOf);
  return conjuncts.length === 0 ? input : { kind: 'filter', input, condition: and(conjuncts) };
}

export function projection(input: LogicalPlan, definitions: readonly Definition[]): LogicalPlan {
  return { kind: 'project', input, definitions };
}

/** Outputs exactly these columns of the input. */
export function select(input: LogicalPlan, columns: readonly Column[]): LogicalPlan {
  const output = outputOf(input);
  const same =
    output.length === columns.length && output.every(({ id }, at) => id === columns[at].id);
  return same ? input : projection(input, columns.map(passThrough));
}

/** Outputs the input's columns, then new ones. */
export function extend(input: LogicalPlan, definitions: readonly Definition[]): LogicalPlan {
  if (definitions.length === 0) return input;
  return projection(input, [...distinctOutputOf(input).map(passThrough), ...definitions]);
}

export function distinct(input: LogicalPlan): LogicalPlan {
  return {
    kind: 'aggregate',
    input,
    keys: distinctOutputOf(input).map(passThrough),
    aggregates: [],
  };
}

export function join(
  type: JoinType,
  left: LogicalPlan,
  right: LogicalPlan,
  conditions: readonly Expression[] = [],
): Join {
  return { kind: 'join', type, left, right, condition: and(conditions.flatMap(conjunctsOf)) };
}

export function lateralJoin(...parts: Parameters<typeof join>): Join {
  return { ...join(...parts), lateral: true };
}

/** Conditions that hold when two rows are the same, with NULL the same as NULL. */
export function sameValues(left: readonly Column[], right: readonly Column[]): Expression[] {
  return left.map((column, index) => compare('<=>', column, right[index]));
}

/** Adds a column that counts the rows of each partition from one. */
export function numberRows(
  input: LogicalPlan,
  partitionBy: readonly Expression[],
  orderBy: readonly SortKey[],
  settings: Settings,
): { plan: LogicalPlan; position: Column } {
  const definition = define<WindowCall>('position', {
    kind: 'window',
    name: 'row_number',
    arguments: [],
    type: INT,
    nullable: false,
    ignoreNulls: false,
    settings,
  });
  const frame = { start: { kind: 'unbounded' }, end: { kind: 'rows', offset: 0 } } as const;
  const functions = [{ ...definition, frame }];
  return {
    plan: { kind: 'window', input, partitionBy, orderBy, functions },
    position: definition.column,
  };
}

/** For a rewrite that computes keys which passed through: the input must then define columns of other ids. */
export function overCopy(node: Aggregate): Aggregate {
  if (
    !node.keys.some(
      ({ column, expression }) => expression.kind === 'column' && expression.id === column.id,
    )
  )
    return node;
  const input = renumber(node.input).plan;
  const copies = new Map(outputOf(node.input).map(({ id }, at) => [id, outputOf(input)[at]]));
  const copyOf = (part: Expression): Expression =>
    part.kind === 'column' ? (copies.get(part.id) ?? part) : part;
  return mapExpressions({ ...node, input }, (expression) =>
    transformExpression(expression, copyOf),
  ) as Aggregate;
}
