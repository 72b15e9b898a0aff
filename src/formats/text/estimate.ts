import type { DataFile } from '../../syntax/snapshot.js';
import type { StructType } from '../../types/data-type.js';
import type { Estimates } from '../format.js';

/** Text files record no counts, so their size is all that there is to go by. */
export function estimateFromSize(
  files: readonly DataFile[],
  { fields }: StructType,
  bytesPerField: number,
): Estimates {
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  return {
    estimatedRowCount: Math.ceil(bytes / (bytesPerField * Math.max(1, fields.length))),
    statistics: [],
  };
}
