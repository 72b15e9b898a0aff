import { define, newColumn, passThrough } from '../../logical/build.js';
import { childrenOf, columnsIn, mapChildren } from '../../logical/expression-tree.js';
import type { AggregateCall, Column, Expression } from '../../logical/expression.js';
import type { Aggregate, Definition, Expand, LogicalPlan } from '../../logical/logical.js';
import { transformPlan } from '../../logical/plan-tree.js';
import { outerCall, type Stages, stagesOf } from '../aggregate-stages.js';
import { idsOf, substituteColumns } from '../columns.js';
import { estimateRowCount } from '../estimate.js';
import { isDeterministicNode } from '../properties.js';
import type { Rule } from '../rule.js';

/** On fewer rows it gains nothing, and floating-point sums keep the order that Spark adds them in. */
const LEAST_ROWS = 1000;

/**
 * Groups once by all the keys of a ROLLUP or CUBE, and makes each grouping set from those groups
 * instead of from the rows.
 */
export const rollUpGroups: Rule = {
  name: 'roll up groups',
  apply: (plan) =>
    transformPlan(
      plan,
      (node) =>
        (node.kind === 'aggregate' && node.input.kind === 'expand' && rollUp(node, node.input)) ||
        node,
    ),
};

function rollUp(node: Aggregate, expand: Expand): LogicalPlan | undefined {
  const { input, columns, projections } = expand;
  if (estimateRowCount(input) < LEAST_ROWS || ![node, expand].every(isDeterministicNode)) return;
  const carried = carriedColumns(expand);
  const stages: Stages[] = [];
  for (const { expression: call } of node.aggregates) {
    if (!columnsIn(childrenOf(call)).every(({ id }) => carried.has(id))) return;
    const found = stagesOf(mapChildren(call, (child) => substituteColumns(child, carried)));
    if (!found) return;
    stages.push(found);
  }

  const keyIds = idsOf(columnsIn(node.keys.map(({ expression }) => expression)));
  const keysOf = <Item>(row: readonly Item[]) => row.filter((_, at) => keyIds.has(columns[at].id));
  const keys = columnsIn(projections.flatMap(keysOf));
  if (keys.length === 0) return;
  const inner = stages.map((stage) => stage.inner.map((call) => define(call.name, call)));
  const copies = inner.map((list) =>
    list.map(({ column }) => newColumn(column.name, column.type, true)),
  );
  const results = inner.flat().map(({ column }) => column);
  return {
    ...node,
    input: {
      kind: 'expand',
      input: { kind: 'aggregate', input, keys: keys.map(passThrough), aggregates: inner.flat() },
      columns: [...keysOf(columns), ...copies.flat()],
      projections: projections.map((row) => [...keysOf(row), ...results]),
    },
    aggregates: node.aggregates.map(({ column, expression }, at): Definition<AggregateCall> => ({
      column,
      expression: outerCall(expression, stages[at], copies[at]),
    })),
  };
}

/** The input column behind each output column that is the same in every projection. */
function carriedColumns({ columns, projections }: Expand): Map<number, Column> {
  const isColumn = (item: Expression, id: number) => item.kind === 'column' && item.id === id;
  return new Map(
    projections[0].flatMap((source, at) =>
      source.kind === 'column' && projections.every((row) => isColumn(row[at], source.id))
        ? [[columns[at].id, source] as const]
        : [],
    ),
  );
}
