import type { StructType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import type { Batch } from '../vector/batch.js';

/** The contents of a table at one moment: all that a scan needs, as plain data. */
export interface Table {
  readonly name: string;
  readonly schema: StructType;
  readonly storage: MemoryStorage | FileStorage;
}

export interface MemoryStorage {
  readonly kind: 'memory';
  readonly batches: readonly Batch[];
}

export interface FileStorage {
  readonly kind: 'files';
  readonly format: string;
  readonly files: readonly DataFile[];
  readonly options: Options;
  /** Exact where the format records it, else a guess from the files' sizes. */
  readonly estimatedRowCount: number;
  /** By the position of the column in the schema. */
  readonly statistics: readonly (ColumnStatistics | undefined)[];
}

export interface DataFile {
  readonly path: string;
  readonly size: number;
}

/** The options of a reader or a table, with keys in lower case. */
export type Options = Readonly<Record<string, string>>;

/** Estimates for the optimizer. They guide costs and never decide an answer. */
export interface ColumnStatistics {
  readonly distinctCount?: number;
  readonly nullCount?: number;
  readonly minimum?: Value;
  readonly maximum?: Value;
}
