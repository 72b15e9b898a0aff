/** Cuts an optimized plan into pipelines. */
import type * as Logical from '../../logical/logical.js';
import { internalError } from '../../errors/spark-error.js';
import { TRUE } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, inputsOf, outputOf } from '../../logical/plan-tree.js';
import { queryOf, type StatementPlan } from '../../logical/write.js';
import { estimateRowCount } from '../../optimizer/estimate.js';
import type { Settings } from '../../settings/settings.js';
import { columnLayoutOf } from '../column-positions.js';
import type { PhysicalPlan, Source, Stage, Stream } from '../plan.js';
import { FieldUses } from './field-uses.js';
import { filterForInput, type PendingKeyFilter } from './key-filters.js';
import { planExpand, planGenerate } from './plan-expand.js';
import { type PlanInput, planJoin } from './plan-join.js';
import { planScan, scanHints } from './plan-scan.js';
import { withBoundFilter } from './plan-top.js';
import { planWindow } from './plan-window.js';
import {
  into,
  type Needed,
  neededBy,
  orderKeys,
  prepare,
  project,
  streamOf,
  through,
} from './streams.js';

export function planStatement(plan: StatementPlan, settings: Settings): PhysicalPlan {
  const query = queryOf(plan);
  let uses: FieldUses | undefined;
  const fieldUses = () => (uses ??= new FieldUses(query));
  const { pipelines, columns } = planWhole(query, { shared: new Map(), fieldUses });
  const sink = plan.kind === 'write' ? { table: plan.table, change: plan.change } : undefined;
  return { pipelines, columns, sink, settings, expectedRowsRead: countRowsRead(query) };
}

function countRowsRead(plan: LogicalPlan): number {
  let count = 0;
  for (const pending = [plan]; pending.length > 0;) {
    const node = pending.pop() as LogicalPlan;
    if (node.kind === 'scan' || node.kind === 'range') count += estimateRowCount(node);
    for (const input of inputsOf(node)) pending.push(input);
  }
  return count;
}

/** The source and the columns of each enclosing share and recursion, by id. */
type Shared = ReadonlyMap<number, { readonly source: Source; readonly columns: readonly Column[] }>;

/** What is known from the plan around a node. */
interface Surroundings {
  readonly shared: Shared;
  readonly fieldUses: () => FieldUses;
}

interface Request {
  readonly needed: Needed;
  readonly filters: readonly PendingKeyFilter[];
  readonly around: Surroundings;
  /** How many of the first rows are wanted. */
  readonly limit: number;
  /** That of a filter right above the node. */
  readonly condition?: Expression;
  /** The aggregate right above the node. */
  readonly aggregate?: Logical.Aggregate;
}

/** A stream of exactly the plan's output. */
function planWhole(
  plan: LogicalPlan,
  around: Surroundings,
  filters: readonly PendingKeyFilter[] = [],
): Stream {
  const output = outputOf(plan);
  return project(
    planNode(plan, { needed: neededBy(output), filters, around, limit: Infinity }),
    output,
    output,
  );
}

/** A stream that has at least the needed columns of a node, in any order. */
function planNode(node: LogicalPlan, request: Request): Stream {
  const inputs = inputsOf(node);
  const stopsHere = (filter: PendingKeyFilter) =>
    !inputs.some((input) => {
      const pushed = filterForInput(node, input, filter);
      // A join keeps a filter that reached only the side which does not own its column.
      return pushed && (node.kind !== 'join' || pushed.column.id === filter.column.id);
    });
  return request.filters.filter(stopsHere).reduce(
    (stream, { column, build, buildKey }) =>
      through(stream, {
        kind: 'keyFilter',
        key: columnLayoutOf(stream.columns)(column),
        build,
        buildKey,
      }),
    planOperator(node, request),
  );
}

