import { located } from '../../../errors/spark-error.js';
import { aggregateOf } from '../../../functions/bind.js';
import { boundCallOf } from '../../../functions/call-site.js';
import type { Accumulator, Tally } from '../../../functions/declaration.js';
import type { Evaluator } from '../../../functions/evaluate.js';
import { TRUE } from '../../../logical/build.js';
import type { AggregateCall, Column, Expression } from '../../../logical/expression.js';
import { claimHeap } from '../../../platform/heap.js';
import type { Settings } from '../../../settings/settings.js';
import { MAX_SAFE } from '../../../types/exact.js';
import type { Value } from '../../../types/value.js';
import { type Batch, positionsOf } from '../../../vector/batch.js';
import { sizerFor } from '../../../vector/size.js';
import { allValid, ALWAYS, valueOrNull } from './column-code.js';
import type { ExpressionCode } from './expression-code.js';
import { Kernel } from './kernel.js';
import { columnLayoutOf } from '../../column-positions.js';
import type { RowProgram } from './row-program.js';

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
  /** How many of the batch's rows have been added. A general loop resumes where a narrow one ended. */
  let added = 0;
  const expressions = feeds.flatMap((feed) => [feed.filter ?? TRUE, ...feed.arguments]);
  const kernel = new Kernel<true>(expressions, columnLayoutOf(columns), settings, {
    interpret(program, batch) {
      let next = 0;
      for (const feed of feeds) {
        const own = program.evaluators.slice(next, (next += feed.arguments.length + 1));
        feedRows(feed, program, own, positionsOf(batch), groups);
      }
      return true;
    },

    generate(code) {
      const { source } = code;
      const group = source.variable(`${source.invariant('outputs[0]')}[index]`);
      // All arguments come before any update, so that a row is added whole or not at all.
      const updates = feeds.map(({ accumulator, acceptsNulls, arguments: operands, filter }) => {
        const holds = filter ? code.holds(filter) : ALWAYS;
        const passes = screened(code, holds, accumulator, group, operands[0]);
        const inputs = operands.map((operand) => code.evaluateIf(passes, operand));
        const values = inputs.map((input) => (acceptsNulls ? valueOrNull(input) : input.value));
        const condition = acceptsNulls ? passes : `${passes} && ${allValid(inputs)}`;
        const claims = operands.flatMap((operand, at) => {
          const claim = heapClaimOf(operand);
          return claim ? [`${source.callable(claim)}(${values[at]});`] : [];
        });
        return `if (${condition}) { ${claims.join('')} ${updateCode(code, accumulator, group, values)} }`;
      });
      source.place(undefined);
      for (const update of updates) source.line(update);
      return (loop, batch) => {
        added = loop.run(batch, added, [groups]);
        return added === batch.rowCount || undefined;
      };
    },
  });
  return (batch, ids) => {
    groups = ids;
    added = 0;
    kernel.run(batch);
  };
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
