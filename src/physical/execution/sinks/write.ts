import type { Batch } from '../../../vector/batch.js';
import type { WriteSink } from '../../plan.js';

/** Pours a plan's rows into a transaction, and commits it once they have ended. */
export async function writeRows(
  { table, change }: WriteSink,
  batches: AsyncIterable<Batch>,
  signal: AbortSignal | undefined,
): Promise<void> {
  const transaction = await table.begin?.(change, signal);
  if (!transaction) return;
  try {
    await transaction.write(batches);
    await transaction.commit();
  } catch (error) {
    await transaction.abort();
    throw error;
  }
}