function planOperator(node: LogicalPlan, request: Request): Stream {
  const { needed, around } = request;
  const filtersFor = (input: LogicalPlan) =>
    request.filters.flatMap((filter) => filterForInput(node, input, filter) ?? []);
  const planInput: PlanInput = (input, wanted, added = []) => {
    const filters = [...added, ...filtersFor(input)];
    const limit =
      node.kind === 'limit'
        ? node.offset + node.count
        : node.kind === 'project'
          ? request.limit
          : Infinity;
    return planNode(input, {
      needed: neededBy(
        filters.map(({ column }) => column),
        wanted,
      ),
      filters,
      around,
      limit,
      aggregate: node.kind === 'aggregate' ? node : undefined,
      condition: node.kind === 'filter' ? node.condition : undefined,
    });
  };
  /** Plans the only input, for the node's own expressions and the columns that pass through. */
  const planOnly = (input: LogicalPlan) => planInput(input, neededBy(expressionsOf(node), needed));

  switch (node.kind) {
    case 'scan':
      return planScan(
        node,
        request.condition ?? TRUE,
        scanHints(node, request.aggregate, around.fieldUses),
      );
    case 'values':
      return streamOf(node, node.columns);
    case 'range':
      return streamOf({ kind: 'range', start: node.start, end: node.end, step: node.step }, [
        node.column,
      ]);
    case 'filter': {
      const input = planOnly(node.input);
      return through(input, { kind: 'filter', input: input.columns, condition: node.condition });
    }
    case 'project': {
      const definitions = node.definitions.filter(({ column }) => needed.has(column.id));
      const expressions = definitions.map(({ expression }) => expression);
      return project(
        planInput(node.input, neededBy(expressions)),
        expressions,
        definitions.map(({ column }) => column),
      );
    }
    case 'expand':
      return planExpand(
        node,
        planInput(node.input, neededBy(expressionsOf(node))),
        request.aggregate,
      );
    case 'aggregate':
      return planAggregate(node, planInput(node.input, neededBy(expressionsOf(node))));
    case 'window':
      return planWindow(node, planOnly(node.input), needed, request.condition ?? TRUE);
    case 'generate':
      return planGenerate(node, planOnly(node.input), needed, request.aggregate);
    case 'mapBatches':
      return planMapBatches(node, planInput(node.input, neededBy(expressionsOf(node))));
    case 'join':
      return planJoin(node, needed, planInput);
    case 'union': {
      const streams = node.inputs.map((input) => planWhole(input, around, filtersFor(input)));
      return { pipelines: streams.flatMap(({ pipelines }) => pipelines), columns: node.columns };
    }
    case 'sort': {
      const rows = planOnly(node.input);
      if (node.keys.length === 0) return prepare(rows, needed, []).stream;
      const input =
        request.filters.length > 0
          ? rows
          : withBoundFilter(node, request.limit, rows, (plan) => planWhole(plan, around));
      const { stream, positionOf } = prepare(input, needed, expressionsOf(node));
      return into(stream, {
        kind: 'sort',
        keys: orderKeys(node.keys, positionOf),
        limit: request.limit,
      });
    }
    case 'limit':
      return through(planOnly(node.input), {
        kind: 'limit',
        count: node.count,
        offset: node.offset,
      });
    case 'share': {
      const input = planWhole(node.definition, around);
      const source: Source = { kind: 'stage', stage: { input, sink: { kind: 'collect' } } };
      const inner = withShared(around, node.id, source, input.columns);
      return planNode(node.input, { ...request, filters: filtersFor(node.input), around: inner });
    }
    case 'recursion':
      return planRecursion(node, around);
    case 'reference': {
      const target = around.shared.get(node.id);
      if (!target) throw internalError(`Nothing defines the shared plan ${node.id}.`);
      const picked = node.ordinals.map((ordinal) => target.columns[ordinal]);
      return project(streamOf(target.source, target.columns), picked, node.columns);
    }
    case 'cached':
      return planOnly(node.input);
    case 'setOperation':
      throw internalError('A set operation reached the planner.');
  }
}

function planAggregate(node: Logical.Aggregate, input: Stream): Stream {
  const keys = node.keys.map(({ expression }) => expression);
  const aggregates = node.aggregates.map(({ expression }) => expression);
  const { stream, positionOf } = prepare(input, neededBy(aggregates), keys);
  return into(
    stream,
    { kind: 'aggregate', keys: keys.map(positionOf), aggregates },
    outputOf(node),
  );
}

function planMapBatches(node: Logical.MapBatches, input: Stream): Stream {
  const { name, apply, columns } = node;
  const { stream, positionOf } = prepare(input, new Set(), expressionsOf(node));
  const groupBy = node.groupBy.map(positionOf);
  const keys = groupBy.map((position) => ({ position, ascending: true, nullsFirst: true }));
  const grouped = keys.length > 0 ? into(stream, { kind: 'sort', keys, limit: Infinity }) : stream;
  const positions = node.arguments.map(positionOf);
  return streamOf(
    { kind: 'mapped', name, input: grouped, arguments: positions, groupBy, apply },
    columns,
  );
}

function withShared(
  around: Surroundings,
  id: number,
  source: Source,
  columns: readonly Column[],
): Surroundings {
  return { ...around, shared: new Map(around.shared).set(id, { source, columns }) };
}

function planRecursion(node: Logical.Recursion, around: Surroundings): Stream {
  const { id, columns, levelLimit, rowLimit } = node;
  const outerStages = [...around.shared.values()].flatMap(({ source }): Stage[] =>
    source.kind === 'stage' ? [source.stage] : [],
  );
  const anchor = planWhole(node.anchor, around);
  const step = planWhole(node.step, withShared(around, id, { kind: 'lastRound', id }, columns));
  return streamOf(
    { kind: 'recursion', id, anchor, step, outerStages, levelLimit, rowLimit },
    columns,
  );
}
