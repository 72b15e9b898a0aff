import { located } from '../../../errors/spark-error.js';
import { aggregateOf } from '../../../functions/bind.js';
import { boundCallOf } from '../../../functions/call-site.js';
import type { Accumulator, Tally } from '../../../functions/declaration.js';
import type { Evaluator } from '../../../functions/evaluate.js';
import { isNull, not, TRUE } from '../../../logical/build.js';
import { fingerprint } from '../../../logical/expression-tree.js';
import type { AggregateCall, Column, Expression } from '../../../logical/expression.js';
import { claimHeap } from '../../../platform/heap.js';
import type { Settings } from '../../../settings/settings.js';
import { MAX_SAFE } from '../../../types/exact.js';
import type { Value } from '../../../types/value.js';
import { type Batch, positionsOf } from '../../../vector/batch.js';
import { sizerFor } from '../../../vector/size.js';
import { columnLayoutOf } from '../../column-positions.js';
import { allValid, ALWAYS, GIVE_UP, valueOrNull } from './column-code.js';
import type { ExpressionCode } from './expression-code.js';
import { type Attempt, type Consumer, Kernel } from './kernel.js';
import type { RowProgram } from './row-program.js';
import { withVectorStage } from './vector-stage.js';

/** V8 does not optimize a loop that has much more than this many aggregates. */
const MANY_FEEDS = 32;

/** An accumulator as the engine calls it. */
export interface OpenAccumulator extends Accumulator {
  add(group: number, ...values: Value[]): void;
}

/** One aggregate's state, and what it is fed. */
export interface Feed {
  readonly accumulator: OpenAccumulator;
  readonly acceptsNulls: boolean;
  readonly arguments: readonly Expression[];
  readonly filter?: Expression;
}

export function createFeed(call: AggregateCall): Feed {
  const { bind, acceptsNulls = false } = aggregateOf(call);
  const accumulator = located(call.span, () => bind(boundCallOf(call))) as OpenAccumulator;
  return { accumulator, acceptsNulls, arguments: call.arguments, filter: call.filter };
}

/** Adds a batch's rows to their groups: `groups` has an id for each row, in order. */
export type Accumulation = (batch: Batch, groups: Int32Array) => void;

/** One fused loop evaluates the arguments of all the aggregates and updates their state. */
export function createAccumulation(
  feeds: readonly Feed[],
  columns: readonly Column[],
  settings: Settings,
): Accumulation {
  let groups: Int32Array;
  const expressions = feeds.flatMap((feed) => [feed.filter ?? TRUE, ...feed.arguments]);
  const run = withVectorStage(expressions, columns, settings, (own, inputs, rowsUntilLoop) => {
    const feeder = new Feeder(withExpressions(feeds, own));
    const kernel = new Kernel(own, columnLayoutOf(inputs), rowsUntilLoop, feeder);
    return (batch) => {
      feeder.start(groups);
      kernel.run(batch);
    };
  });
  return (batch, ids) => {
    groups = ids;
    run(batch);
  };
}

/** The counts of a feed that counts every row, which needs no loop where all are in one group. */
export function rowCountsOf({
  accumulator,
  arguments: operands,
  filter,
}: Feed): Float64Array | undefined {
  const tally = accumulator.tally?.();
  const countsAll = !filter && operands.every((it) => it.kind === 'literal' && it.value !== null);
  return countsAll && !tally?.totals ? tally?.counts : undefined;
}

/** `expressions` has the filter and then the arguments of each feed. */
function withExpressions(feeds: readonly Feed[], expressions: readonly Expression[]): Feed[] {
  let next = 0;
  return feeds.map(({ accumulator, acceptsNulls, arguments: { length }, filter }) => {
    const [condition, ...operands] = expressions.slice(next, (next += length + 1));
    return { accumulator, acceptsNulls, arguments: operands, filter: filter && condition };
  });
}

class Feeder implements Consumer<true> {
  #groups: Int32Array = new Int32Array(0);
  /** How many of the batch's rows have been added. A general loop resumes where a narrow one ended. */
  #added = 0;

  constructor(private readonly feeds: readonly Feed[]) {}

  start(groups: Int32Array): void {
    this.#groups = groups;
    this.#added = 0;
  }

