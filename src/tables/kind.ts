import { internalError } from '../errors/spark-error.js';
import { contextOf } from '../formats/context.js';
import type { MalformedRecords, ReadContext } from '../formats/format.js';
import type { RuntimeFilter } from '../formats/runtime-filter.js';
import type { ScanFilter } from '../logical/scan-filter.js';
import type { ScanHints } from '../logical/scan-hints.js';
import type { Table } from '../logical/table.js';
import type { Settings } from '../settings/settings.js';
import type { ExternalStorage, FileStorage, Snapshot } from '../syntax/snapshot.js';
import type { Batch } from '../vector/batch.js';
import type { TableAddress } from './address.js';

/**
 * What `USING name` and `format(name)` stand for. To add one, implement this in a folder and list
 * it in `kinds.ts`. Snapshots and splits are plain data, so that any thread can read them.
 */
export interface TableKind<Split = unknown> {
  /** Reaches nothing yet. */
  table(address: TableAddress, settings: Settings): Table;
  /** Pieces that can be read independently, in the order of their rows. */
  splits(scan: SnapshotScan): Promise<readonly Split[]>;
  /** Batches of any size, with the scan's columns. */
  read(split: Split, scan: SnapshotScan, hints: ReadHints): AsyncIterable<Batch>;
}

export interface SnapshotScan {
  readonly snapshot: Snapshot;
  /** The positions in the schema of the columns to give, in the order to give them. */
  readonly ordinals: readonly number[];
  /** Rows that fail them may be left out. */
  readonly filters: readonly ScanFilter[];
  readonly settings: Settings;
}

export interface ReadHints extends ScanHints {
  /** Tests that the rows will meet next, in order. */
  readonly runtimeFilters?: readonly RuntimeFilter[];
  /** Hears of the records that were read with a loss. */
  readonly onMalformed?: (records: MalformedRecords) => void;
}

/** The options and the details that the snapshot was taken with. */
export function contextOfScan({
  snapshot,
  settings,
}: Pick<SnapshotScan, 'snapshot' | 'settings'>): ReadContext {
  const { options, details } = sourceOf(snapshot);
  return contextOf(options, settings, details);
}

export function sourceOf({ name, storage }: Snapshot): FileStorage | ExternalStorage {
  if (storage.kind === 'memory') throw internalError(`The table ${name} is in memory.`);
  return storage;
}
