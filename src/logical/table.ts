/** The one interface to every kind of table: a folder of files, Delta, JDBC, memory, the warehouse. */
import type { SaveMode } from '../syntax/statement.js';
import type { Snapshot } from '../syntax/snapshot.js';
import type { StructType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import type { Batch } from '../vector/batch.js';

export interface Table {
  /** For plans and errors, and so with no credentials. */
  readonly name: string;
  /** The changes that `begin` takes. The analyzer refuses the others. */
  readonly capabilities: readonly Capability[];
  /** The present rows. */
  snapshot(): Promise<Snapshot>;
  /** Gives no transaction where the mode `ignore` finds the table there already. */
  begin?(change: Change, signal?: AbortSignal): Promise<Transaction | undefined>;
}

export type Capability = 'append' | 'overwrite' | 'overwritePartitions';

/** What a write does to a table. */
export interface Change {
  readonly mode: SaveMode;
  /** Of the rows that it adds. */
  readonly schema: StructType;
  readonly partitionedBy: readonly string[];
  /**
   * Narrows an overwrite to the partitions that it has rows for, or to those that have the given
   * values in some partition columns.
   */
  readonly partitions?: 'written' | ReadonlyMap<string, Value>;
  /** Such as `MERGE`, for a write that a mode does not describe. */
  readonly operation?: string;
}

/** Nothing shows before `commit`, so the rows may come from the table that they replace. */
export interface Transaction {
  write(batches: AsyncIterable<Batch>): Promise<void>;
  /** It rejects only if the table is as it was. */
  commit(): Promise<void>;
  /** Follows a failure of either of the others. It does not reject. */
  abort(): Promise<void>;
}
