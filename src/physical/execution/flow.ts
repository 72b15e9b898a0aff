/** Moves batches through the operators of a pipeline. */
import { claimHeap } from '../../platform/heap.js';
import { setting, type Settings } from '../../settings/settings.js';
import { type Batch, BATCH_BYTES, BATCHES_PER_MORSEL } from '../../vector/batch.js';
import { splitBatch } from '../../vector/reshape.js';
import { sizeOfBatch, splitBySize } from '../../vector/size.js';
import { Splitter } from './operators/split.js';
import {
  type Batches,
  PAUSE,
  type RunningOperator,
  type RunningSink,
  type Pausable,
} from './running.js';
import type { Control } from './control.js';

export interface Pace {
  readonly settings: Settings;
  readonly control: Control;
}

/**
 * What comes out of the operators. It ends early once they want no more. No batch is empty, and
 * none is large, though a join or a sort can refer to gigabytes of text with a few thousand codes.
 */
export async function* flow(
  input: Batches,
  operators: readonly RunningOperator[],
  { settings, control }: Pace,
): AsyncGenerator<Batch> {
  const batchSize = setting(settings, 'kindling.batchSize');
  // Rows are cut into batches once they are filtered, so that the rest get fewer and fuller ones.
  let filterCount = 0;
  while (operators[filterCount]?.onlyDropsRows) filterCount++;
  const steps = [...operators];
  steps.splice(filterCount, 0, new Splitter(batchSize));
  for await (const morsel of input) {
    for (const batch of push(splitBatch(morsel, BATCHES_PER_MORSEL * batchSize), steps, control)) {
      if (batch === PAUSE) {
        await control.breathe();
        continue;
      }
      const size = sizeOfBatch(batch);
      for (const piece of splitBySize(batch, BATCH_BYTES, size)) {
        claimHeap(Math.min(size, BATCH_BYTES));
        yield piece;
      }
    }
    if (operators.some((operator) => operator.exhausted)) return;
  }
}

/** What comes out when each operator, from the first on, gives up the rows that it held back. */
export async function* drain(
  operators: readonly RunningOperator[],
  pace: Pace,
): AsyncGenerator<Batch> {
  for (const [at, operator] of operators.entries()) {
    const held = operator.drain?.();
    if (held) yield* flow(held, operators.slice(at + 1), pace);
  }
}

export async function pour(
  batches: AsyncIterable<Batch>,
  sink: Pick<RunningSink, 'add'>,
  control: Control,
): Promise<void> {
  for await (const batch of batches) {
    const work = sink.add(batch);
    if (work) await complete(work, control);
  }
}

export async function complete<Result>(work: Pausable<Result>, control: Control): Promise<Result> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (control.isDue) await control.breathe();
  }
}

/** Pushes batches through operators, depth first, stopping at each one that comes out. */
function* push(
  batches: Iterable<Batch>,
  operators: readonly RunningOperator[],
  control: Control,
): Generator<Batch> {
  const pending = [batches[Symbol.iterator]()];
  while (pending.length > 0) {
    const depth = pending.length - 1;
    const next = pending[depth].next();
    if (next.done || next.value.rowCount === 0) {
      if (control.isDue) yield PAUSE;
      if (!next.done) continue;
      pending.pop();
      if (depth > 0 && operators[depth - 1].exhausted) return;
    } else if (depth === operators.length) {
      yield next.value;
    } else {
      pending.push(operators[depth].process(next.value)[Symbol.iterator]());
    }
  }
}
