import type { StructType } from '../types/data-type.js';
import type { Value } from '../types/value.js';
import type { Batch } from '../vector/batch.js';

/** The contents of a table at one moment: all that a scan needs, as plain data. */
export interface Snapshot {
  readonly name: string;
  readonly schema: StructType;
  readonly storage: MemoryStorage | FileStorage | ExternalStorage;
}

export interface MemoryStorage {
  readonly kind: 'memory';
  readonly batches: readonly Batch[];
}

interface SourceStorage {
  readonly format: string;
  /** They may hold credentials: show them only through `secrets.ts`. */
  readonly options: Options;
  /** What the format learned on opening the table and needs for reading it, as plain data. */
  readonly details?: unknown;
  /** Exact where the format records it, else a guess from the files' sizes. */
  readonly estimatedRowCount: number;
  /** By the position of the column in the schema. */
  readonly statistics: readonly (ColumnStatistics | undefined)[];
}

export interface FileStorage extends SourceStorage {
  readonly kind: 'files';
  readonly files: readonly DataFile[];
  /** The columns that the files themselves hold. */
  readonly fileSchema: StructType;
  /** The positions in the schema of the columns whose values come from `DataFile.partition`. */
  readonly partitionOrdinals: readonly number[];
}

/** Rows that another system holds, such as a database. */
export interface ExternalStorage extends SourceStorage {
  readonly kind: 'external';
  /** Whether a scan finds files, and fills the columns that `withFact` adds with facts about them. */
  readonly givesFileFacts?: boolean;
}

export interface DataFile {
  /** An absolute path or a URL. */
  readonly path: string;
  readonly size: number;
  /** In milliseconds since 1970, where it is known. */
  readonly modified?: number;
  /** The time that a table's log records for it, which a copy of the file need not have kept. */
  readonly recordedTime?: number;
  /** Of a remote file: the one that was listed, and that every read of it must get. */
  readonly version?: string;
  /** The file itself, where the program handed it over. `path` is then only its name. */
  readonly contents?: Blob;
  /** A value for each of the table's `partitionOrdinals`. */
  readonly partition?: readonly Value[];
  /** Plain data of the format's own, such as the rows that a table's log says are deleted. */
  readonly details?: unknown;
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
