/** Where the keys of a join's build side can filter the probe side, as far down as is safe. */
import type { Column, Expression } from '../../logical/expression.js';
import { conjunctsOf, isDeterministic } from '../../logical/expression-tree.js';
import type { Definition, Join, LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, outputOf } from '../../logical/plan-tree.js';
import type { Position, Stage } from '../plan.js';

/** A promise that rows whose `column` is not among a build side's keys will be dropped anyway. */
export interface PendingKeyFilter {
  readonly column: Column;
  readonly build: Stage;
  readonly buildKey: Position;
}

/** What a filter on a node's output says of the rows of one of its inputs, if anything. */
export function filterForInput(
  node: LogicalPlan,
  input: LogicalPlan,
  filter: PendingKeyFilter,
): PendingKeyFilter | undefined {
  const column = expressionsOf(node).every(isDeterministic) && sourceOf(node, input, filter.column);
  const isOwn = column && column.kind === 'column' && has(input, column);
  return isOwn ? { ...filter, column } : undefined;
}

function has(plan: LogicalPlan, { id }: Column): boolean {
  return outputOf(plan).some((column) => column.id === id);
}

function sourceOf(node: LogicalPlan, input: LogicalPlan, column: Column): Expression | undefined {
  const definedAs = (definitions: readonly Definition[]) =>
    definitions.find((definition) => definition.column.id === column.id)?.expression;
  switch (node.kind) {
    case 'filter':
      // A scan's own filter is cheaper than a bitmap, and so goes first.
      return input.kind === 'scan' ? undefined : column;
    case 'generate':
      return column;
    case 'share':
      return input === node.input ? column : undefined;
    case 'project':
      return definedAs(node.definitions);
    case 'aggregate':
      return definedAs(node.keys);
    case 'window':
      return node.partitionBy.find((key) => key.kind === 'column' && key.id === column.id);
    case 'union':
      return outputOf(input)[node.columns.findIndex(({ id }) => id === column.id)];
    case 'join':
      return joinSource(node, input, column);
    default:
      return undefined;
  }
}

/** Dropping a row from a padded side would pad its partners, so only keys of the other side count. */
function joinSource(join: Join, input: LogicalPlan, column: Column): Expression | undefined {
  const owner = has(join.left, column) ? join.left : join.right;
  const isPadded =
    join.type === 'full' ||
    owner === (join.type === 'right' ? join.left : join.type !== 'inner' && join.right);
  if (isPadded) return undefined;
  if (owner === input) return column;
  // The other side's rows matter only where they match, and so where an equal column passes too.
  for (const test of conjunctsOf(join.condition)) {
    if (test.kind !== 'comparison' || test.operator !== '=') continue;
    const at = test.arguments.findIndex((side) => side.kind === 'column' && side.id === column.id);
    if (at >= 0) return test.arguments[1 - at];
  }
  return undefined;
}
