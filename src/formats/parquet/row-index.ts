/** The position of each row in its file, as one more column of a scan: `_metadata.row_index`. */
import { BIGINT } from '../../types/data-type.js';
import { type Batch, withColumns } from '../../vector/batch.js';
import { numberVector } from '../../vector/vector.js';
import type { FileScan, MorselScan, ReadContext } from '../format.js';
import { ROW_INDEX } from '../schema.js';
import { firstRowOf, listRowGroups, readRowGroup, readWholeRowGroup } from './row-group.js';

function indexOrdinalOf({ schema }: FileScan): number {
  return schema.fields.findIndex(({ name, nullable }) => name === ROW_INDEX.name && !nullable);
}

export function listIndexedRowGroups(scan: FileScan, context: ReadContext): Promise<number[]> {
  const index = indexOrdinalOf(scan);
  const filters = scan.filters.filter(({ ordinal }) => ordinal !== index);
  return listRowGroups({ ...scan, filters }, context);
}

export async function* readIndexedRowGroup(
  scan: MorselScan,
  context: ReadContext,
): AsyncGenerator<Batch> {
  const at = scan.ordinals.indexOf(indexOrdinalOf(scan));
  if (at < 0) {
    yield* readWholeRowGroup(scan, context);
    return;
  }
  let next = await firstRowOf(scan.file, scan.part, context.files);
  const whole = { ...scan, ordinals: scan.ordinals.toSpliced(at, 1), runtimeFilters: [] };
  for await (const batch of readRowGroup(whole, context)) {
    const indexes = Float64Array.from({ length: batch.rowCount }, () => next++);
    yield withColumns(batch, batch.columns.toSpliced(at, 0, numberVector(BIGINT, indexes, null)));
  }
}
