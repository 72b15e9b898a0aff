import type { ScanFilter } from '../plan/scan-filter.js';
import type { ColumnStatistics, DataFile } from '../plan/table.js';
import type { Settings } from '../settings/settings.js';
import type { StructType } from '../types/data-type.js';
import type { Batch } from '../vector/batch.js';
import type { OptionReader } from './options.js';

/** A file format. To add one, implement this in a folder and list it in `formats.ts`. */
export interface Format {
  /** Refuses options that are invalid or not built, before any file is read. */
  checkOptions?(context: ReadContext): void;
  /** The schema of some files, for when the caller gives none. `undefined` if they show none. */
  inferSchema(files: readonly DataFile[], context: ReadContext): Promise<StructType | undefined>;
  /** Checks the schema, and tells the optimizer what to expect. */
  inspect(files: readonly DataFile[], schema: StructType, context: ReadContext): Promise<Estimates>;
  /** How many parts of the file can be read independently. */
  countParts(file: DataFile): Promise<number>;
  read(scan: MorselScan, context: ReadContext): AsyncIterable<Batch>;
}

export interface ReadContext {
  readonly options: OptionReader;
  readonly settings: Settings;
}

export interface Estimates {
  readonly estimatedRowCount: number;
  readonly statistics: readonly (ColumnStatistics | undefined)[];
}

/** A unit of work for a scan, as plain data: a row group of a Parquet file, or a whole text file. */
export interface FileMorsel {
  readonly file: DataFile;
  readonly part: number;
}

export interface MorselScan extends FileMorsel {
  readonly schema: StructType;
  /** The positions in `schema` of the columns to give, in the order to give them. */
  readonly ordinals: readonly number[];
  readonly filters: readonly ScanFilter[];
}
