import type { Table } from 'apache-arrow';
import type { StructType } from '../../types/data-type.js';
import type { Batch } from '../batch.js';

/** The batches as an Arrow table, with the Arrow types that Spark uses, in memory of its own. */
export async function toArrowTable(
  schema: StructType,
  batches: readonly Batch[],
  timeZone: string,
): Promise<Table> {
  const { arrowTable } = await import('./arrow-data.js');
  return arrowTable(schema, batches, timeZone);
}
