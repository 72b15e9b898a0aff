/** Reading a snapshot that is a list of files. */
import { internalError } from '../../errors/spark-error.js';
import type { Format, ReadContext } from '../../formats/format.js';
import { meetsFilter } from '../../formats/meets-filter.js';
import { isIgnored, readFailure } from '../../formats/read-failure.js';
import type { RuntimeFilter } from '../../formats/runtime-filter.js';
import type { FieldUse } from '../../logical/field-use.js';
import type { ScanFilter } from '../../logical/scan-filter.js';
import type { DataFile, FileStorage } from '../../syntax/snapshot.js';
import type { StructType } from '../../types/data-type.js';
import { type Batch, withColumns } from '../../vector/batch.js';
import { constantVector } from '../../vector/vector.js';
import { contextOfScan, type SnapshotScan, type TableKind } from '../kind.js';

/** A row group, or a stretch of a text file. */
export interface FileSplit<Part> {
  /** The position among the snapshot's files. */
  readonly file: number;
  readonly part: Part;
}

export type FileReader<Part> = Pick<Format<Part>, 'listParts' | 'read'>;

/** Adds partitions, and the options for missing and damaged files, to a reader of single files. */
export function scanningFiles<Part>(
  reader: FileReader<Part>,
): Pick<TableKind<FileSplit<Part>>, 'splits' | 'read'> {
  return {
    async splits(scan) {
      const { storage, columns, context } = prepare(scan);
      const stored = { schema: columns.stored, filters: columns.storedFilters(scan.filters) };
      const splits: FileSplit<Part>[] = [];
      for (const [index, file] of storage.files.entries()) {
        if (!columns.partitionMeets(file, scan.filters)) continue;
        try {
          const parts = await reader.listParts({ ...stored, file }, context);
          for (const part of parts) splits.push({ file: index, part });
        } catch (error) {
          raiseUnlessIgnored(file, error, context);
        }
      }
      return splits;
    },

    async *read(split, scan, { runtimeFilters = [], fields, wantsOnlyExtremes, onMalformed }) {
      const { storage, columns, context } = prepare(scan);
      const file = storage.files[split.file];
      const stored = {
        file,
        part: split.part,
        schema: columns.stored,
        ordinals: columns.storedOrdinals(scan.ordinals),
        filters: columns.storedFilters(scan.filters),
        runtimeFilters: columns.storedRuntimeFilters(runtimeFilters),
        fields: fields && columns.storedFields(fields),
        wantsOnlyExtremes,
        onMalformed,
      };
      try {
        for await (const batch of reader.read(stored, context)) {
          yield columns.complete(batch, file, scan.ordinals);
        }
      } catch (error) {
        raiseUnlessIgnored(file, error, context);
      }
    },
  };
}

function prepare(scan: SnapshotScan) {
  const { name, schema, storage } = scan.snapshot;
  if (storage.kind !== 'files') throw internalError(`The table ${name} has no files.`);
  return { storage, context: contextOfScan(scan), columns: new FileColumns(schema, storage) };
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

  storedRuntimeFilters(runtimeFilters: readonly RuntimeFilter[]): RuntimeFilter[] {
    return runtimeFilters
      .filter(({ ordinals }) => ordinals.every((at) => this.partitionIndex(at) < 0))
      .map((filter) => ({ ...filter, ordinals: this.storedOrdinals(filter.ordinals) }));
  }

  storedFields(fields: ReadonlyMap<number, FieldUse>): Map<number, FieldUse> {
    return new Map([...fields].map(([ordinal, use]) => [this.storedOrdinal(ordinal), use]));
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
