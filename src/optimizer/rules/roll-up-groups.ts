import { define, newColumn, passThrough } from '../../logical/build.js';
import type { AggregateCall, Column, Expression } from '../../logical/expression.js';
import { childrenOf, columnsIn, mapChildren } from '../../logical/expression-tree.js';
import type { Aggregate, Definition, Expand, LogicalPlan } from '../../logical/logical.js';
import { transformPlan } from '../../logical/plan-tree.js';
import {
  BIGINT,
  type DataType,
  decimalType,
  DOUBLE,
  isFloating,
  isIntegral,
} from '../../types/data-type.js';
import { idsOf, substituteColumns } from '../columns.js';
import { estimateRowCount } from '../estimate.js';
import { isDeterministicNode } from '../properties.js';
import type { Rule } from '../rule.js';

/** On fewer rows it gains nothing, and floating-point sums keep the order that Spark adds them in. */
const LEAST_ROWS = 1000;
/** A sum has ten more digits than its values, and so cannot overflow up to this precision. */
const WIDEST_SAFE_DECIMAL = 28;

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

/** An aggregate as one over the results of others. */
interface Stages {
  readonly inner: readonly AggregateCall[];
  readonly outer: string;
}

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
      expression: {
        ...expression,
        name: stages[at].outer,
        arguments: copies[at],
        filter: undefined,
        label: undefined,
      },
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

function stagesOf(call: AggregateCall): Stages | undefined {
  if (call.distinct || call.user) return undefined;
  const [{ type }] = call.arguments;
  const as = (name: string, result: DataType) => ({
    ...call,
    name,
    type: result,
    label: undefined,
  });
  const isSafeDecimal = type.kind === 'decimal' && type.precision <= WIDEST_SAFE_DECIMAL;
  switch (call.name) {
    case 'min':
    case 'max':
      return { inner: [call], outer: call.name };
    case 'count':
      return { inner: [call], outer: 'sum' };
    case 'sum':
      return isSafeDecimal || isFloating(type) || isIntegral(type)
        ? { inner: [call], outer: 'sum' }
        : undefined;
    case 'avg': {
      if (!isSafeDecimal && !isFloating(type) && type.kind !== 'int') return undefined;
      const total = isSafeDecimal ? decimalType(type.precision + 10, type.scale) : DOUBLE;
      return { inner: [as('sum', total), as('count', BIGINT)], outer: 'avg_of_totals' };
    }
    default:
      return undefined;
  }
}
