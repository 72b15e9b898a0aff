/**
 * Rows here form one partition. But where a query spells out its partitions, as `range(0, 9, 1, 3)`
 * and `repartition(3, key)` do, and calls a function that tells them apart, it gets Spark's answer:
 * the step adds each row's partition as a column, which is carried up to the call.
 */
import { randomSeed } from '../../functions/math/random.js';
import { PARTITION_CALLS } from '../../functions/misc/partitions.js';
import { callFunction } from '../../functions/resolve.js';
import { define, literal, passThrough } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import { transformExpression } from '../../logical/expression-tree.js';
import type { LogicalPlan, Project } from '../../logical/logical.js';
import { mapExpressions, outputOf, transformPlanDeep } from '../../logical/plan-tree.js';
import type { PlacedRelation } from '../../syntax/cluster.js';
import type { Term } from '../../syntax/expression.js';
import { BIGINT, decimalType, INT } from '../../types/data-type.js';
import { type Exact, toExact } from '../../types/exact.js';
import type { Context } from '../context.js';
import { resolveWithColumns } from '../frames/columns.js';
import { builtInCall as call } from '../frames/projection.js';
import { extended, type Resolved } from '../resolved.js';

type Environment = Context['environment'];

/** Wide enough for the product of a row's position and a number of partitions. */
const WIDE = decimalType(22, 0);

/** Spark gives partition `p` of `n` the rows from position `p * size / n` on. */
export function withRangePartitions(
  input: Resolved,
  bounds: readonly Exact[],
  context: Context,
): Resolved {
  const [start, end, step, count] = bounds.map((bound) => BigInt(bound));
  const size = (end - start + step - (step > 0n ? 1n : -1n)) / step;
  if (count === 1n || size <= 0n || context.survey.partitionCalls.size === 0) return input;
  const wide = (value: bigint): Term => ({ kind: 'literal', value: toExact(value), type: WIDE });
  const position = call('div', call('-', { kind: 'name', parts: ['id'] }, wide(start)), wide(step));
  const scaled = call('*', call('+', position, whole(1)), {
    ...whole(Number(count)),
    type: decimalType(10, 0),
  });
  return marked(
    input,
    call('div', call('-', scaled, whole(1)), wide(size)),
    Number(count),
    context,
  );
}

/** With no count, Spark merges small partitions into one. */
export function withPlacement(
  { placement, partitionBy = [] }: PlacedRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const { partitionCalls } = context.survey;
  const isAsked =
    partitionCalls.has('spark_partition_id') || partitionCalls.has('monotonically_increasing_id');
  if (
    !isAsked ||
    !('count' in placement || placement.kind === 'hash' || placement.kind === 'range')
  )
    return input;
  const { count = 1 } = placement;
  if (placement.kind === 'coalesce') {
    const before = partitionsOf(input.plan)?.count ?? 1;
    if (before <= count) return input;
    const merged = call(
      'div',
      call('*', call('bigint', call('spark_partition_id')), whole(count)),
      whole(before),
    );
    return marked(input, merged, count, context);
  }
  if (placement.kind === 'range') {
    const rank = { ...call('rank'), over: { partitionBy: [], orderBy: placement.keys } };
    const total = { ...call('count', whole(1)), over: { partitionBy: [], orderBy: [] } };
    const scaled = call('*', call('-', call('bigint', rank), whole(1)), whole(count));
    return marked(input, call('div', scaled, total), count, context);
  }
  const spread = partitionBy.length > 0 ? call('hash', ...partitionBy) : call('row_counter');
  const key = placement.kind === 'id' ? call('coalesce', partitionBy[0], whole(0)) : spread;
  return marked(input, call('pmod', key, whole(count)), count, context);
}

function whole(value: number): Term & { kind: 'literal' } {
  return { kind: 'literal', value, type: INT };
}

function marked(input: Resolved, partition: Term, count: number, context: Context): Resolved {
  const column = { kind: 'alias', operand: call('int', partition), names: ['#partition'] } as const;
  const step = { kind: 'withColumns', input: { kind: 'oneRow' }, columns: [column] } as const;
  const { plan, names } = resolveWithColumns(step, input, context);
  const id = define('partition', names.columns[names.columns.length - 1]);
  return {
    plan: { ...(extended(plan, [id]) as Project), partitionCount: count },
    names: input.names,
  };
}

/** The plan with each row's partition among its columns, if only steps that keep partitions lead to it. */
function partitionsOf(
  plan: LogicalPlan,
): { plan: LogicalPlan; column: Column; count: number } | undefined {
  if (plan.kind === 'project' && plan.partitionCount) {
    return {
      plan,
      column: plan.definitions[plan.definitions.length - 1].column,
      count: plan.partitionCount,
    };
  }
  if (plan.kind !== 'project' && plan.kind !== 'filter' && plan.kind !== 'generate')
    return undefined;
  const below = partitionsOf(plan.input);
  if (!below) return undefined;
  const above = { ...plan, input: below.plan };
  if (above.kind !== 'project' || outputOf(above).some(({ id }) => id === below.column.id)) {
    return { ...below, plan: above };
  }
  return {
    ...below,
    plan: { ...above, definitions: [...above.definitions, passThrough(below.column)] },
  };
}

/** Gives the calls that tell partitions apart the partition of their row. */
export function withPartitionedCalls(whole: LogicalPlan, environment: Environment): LogicalPlan {
  return transformPlanDeep(whole, (node) => {
    if (node.kind !== 'project' && node.kind !== 'filter' && node.kind !== 'aggregate') return node;
    let source: ReturnType<typeof partitionsOf>;
    const replace = (part: Expression): Expression => {
      if (part.kind !== 'call' || !PARTITION_CALLS.has(part.name)) return part;
      source ??= partitionsOf(node.input);
      if (!source) return part;
      if (part.name === 'spark_partition_id') return source.column;
      const seed =
        part.name === 'monotonically_increasing_id'
          ? []
          : [part.arguments.at(0) ?? literal(randomSeed(), BIGINT)];
      const name = `${part.name === 'random' ? 'rand' : part.name}_in_partition`;
      return callFunction(name, [source.column, ...seed], environment);
    };
    const changed = mapExpressions(node, (each) =>
      transformExpression(each, replace),
    ) as typeof node;
    if (!source) return node;
    const input: LogicalPlan = { ...changed, input: source.plan };
    return node.kind === 'filter'
      ? { kind: 'project', input, definitions: outputOf(node).map(passThrough) }
      : input;
  });
}
