/** What a write did, under the names that DESCRIBE HISTORY has for each operation. */

export function noCounts() {
  const rows = { keep: 0, insert: 0, update: 0, delete: 0, updateUnmatched: 0, deleteUnmatched: 0 };
  const sizes = { addedSizes: [] as readonly number[], removedSizes: [] as readonly number[] };
  return { ...rows, ...sizes, copied: 0, changeFiles: 0, vectors: 0 };
}

export type Counts = ReturnType<typeof noCounts>;

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

export function metricsOf(operation: string, counts: Counts): Record<string, number> {
  const { addedSizes, removedSizes, copied, changeFiles, vectors } = counts;
  const updated = counts.update + counts.updateUnmatched;
  const deleted = counts.delete + counts.deleteUnmatched;
  const numOutputRows = counts.insert + updated + copied;
  const removal = { numRemovedFiles: removedSizes.length, numRemovedBytes: sum(removedSizes) };
  const files = { numAddedFiles: addedSizes.length, numAddedBytes: sum(addedSizes), ...removal };
  const rewrite = {
    ...files,
    numCopiedRows: copied,
    numAddedChangeFiles: changeFiles,
    numDeletionVectorsAdded: vectors,
  };
  switch (operation) {
    case 'DELETE':
      return { ...rewrite, numDeletedRows: deleted };
    case 'UPDATE':
      return { ...rewrite, numUpdatedRows: updated };
    case 'MERGE':
      return {
        numOutputRows,
        numTargetRowsInserted: counts.insert,
        numTargetRowsUpdated: updated,
        numTargetRowsDeleted: deleted,
        numTargetRowsMatchedUpdated: counts.update,
        numTargetRowsMatchedDeleted: counts.delete,
        numTargetRowsNotMatchedBySourceUpdated: counts.updateUnmatched,
        numTargetRowsNotMatchedBySourceDeleted: counts.deleteUnmatched,
        numTargetRowsCopied: copied,
        numTargetFilesAdded: files.numAddedFiles,
        numTargetFilesRemoved: files.numRemovedFiles,
        numTargetBytesAdded: files.numAddedBytes,
        numTargetBytesRemoved: files.numRemovedBytes,
        numTargetChangeFilesAdded: changeFiles,
        numTargetDeletionVectorsAdded: vectors,
      };
    case 'OPTIMIZE':
    case 'REORG':
      return files;
    case 'TRUNCATE':
      return removal;
    case 'CREATE TABLE':
      return {};
    default: {
      const written = {
        numFiles: files.numAddedFiles,
        numOutputRows,
        numOutputBytes: files.numAddedBytes,
      };
      return removedSizes.length > 0 ? { ...written, ...removal } : written;
    }
  }
}
