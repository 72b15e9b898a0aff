import { throwIfCancelled, unlessCancelled } from '../../errors/cancelled.js';
import type { DataType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { rowsOf } from '../../vector/access.js';
import type { Batch } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';

export interface AsyncBody {
  readonly type: DataType;
  /** The most calls that may be pending at once. */
  readonly concurrency: number;
  readonly call: (values: readonly Value[], signal: AbortSignal) => Promise<Value>;
}

/** Rows go on in slices of so many rounds of calls, so a reader that stops early wastes few. */
const ROUNDS_IN_SLICE = 16;

/** A result for each row, in order. A row holds whether to make the call, and then its arguments. */
export async function* resultsOf(
  body: AsyncBody,
  batches: AsyncIterable<Batch>,
  signal?: AbortSignal,
): AsyncGenerator<Batch> {
  const sliceRows = ROUNDS_IN_SLICE * body.concurrency;
  for await (const batch of batches) {
    const calls = rowsOf(batch);
    for (let start = 0; start < calls.length; start += sliceRows) {
      const results = await callAll(body, calls.slice(start, start + sliceRows), signal);
      yield { columns: [vectorOf(body.type, results)], rowCount: results.length };
    }
  }
}

/** After a failure or an abort no call starts, and the signals of the pending ones are aborted. */
async function callAll(
  { concurrency, call }: AsyncBody,
  calls: readonly (readonly Value[])[],
  signal: AbortSignal | undefined,
): Promise<Value[]> {
  const results = new Array<Value>(calls.length).fill(null);
  // One for each call, since a signal with many listeners draws a warning from Node.
  const pending = new Set<AbortController>();
  let next = 0;
  const work = async () => {
    while (next < calls.length && !signal?.aborted) {
      const at = next++;
      const [isReached, ...values] = calls[at];
      if (!isReached) continue;
      const controller = new AbortController();
      pending.add(controller);
      results[at] = await call(values, controller.signal).finally(() => pending.delete(controller));
    }
  };
  try {
    const length = Math.min(concurrency, calls.length);
    await unlessCancelled(signal, () => Promise.all(Array.from({ length }, work)));
    throwIfCancelled(signal);
    return results;
  } catch (error) {
    next = calls.length;
    for (const controller of pending) controller.abort(signal?.aborted ? signal.reason : error);
    throw error;
  }
}
