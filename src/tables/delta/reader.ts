/** Reads a Delta table's data files, without their deleted rows. */
import type { MorselScan, ReadContext } from '../../formats/format.js';
import type { Matching } from '../../formats/matching.js';
import { footerOf } from '../../formats/parquet/footer.js';
import { firstRowOf, listRowGroups, readRowGroup } from '../../formats/parquet/row-group.js';
import type { ScanFilter } from '../../logical/scan-filter.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { INT, isNested, STRING, type StructType } from '../../types/data-type.js';
import { type Batch, withColumns } from '../../vector/batch.js';
import { constantVector, numberVector, type Vector } from '../../vector/vector.js';
import { type FileReader, scanningFiles } from '../files/scan.js';
import type { DeletionVector } from './actions.js';
import { readDeletedRows, withoutDeleted } from './deletion-vector.js';
import { mayMeet, parseStatistics } from './skipping.js';

export interface TableDetails {
  readonly root: string;
  /** The columns in the files, with their stored names. */
  readonly stored: StructType;
  readonly matching: Matching;
  /** Whether a column after those gives each row's position in its file. */
  readonly hasPositions?: boolean;
}

export interface FileDetails {
  readonly stats?: string;
  readonly deletionVector?: DeletionVector;
  /** In a change feed: the only rows to give. */
  readonly within?: DeletionVector;
  /** In a change feed: the value of the last stored column, which this file lacks. */
  readonly changeType?: string;
}

/** The row groups of a file share its deletion vector. */
const knownBits = new WeakMap<DeletionVector, Uint8Array>();

const reader: FileReader<number> = {
  async listParts({ file, filters: all }, context) {
    const { stored: schema, matching } = context.details as TableDetails;
    const filters = storedFilters(all, file, schema);
    const statistics = parseStatistics((file.details as FileDetails).stats);
    if (!filters.every((filter) => mayMeet(statistics, schema.fields[filter.ordinal], filter)))
      return [];
    return listRowGroups({ file, filters, schema }, context, matching);
  },

  async *read(scan, context) {
    const { stored: schema, matching, hasPositions } = context.details as TableDetails;
    const { file } = scan;
    const count = storedCount(file, schema);
    const ordinals = scan.ordinals.filter((ordinal) => ordinal < count);
    const skipped = await skippedRowsOf(file, context);
    let firstRow = await firstRowOf(file, scan.part, context.files);
    // Rows are known by their positions, and the tests know structs by other names.
    const takesTests =
      !skipped &&
      !hasPositions &&
      count === schema.fields.length &&
      !ordinals.some((ordinal) => isNested(schema.fields[ordinal].type));
    const runtimeFilters = takesTests ? scan.runtimeFilters : [];
    const filters = storedFilters(scan.filters, file, schema);
    const own = { ...scan, schema, ordinals, filters, runtimeFilters };
    for await (const stored of readRowGroup(own, context, matching)) {
      const batch = completed(stored, scan, count, firstRow);
      const kept = skipped ? withoutDeleted(batch, firstRow, skipped) : batch;
      firstRow += batch.rowCount;
      if (kept.rowCount > 0) yield kept;
    }
  },
};

export const deltaScanning = scanningFiles(reader);

/** How many of the scan's columns come from the file. */
function storedCount({ details }: DataFile, { fields }: StructType): number {
  return fields.length - ((details as FileDetails).changeType === undefined ? 0 : 1);
}

function storedFilters(filters: readonly ScanFilter[], file: DataFile, schema: StructType) {
  return filters.filter(({ ordinal }) => ordinal < storedCount(file, schema));
}

function completed(batch: Batch, scan: MorselScan, count: number, firstRow: number): Batch {
  const { changeType } = scan.file.details as FileDetails;
  let next = 0;
  const columns = scan.ordinals.map((ordinal): Vector => {
    if (ordinal >= count) {
      if (changeType !== undefined) return constantVector(STRING, changeType, batch.rowCount);
      const positions = new Int32Array(batch.rowCount);
      for (let row = 0; row < positions.length; row++) positions[row] = firstRow + row;
      return numberVector(INT, positions, null);
    }
    const vector = batch.columns[next++];
    // The fields of structs get back the names that queries know them by.
    return isNested(vector.type) ? { ...vector, type: scan.schema.fields[ordinal].type } : vector;
  });
  return withColumns(batch, columns);
}

async function skippedRowsOf(file: DataFile, { details, files }: ReadContext) {
  const { deletionVector, within } = file.details as FileDetails;
  if (!deletionVector && !within) return undefined;
  const rowCount = Number((await footerOf(file, files)).metadata.num_rows);
  const { root } = details as TableDetails;
  const bitsOf = async (vector: DeletionVector) => {
    const bits = knownBits.get(vector) ?? (await readDeletedRows(vector, rowCount, root, files));
    knownBits.set(vector, bits);
    return bits;
  };
  const deleted = deletionVector && (await bitsOf(deletionVector));
  return within ? (await bitsOf(within)).map((byte, at) => ~byte | (deleted?.[at] ?? 0)) : deleted;
}
