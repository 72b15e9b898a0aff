import { internalError } from '../errors/spark-error.js';
import type { ScanFilter } from '../logical/scan-filter.js';
import type { DataFile, FileStorage, Table } from '../syntax/table.js';
import type { Settings } from '../settings/settings.js';
import type { StructType } from '../types/data-type.js';
import { type Batch, withColumns } from '../vector/batch.js';
import { constantVector } from '../vector/vector.js';
import { contextOf } from '../formats/context.js';
import type { MalformedRecords, MorselScan, ReadContext } from '../formats/format.js';
import { loadFormat } from './sources.js';
import { meetsFilter } from '../formats/meets-filter.js';
import { isIgnored, readFailure } from '../formats/read-failure.js';
import type { Sieve } from '../formats/sieve.js';

export type { MalformedRecords };

/** A unit of work for a scan, as plain data: a row group, or a stretch of a text file. */
export interface Morsel {
  /** The position among the table's files, if it has any. */
  readonly file: number;
  readonly part: unknown;
}

type ReadOptions = Partial<Pick<MorselScan, 'filters' | 'sieves' | 'onMalformed'>>;

/** Divides a table into pieces that can be read independently, in the order of its rows. */
export async function listMorsels(
  table: Table,
  settings: Settings,
  filters: readonly ScanFilter[] = [],
): Promise<readonly Morsel[]> {
  const { storage, format, context } = await sourceOf(table, settings);
  if (format.kind === 'external')
    return format.listParts(context).map((part) => ({ file: 0, part }));
  const columns = new FileColumns(table.schema, fileStorage(storage));
  const scan = { schema: columns.stored, filters: columns.storedFilters(filters) };
  const morsels: Morsel[] = [];
  for (const [index, file] of fileStorage(storage).files.entries()) {
    if (!columns.partitionMeets(file, filters)) continue;
    try {
      const parts = await format.listParts({ ...scan, file }, context);
      for (const part of parts) morsels.push({ file: index, part });
    } catch (error) {
      raiseUnlessIgnored(file, error, context);
    }
  }
  return morsels;
}

/** The rows of one morsel, with the columns at `ordinals` in that order, in batches of any size. */
export async function* readMorsel(
  table: Table,
  morsel: Morsel,
  ordinals: readonly number[],
  settings: Settings,
  { filters = [], sieves = [], onMalformed }: ReadOptions = {},
): AsyncGenerator<Batch> {
  const { storage, format, context } = await sourceOf(table, settings);
  const { part } = morsel;
  if (format.kind === 'external') {
    yield* format.read({ part: part as number, schema: table.schema, ordinals, filters }, context);
    return;
  }
  const file = fileStorage(storage).files[morsel.file];
  const columns = new FileColumns(table.schema, fileStorage(storage));
  const scan = {
    file,
    part,
    schema: columns.stored,
    ordinals: columns.storedOrdinals(ordinals),
    filters: columns.storedFilters(filters),
    sieves: columns.storedSieves(sieves),
    onMalformed,
  };
  try {
    for await (const batch of format.read(scan, context))
      yield columns.complete(batch, file, ordinals);
  } catch (error) {
    raiseUnlessIgnored(file, error, context);
  }
}

/** Gives one warning for all that the morsels of a scan reported, in their order. */
export async function warnOfMalformed(
  reports: readonly MalformedRecords[],
  table: Table,
  settings: Settings,
): Promise<void> {
  if (reports.length === 0) return;
  const { context } = await sourceOf(table, settings);
  await (await import('../formats/text/malformed.js')).warnOfLosses(reports, context);
}

async function sourceOf({ name, storage }: Table, settings: Settings) {
  if (storage.kind === 'memory') throw internalError(`The table ${name} has no source.`);
  const context = contextOf(storage.options, settings, storage.details);
  return { storage, format: await loadFormat(storage.format), context };
}

function fileStorage(storage: Table['storage']): FileStorage {
  if (storage.kind !== 'files')
    throw internalError('A file format was given a table with no files.');
  return storage;
}

function raiseUnlessIgnored({ path }: DataFile, error: unknown, context: ReadContext): void {
  const failure = readFailure(path, error);
  if (!isIgnored(failure, context)) throw failure;
}

/** Translates between a table's columns and those in its files, which lack the partition columns. */
class FileColumns {
  readonly stored: StructType;

  constructor(
    private readonly schema: StructType,
    private readonly storage: FileStorage,
  ) {
    this.stored = storage.fileSchema;
  }

  storedOrdinals(ordinals: readonly number[]): number[] {
    return ordinals.filter((at) => this.partitionIndex(at) < 0).map((at) => this.storedOrdinal(at));
  }

  storedFilters(filters: readonly ScanFilter[]): ScanFilter[] {
    return filters
      .filter(({ ordinal }) => this.partitionIndex(ordinal) < 0)
      .map((filter) => ({ ...filter, ordinal: this.storedOrdinal(filter.ordinal) }));
  }

  storedSieves(sieves: readonly Sieve[]): Sieve[] {
    return sieves
      .filter(({ ordinals }) => ordinals.every((at) => this.partitionIndex(at) < 0))
      .map((sieve) => ({ ...sieve, ordinals: this.storedOrdinals(sieve.ordinals) }));
  }

  partitionMeets({ partition = [] }: DataFile, filters: readonly ScanFilter[]): boolean {
    return filters.every((filter) => {
      const index = this.partitionIndex(filter.ordinal);
      const { type } = this.schema.fields[filter.ordinal];
      return index < 0 || meetsFilter(partition[index], type, filter);
    });
  }

  /** Adds the partition columns to a batch of stored ones. */
  complete(batch: Batch, { partition }: DataFile, ordinals: readonly number[]): Batch {
    if (!partition?.length) return batch;
    const length = batch.selection ? (batch.selection.at(-1) ?? -1) + 1 : batch.rowCount;
    let next = 0;
    const columns = ordinals.map((ordinal) => {
      const index = this.partitionIndex(ordinal);
      if (index < 0) return batch.columns[next++];
      const { type } = this.schema.fields[ordinal];
      return constantVector(type, partition[index], batch.columns.at(0)?.length ?? length);
    });
    return withColumns(batch, columns);
  }

  private partitionIndex(ordinal: number): number {
    return this.storage.partitionOrdinals.indexOf(ordinal);
  }

  private storedOrdinal(ordinal: number): number {
    const { name } = this.schema.fields[ordinal];
    return this.stored.fields.findIndex((field) => field.name === name);
  }
}