  interpret(program: RowProgram, batch: Batch): true {
    let next = 0;
    for (const feed of this.feeds) {
      const own = program.evaluators.slice(next, (next += feed.arguments.length + 1));
      feedRows(feed, program, own, positionsOf(batch), this.#groups);
    }
    return true;
  }

  generate(code: ExpressionCode): Attempt<true> {
    const { source } = code;
    const group = source.variable(`${source.invariant('outputs[0]')}[index]`);
    // All arguments come before any update, so that a row is added whole or not at all.
    const updates = byFilter(this.feeds).flatMap((feeds) => filteredFeedCode(code, feeds, group));
    source.place(undefined);
    for (const update of updates) source.line(update);
    return (loop, batch) => {
      this.#added = loop.run(batch, this.#added, [this.#groups]);
      return this.#added === batch.rowCount || undefined;
    };
  }
}

/** Neighbours that have the same filter. */
function byFilter(feeds: readonly Feed[]): Feed[][] {
  const runs: Feed[][] = [];
  const keyOf = ({ filter }: Feed) => filter && fingerprint(filter);
  for (const [at, feed] of feeds.entries()) {
    if (at > 0 && keyOf(feed) === keyOf(feeds[at - 1])) runs[runs.length - 1].push(feed);
    else runs.push([feed]);
  }
  return runs;
}

/** Many aggregates under one filter cost one test in a narrow loop, which leaves the rows that pass to the general one. */
function filteredFeedCode(code: ExpressionCode, feeds: readonly Feed[], group: string): string[] {
  const [{ filter }] = feeds;
  if (!filter || feeds.length < MANY_FEEDS || !code.narrow)
    return feeds.map((feed) => feedCode(code, feed, group));
  code.source.line(`if (${code.holds(filter)}) ${GIVE_UP}`);
  return [];
}

/** Evaluates an aggregate's arguments, and gives the statement that adds them. */
function feedCode(code: ExpressionCode, feed: Feed, group: string): string {
  const { source } = code;
  const { accumulator, acceptsNulls, arguments: operands, filter } = feed;
  const holds = filter ? code.holds(filter) : ALWAYS;
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const { addWords } = accumulator;
  const words = addWords && code.isWide(operands[0]) && code.wordsOf(operands[0]);
  if (words) {
    const target = source.callable(addWords, accumulator);
    return `if (${holds} && ${words.valid}) ${target}.addWords(${group}, ${words.low}, ${words.high});`;
  }
  if (accumulator.tally && !accumulator.tally().totals) {
    // It only counts, so a column need not be read.
    const present = operands.map((operand) => code.evaluateIf(holds, not(isNull(operand))));
    const condition = [holds, ...present.map(({ value }) => value)].join(' && ');
    return `if (${condition}) { ${updateCode(code, accumulator, group, [])} }`;
  }
  const passes = screened(code, holds, accumulator, group, operands[0]);
  const inputs = operands.map((operand) => code.evaluateIf(passes, operand));
  const values = inputs.map((input) => (acceptsNulls ? valueOrNull(input) : input.value));
  const condition = acceptsNulls ? passes : `${passes} && ${allValid(inputs)}`;
  const claims = operands.flatMap((operand, at) => {
    const claim = heapClaimOf(operand);
    return claim ? [`${source.callable(claim)}(${values[at]});`] : [];
  });
  return `if (${condition}) { ${claims.join('')} ${updateCode(code, accumulator, group, values)} }`;
}

/**
 * An aggregate may keep its argument. The size of a batch bounds that of its columns, but not that
 * of the values which are computed from them.
 */
function heapClaimOf({ kind, type }: Expression): ((value: Value) => void) | undefined {
  const sizer = kind === 'column' || kind === 'literal' ? undefined : sizerFor(type);
  return sizer && ((value) => claimHeap(sizer(value)));
}

function feedRows(
  { accumulator, acceptsNulls, arguments: expressions }: Feed,
  program: RowProgram,
  [filter, ...operands]: readonly Evaluator[],
  rows: Int32Array,
  groups: Int32Array,
): void {
  const values = new Array<Value>(operands.length).fill(null);
  const claims = expressions.map(heapClaimOf);
  for (let index = 0; index < rows.length; index++) {
    program.row = rows[index];
    if (filter() !== true) continue;
    for (let at = 0; at < values.length; at++) {
      values[at] = operands[at]();
      claims[at]?.(values[at]);
    }
    if (acceptsNulls || !values.includes(null)) accumulator.add(groups[index], ...values);
  }
}

/** Narrows a condition to the rows whose string the accumulator may need, so that no other is made. */
function screened(
  code: ExpressionCode,
  condition: string,
  accumulator: OpenAccumulator,
  group: string,
  operand: Expression,
): string {
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const { mayNeed } = accumulator;
  const bytes = mayNeed && code.bytesOf(operand);
  if (!bytes) return condition;
  const call = `${code.source.callable(mayNeed, accumulator)}.mayNeed(${group}, ${bytes.value})`;
  return code.source.variable(`${condition} && ${bytes.valid} && ${call}`);
}

/** The statements that add one row's values to a group. */
function updateCode(
  { source, narrow }: ExpressionCode,
  accumulator: OpenAccumulator,
  group: string,
  values: readonly string[],
): string {
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const target = source.callable(accumulator.add, accumulator);
  const add = `${target}.add(${[group, ...values].join(', ')});`;
  const tally = narrow ? accumulator.tally?.() : undefined;
  if (!tally) return add;

  const slotOf = (part: keyof Tally) =>
    `${source.input(part, () => accumulator.tally?.()[part])}[${group}]`;
  const count = tally.counts ? `${slotOf('counts')}++;` : '';
  if (!tally.totals) return count;
  const slot = slotOf('totals');
  // Adding zero turns -0 into 0.
  return `const total = ${slot} + (${values[0]} + 0);
    if (Math.abs(total) <= ${MAX_SAFE}) { ${slot} = total; ${count} } else ${add}`;
}
