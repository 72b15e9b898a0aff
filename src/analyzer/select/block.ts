/** Turns a resolved SELECT into plan nodes: aggregate, HAVING, generators, windows, projection. */
import { SparkError } from '../../errors/spark-error.js';
import { passThrough } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import { fingerprint } from '../../logical/expression-tree.js';
import { columnsReadBy } from '../../logical/free-columns.js';
import type { Definition, FrameBound, LogicalPlan } from '../../logical/logical.js';
import { withFields } from '../../syntax/with-fields.js';
import { loosened } from '../columns.js';
import type { Pending, PendingWindow } from '../context.js';
import type { Generator } from '../expressions/generator.js';
import { expressionsOfWindow } from '../expressions/window.js';
import { extended } from '../resolved.js';
import { Aggregation } from './aggregation.js';
import type { Grouping } from './grouping.js';

/** A SELECT whose expressions still read its input, and may read each other's columns. */
export interface Block {
  readonly items: readonly Definition[];
  readonly generators: readonly Generator[];
  readonly grouping?: Grouping;
  readonly having?: Expression;
  readonly pending: Pending;
}

interface Steps extends Pick<Block, 'items' | 'generators' | 'having'> {
  readonly input: LogicalPlan;
  readonly windows: readonly PendingWindow[];
}

/** Gives the plan, and the column of each item. */
export function planBlock(
  input: LogicalPlan,
  block: Block,
): { plan: LogicalPlan; columns: Column[] } {
  const written: Steps = withFields(block, { input, windows: [...block.pending.windows.values()] });
  const steps = block.grouping
    ? afterAggregation(written, new Aggregation(block.grouping, block.pending), block.pending)
    : written;
  const { items, generators, having } = steps;

  const stack = new Stack(steps);
  if (having)
    stack.push([having], (below) => ({ kind: 'filter', input: below, condition: having }));
  for (const node of generators)
    stack.push([node.generator], (below) => ({ ...node, input: below }));
  stack.push(
    items.map(({ expression }) => expression),
    (below) => ({
      kind: 'project',
      input: below,
      definitions: items.map(({ column, expression }) =>
        stack.isComputed(column) ? passThrough(column) : { column, expression },
      ),
    }),
  );
  return { plan: stack.plan, columns: items.map(({ column }) => column) };
}

function afterAggregation(steps: Steps, aggregation: Aggregation, pending: Pending): Steps {
  if (steps.generators.length > 1) {
    throw new SparkError(
      'UNSUPPORTED_GENERATOR.MULTI_GENERATOR',
      'A select list that aggregates can have only one generator.',
    );
  }
  const windows = steps.windows.map((window) => liftWindow(window, aggregation));
  const generators = steps.generators.map((node) => {
    const generator = aggregation.liftChildren(node.generator);
    if (!pending.hasGroupingSets) return { ...node, generator };
    for (const column of node.columns) aggregation.loosen(column);
    return { ...node, generator, columns: node.columns.map(loosened) };
  });
  const items = steps.items.map((item) => aggregation.liftItem(item));
  const having = steps.having && aggregation.lift(steps.having);
  return { input: aggregation.plan(steps.input), items, generators, having, windows };
}

function liftWindow(window: PendingWindow, aggregation: Aggregation): PendingWindow {
  const liftBound = (bound: FrameBound): FrameBound =>
    bound.kind === 'value' ? { ...bound, edge: aggregation.lift(bound.edge) } : bound;
  const call = aggregation.liftChildren(window.call);
  const isLooser = call.nullable !== window.call.nullable || call.type !== window.call.type;
  if (isLooser) aggregation.loosen(window.column);
  return {
    column: isLooser ? loosened(window.column) : window.column,
    call,
    partitionBy: window.partitionBy.map((key) => aggregation.lift(key)),
    orderBy: window.orderBy.map((key) => ({
      ...key,
      expression: aggregation.lift(key.expression),
    })),
    frame: { start: liftBound(window.frame.start), end: liftBound(window.frame.end) },
  };
}

/** A plan that grows upwards, and computes a window or an item just before something reads it. */
class Stack {
  plan: LogicalPlan;
  readonly #windows: Map<number, PendingWindow>;
  readonly #items: Map<number, Definition>;

  constructor({ input, items, windows }: Steps) {
    this.plan = input;
    this.#windows = new Map(windows.map((window) => [window.column.id, window]));
    const defined = items.filter(
      ({ column, expression }) => expression.kind !== 'column' || expression.id !== column.id,
    );
    this.#items = new Map(defined.map((item) => [item.column.id, item]));
  }

  isComputed(column: Column): boolean {
    return !this.#items.has(column.id);
  }

  push(reads: readonly Expression[], node: (below: LogicalPlan) => LogicalPlan): void {
    this.#provide(reads);
    this.plan = node(this.plan);
  }

  #provide(reads: readonly Expression[]): void {
    const ids = columnsReadBy(reads).map(({ id }) => id);
    const windows = () => ids.flatMap((id) => this.#windows.get(id) ?? []);
    const items = () => ids.flatMap((id) => this.#items.get(id) ?? []);
    if (windows().length === 0 && items().length === 0) return;

    // What these read comes first, and that may be some of themselves.
    this.#provide([
      ...windows().flatMap(expressionsOfWindow),
      ...items().map(({ expression }) => expression),
    ]);
    this.plan = extended(
      withWindows(this.plan, windows()),
      items().map(({ column, expression }) => ({ column, expression })),
    );
    for (const id of ids) {
      this.#windows.delete(id);
      this.#items.delete(id);
    }
  }
}

/** Adds one window node for each distinct partitioning and order. */
function withWindows(input: LogicalPlan, windows: readonly PendingWindow[]): LogicalPlan {
  const groups = new Map<string, PendingWindow[]>();
  for (const window of windows) {
    const identity = JSON.stringify([
      window.partitionBy.map(fingerprint),
      window.orderBy.map((key) => [fingerprint(key.expression), key.ascending, key.nullsFirst]),
    ]);
    const group = groups.get(identity);
    if (group) group.push(window);
    else groups.set(identity, [window]);
  }
  return [...groups.values()].reduce<LogicalPlan>(
    (below, group) => ({
      kind: 'window',
      input: below,
      partitionBy: group[0].partitionBy,
      orderBy: group[0].orderBy,
      functions: group.map(({ column, call, frame }) => ({ column, expression: call, frame })),
    }),
    input,
  );
}
