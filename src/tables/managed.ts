/** Tables whose rows the catalog keeps itself, in memory or in the warehouse. */
import { throwIfCancelled } from '../errors/cancelled.js';
import type { Change, Table } from '../logical/table.js';
import type { Snapshot } from '../syntax/snapshot.js';
import type { StructType } from '../types/data-type.js';
import type { Batch } from '../vector/batch.js';

/** All the catalogs that name a table share this, so a DataFrame sees rows that come later. */
export interface ManagedRows {
  readonly id: string;
  latest: RowsVersion;
}

/** A table's rows at one moment. It never changes. */
export interface RowsVersion {
  snapshot(name: string, schema: StructType): Promise<Snapshot>;
  changed(change: Change, batches: AsyncIterable<Batch>): Promise<RowsVersion>;
}

/** The version that one statement sees. What it sets, others see once the statement has ended. */
export interface VersionInUse {
  /** For a query, whose result then depends on the rows. */
  read(): RowsVersion;
  get(): RowsVersion;
  set(version: RowsVersion): void;
}

export function managedTable(name: string, schema: StructType, inUse: VersionInUse): Table {
  return {
    name,
    capabilities: ['append', 'overwrite', 'overwritePartitions'],
    snapshot: () => inUse.read().snapshot(name, schema),
    begin(change, signal) {
      let version = inUse.get();
      return Promise.resolve({
        write: async (batches) => void (version = await version.changed(change, batches)),
        commit() {
          throwIfCancelled(signal);
          return Promise.resolve(inUse.set(version));
        },
        abort: () => Promise.resolve(),
      });
    },
  };
}
