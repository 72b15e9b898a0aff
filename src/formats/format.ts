import type { RecordContext } from '../functions/records/options.js';
import type { ScanFilter } from '../logical/scan-filter.js';
import type { ScanHints } from '../logical/scan-hints.js';
import type { Files } from '../storage/files.js';
import type { ColumnStatistics, DataFile } from '../syntax/snapshot.js';
import type { StructType } from '../types/data-type.js';
import type { Batch } from '../vector/batch.js';
import type { RuntimeFilter } from './runtime-filter.js';

/**
 * A file format. To add one, implement this in a folder and list it in `formats.ts`. It never
 * sees partition columns: the schemas, ordinals and filters that it gets leave them out.
 * A `Part` is plain data that names a piece of a file.
 */
export interface Format<Part = number> {
  /** Refuses reading options that are invalid or not built, before any file is read. */
  checkOptions?(context: ReadContext): void;
  /** The schema of some files, for when the caller gives none. `undefined` if they show none. */
  inferSchema(files: readonly DataFile[], context: ReadContext): Promise<Inferred | undefined>;
  /** Checks the schema, and tells the optimizer what to expect. */
  inspect(files: readonly DataFile[], schema: StructType, context: ReadContext): Promise<Estimates>;
  /** The parts of a file that can be read independently, without those that the filters rule out. */
  listParts(scan: FileScan, context: ReadContext): Promise<readonly Part[]>;
  read(scan: MorselScan<Part>, context: ReadContext): AsyncIterable<Batch>;
  /** Refuses the options and types that it cannot write, before anything is written. */
  writer?(schema: StructType, context: RecordContext): FileWriter | Promise<FileWriter>;
}

export interface ReadContext extends RecordContext {
  /** The only way to files, wherever they are. */
  readonly files: Files;
  /** The table's `details`, once a step of opening it has given some. */
  readonly details?: unknown;
}

/** A schema, perhaps with what else the format found on the way and needs for reading. */
export type Inferred = StructType & { readonly details?: unknown };

export interface Estimates {
  readonly estimatedRowCount: number;
  readonly statistics: readonly (ColumnStatistics | undefined)[];
  /** Becomes the table's `details`. */
  readonly details?: unknown;
}

export interface FileScan {
  readonly file: DataFile;
  readonly schema: StructType;
  readonly filters: readonly ScanFilter[];
}

export interface MorselScan<Part = number> extends FileScan, ScanHints {
  readonly part: Part;
  /** The positions in `schema` of the columns to give, in the order to give them. */
  readonly ordinals: readonly number[];
  /** Tests that the rows will meet next, in order. Their ordinals are positions in `schema`. */
  readonly runtimeFilters?: readonly RuntimeFilter[];
  /** Hears of the records that were read with a loss, once, when the part has been read. */
  readonly onMalformed?: (records: MalformedRecords) => void;
}

/** Records of one part of a file that PERMISSIVE mode cut or filled with NULLs, as plain data. */
export interface MalformedRecords {
  readonly file: DataFile;
  readonly count: number;
  /** The first is on this line, where the one that starts at byte `from` is line 1. */
  readonly line: number;
  readonly from: number;
  readonly problem: string;
}

export interface FileWriter {
  /** How the files' names end, such as `.snappy.parquet`. */
  readonly extension: string;
  /** Several files may be in the making at once. */
  startFile(): Encoder | Promise<Encoder>;
}

/** Turns rows into one file. Each call gives the file's next bytes, perhaps none. */
export interface Encoder {
  /** The batch has at least one row, and no selection. */
  push(batch: Batch): Uint8Array | Promise<Uint8Array>;
  /** May be the only call: a file with no rows. It is not made after a failure. */
  finish(): Uint8Array | Promise<Uint8Array>;
}
