/** Operators that work on all their rows at once, redone to work on each outer row's share. */
import { aggregateOf } from '../../functions/bind.js';
import { boundCallOf } from '../../functions/call-site.js';
import { coalesce, compare, copyOf, literal, passThrough } from '../../logical/build.js';
import type { AggregateCall, Column, Expression, SortKey } from '../../logical/expression.js';
import { columnsIn } from '../../logical/expression-tree.js';
import type {
  Aggregate,
  Definition,
  Expand,
  Limit,
  LogicalPlan,
  Project,
} from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { Settings } from '../../settings/settings.js';
import { INT } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { idsOf, outputIdsOf } from '../columns.js';
import { filter, numberRows } from '../compose.js';

const MAX_INT = 2 ** 31 - 1;

/** A projection that also passes these columns of its input on. */
export function projectWith(node: Project, columns: readonly Column[]): Project {
  const present = idsOf(outputOf(node));
  const missing = columns.filter(({ id }) => !present.has(id));
  return { ...node, definitions: [...node.definitions, ...missing.map(passThrough)] };
}

/** An expansion that also repeats these columns of its input, under new ids. */
export function expandWith(
  node: Expand,
  columns: readonly Column[],
): { plan: Expand; copies: Column[] } {
  const copies = columns.map(copyOf);
  const projections = node.projections.map((row) => [...row, ...columns]);
  return { plan: { ...node, columns: [...node.columns, ...copies], projections }, copies };
}

/** Takes the sort off the top of a plan, whose output then includes what the keys read. */
export function splitOrder(plan: LogicalPlan): { rows: LogicalPlan; order: readonly SortKey[] } {
  if (plan.kind === 'sort') return { rows: plan.input, order: plan.keys };
  if (plan.kind === 'limit') {
    const { rows, order } = splitOrder(plan.input);
    if (order.length === 0) return { rows: plan, order };
    return { rows: { ...plan, input: { kind: 'sort', input: rows, keys: order } }, order };
  }
  if (plan.kind !== 'project' && plan.kind !== 'filter') return { rows: plan, order: [] };
  const { rows: input, order } = splitOrder(plan.input);
  if (plan.kind === 'filter') return { rows: { ...plan, input }, order };
  const read = columnsIn(order.map(({ expression }) => expression));
  const inner = read.filter(({ id }) => outputIdsOf(input).has(id));
  return { rows: projectWith({ ...plan, input }, inner), order };
}

export function limitPerGroup(
  { input, count, offset }: Limit,
  keys: readonly Expression[],
  order: readonly SortKey[],
  settings: Settings,
): LogicalPlan {
  const { plan, position } = numberRows(input, keys, order, settings);
  const bounds: Expression[] = [];
  if (offset > 0) bounds.push(compare('>', position, literal(offset, INT)));
  if (offset + count < MAX_INT) bounds.push(compare('<=', position, literal(offset + count, INT)));
  return filter(plan, bounds);
}

/**
 * An aggregate without GROUP BY gives a row even for no input, which grouping by the outer row
 * loses: the COUNT bug. Left-join `grouped`, and `results` restore the original columns, with each
 * function's value over no rows where there was no group.
 */
export function groupPerOuterRow(
  node: Aggregate,
  keys: readonly Definition[],
): { grouped: Aggregate; results: Definition[] } {
  const aggregates = node.aggregates.map((item) => ({ ...item, column: copyOf(item.column) }));
  const results = node.aggregates.map(({ column, expression }, index) => {
    const padded = { ...aggregates[index].column, nullable: true };
    const empty = literal(valueOverNoRows(expression), column.type);
    // A function that has a value for no rows has one for any rows, so NULL means no group.
    return { column, expression: empty.value === null ? padded : coalesce([padded, empty]) };
  });
  return { grouped: { ...node, keys, aggregates }, results };
}

function valueOverNoRows(call: AggregateCall): Value {
  const accumulator = aggregateOf(call).bind(boundCallOf(call));
  accumulator.reserve(1);
  return accumulator.result(0);
}
