/** Delta Lake: Parquet files, and a log that says which of them, and of their rows, are the table. */
import { SparkError } from '../../errors/spark-error.js';
import { contextOf } from '../../formats/context.js';
import type { ReadContext } from '../../formats/format.js';
import type { Matching } from '../../formats/matching.js';
import { footerOf } from '../../formats/parquet/footer.js';
import { checkParquetReading } from '../../formats/parquet/options.js';
import { firstRowOf, listRowGroups, readRowGroup } from '../../formats/parquet/row-group.js';
import { checkNames } from '../../formats/schema.js';
import type { DataFile, Snapshot } from '../../syntax/snapshot.js';
import { isNested, structType, type StructType } from '../../types/data-type.js';
import { pathsOf, shownPaths, type TableAddress } from '../address.js';
import { type FileReader, type FileSplit, scanningFiles } from '../files/scan.js';
import { type FileLayout, fileSnapshot } from '../files/snapshot.js';
import { partitionValueParser } from '../folder/partition-values.js';
import type { TableKind } from '../kind.js';
import { type AddedFile, type DeletionVector, trustingLog } from './actions.js';
import { deltaColumnsOf } from './columns.js';
import { readDeletedRows, withoutDeleted } from './deletion-vector.js';
import { type LogState, stateAt } from './log-state.js';
import { mayMeet, parseStatistics } from './skipping.js';
import { findVersion } from './time-travel.js';

interface TableDetails {
  readonly root: string;
  /** The columns in the files, with their stored names. */
  readonly stored: StructType;
  readonly matching: Matching;
}

type FileDetails = Pick<AddedFile, 'stats' | 'deletionVector'>;

/** For a file whose rows the log has not counted. */
const GUESSED_ROW_BYTES = 50;

/** The row groups of a file share its deletion vector. */
const deletedRows = new WeakMap<DeletionVector, Uint8Array>();

const reader: FileReader<number> = {
  async listParts({ file, filters }, context) {
    const { stored: schema, matching } = context.details as TableDetails;
    const statistics = parseStatistics((file.details as FileDetails).stats);
    if (!filters.every((filter) => mayMeet(statistics, schema.fields[filter.ordinal], filter)))
      return [];
    return listRowGroups({ file, filters, schema }, context, matching);
  },

  async *read(scan, context) {
    const { stored: schema, matching } = context.details as TableDetails;
    const { file, ordinals } = scan;
    const types = ordinals.map((ordinal) => scan.schema.fields[ordinal].type);
    const deleted = await deletedRowsOf(file, context);
    let firstRow = await firstRowOf(file, scan.part, context.files);
    // Deleted rows are known by their positions, and the tests know structs by other names.
    const runtimeFilters = deleted || types.some(isNested) ? [] : scan.runtimeFilters;
    for await (const batch of readRowGroup(
      { ...scan, schema, runtimeFilters },
      context,
      matching,
    )) {
      const kept = deleted ? withoutDeleted(batch, firstRow, deleted) : batch;
      firstRow += batch.rowCount;
      // The fields of structs get back the names that queries know them by.
      const columns = kept.columns.map((vector, index) =>
        isNested(vector.type) ? { ...vector, type: types[index] } : vector,
      );
      if (kept.rowCount > 0) yield { ...kept, columns };
    }
  },
};

export const deltaKind: TableKind<FileSplit<number>> = {
  table: (address, settings) => ({
    name: shownPaths(pathsOf(address)),
    capabilities: [],
    snapshot: () => deltaSnapshot(address, contextOf(address.options, settings)),
  }),
  ...scanningFiles(reader),
};

/** Opens no data file: a query may need few of them. */
async function deltaSnapshot(address: TableAddress, context: ReadContext): Promise<Snapshot> {
  // The options that bound a change feed, or pace a stream, mean nothing to other reads.
  context.options.refuse({ paths: [], readChangeFeed: ['false'], readChangeData: ['false'] });
  checkParquetReading(context);
  if (address.schema) {
    const message = 'A Delta table has a schema of its own. Read it with none, then cast.';
    throw new SparkError('DELTA_UNSUPPORTED_SCHEMA_DURING_READ', message);
  }
  const paths = pathsOf(address);
  if (paths.length !== 1) {
    throw new SparkError('INVALID_ARGUMENT', 'Give one path: the folder of the Delta table.');
  }
  const { log, version } = await findVersion(paths[0], context);
  const state = await stateAt(log, version, context);
  const { details, ...layout } = trustingLog(log.folder, () => layoutOf(state, log.root, context));
  const name = shownPaths(paths);
  checkNames(layout.schema, name, context.settings);
  const estimatedRowCount = layout.files.reduce((sum, file) => sum + estimateRows(file), 0);
  return fileSnapshot(name, address, layout, { estimatedRowCount, statistics: [], details });
}

function layoutOf(
  { protocol, metadata, files }: LogState,
  root: string,
  context: ReadContext,
): FileLayout & { readonly details: TableDetails } {
  const { visible, stored, matching } = deltaColumnsOf(metadata, protocol);
  const partitionOrdinals = metadata.partitionColumns.map((name) => {
    const ordinal = visible.fields.findIndex((it) => it.name.toLowerCase() === name.toLowerCase());
    if (ordinal < 0) throw new Error(`the partition column \`${name}\` is not in the schema`);
    return ordinal;
  });
  const keys = new Set(partitionOrdinals.map((ordinal) => stored.fields[ordinal].name));
  const partitionReaders = partitionOrdinals.map((ordinal) => {
    const { name, type } = stored.fields[ordinal];
    const parse = partitionValueParser(visible.fields[ordinal], context);
    return ({ path, partitionValues }: AddedFile) => {
      // A NULL may be left out, but a value under another name must not pass for one.
      const isMisnamed =
        partitionValues?.has(name) === false &&
        [...partitionValues.keys()].some((key) => !keys.has(key));
      if (isMisnamed) throw new Error(`${path} is partitioned by other columns than \`${name}\``);
      const text = partitionValues?.get(name) ?? null;
      return parse(text === '' && type.kind !== 'string' ? null : text);
    };
  });
  const inFiles = stored.fields.filter((_, ordinal) => !partitionOrdinals.includes(ordinal));
  return {
    schema: visible,
    fileSchema: structType(visible.fields.filter((_, at) => !partitionOrdinals.includes(at))),
    partitionOrdinals,
    files: files.map((file) => ({
      path: file.path,
      size: file.size,
      partition: partitionReaders.map((read) => read(file)),
      details: { stats: file.stats, deletionVector: file.deletionVector } satisfies FileDetails,
    })),
    details: { root, stored: structType(inFiles), matching },
  };
}

function estimateRows({ size, details }: DataFile): number {
  const { stats, deletionVector } = details as FileDetails;
  const { numRecords } = parseStatistics(stats);
  const written = typeof numRecords === 'number' ? numRecords : Math.ceil(size / GUESSED_ROW_BYTES);
  return Math.max(0, written - (deletionVector?.cardinality ?? 0));
}

async function deletedRowsOf(file: DataFile, { details, files }: ReadContext) {
  const { deletionVector: vector } = file.details as FileDetails;
  if (!vector) return undefined;
  const rowCount = Number((await footerOf(file, files)).metadata.num_rows);
  const { root } = details as TableDetails;
  const bits = deletedRows.get(vector) ?? (await readDeletedRows(vector, rowCount, root, files));
  deletedRows.set(vector, bits);
  return bits;
}
