import { throwIfCancelled, unlessCancelled } from '../errors/cancelled.js';
import type { BatchMapper } from '../syntax/map-batches.js';
import type { AwaitedBody } from '../syntax/user-function.js';
import type { DataType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import { rowsOf } from '../vector/access.js';
import { type Batch, positionsOf } from '../vector/batch.js';
import { vectorOf } from '../vector/build.js';
import { take } from '../vector/reshape.js';

/** Rows go on in slices of so many rounds of calls, so a reader that stops early wastes few. */
const ROUNDS_IN_SLICE = 16;

/**
 * Adds an async function's results as a column, in the order of the rows. The input has `width`
 * columns that pass through, then whether to make the call, then its arguments.
 */
export function awaitingMapper(body: AwaitedBody, type: DataType, width: number): BatchMapper {
  const sliceRows = ROUNDS_IN_SLICE * body.concurrency;
  return async function* (batches, _, signal): AsyncGenerator<Batch> {
    for await (const batch of batches) {
      const calls = rowsOf({ ...batch, columns: batch.columns.slice(width) });
      const positions = positionsOf(batch);
      for (let start = 0; start < calls.length; start += sliceRows) {
        const results = await callAll(body, calls.slice(start, start + sliceRows), signal);
        const rows = positions.slice(start, start + sliceRows);
        const passed = batch.columns.slice(0, width).map((column) => take(column, rows));
        yield { columns: [...passed, vectorOf(type, results)], rowCount: rows.length };
      }
    }
  };
}

/** After a failure or an abort no call starts, and the signals of the pending ones are aborted. */
async function callAll(
  { concurrency, call }: AwaitedBody,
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
