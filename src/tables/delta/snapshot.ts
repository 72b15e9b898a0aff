/** Some of a Delta table's files, as a snapshot that a plan can scan. */
import type { ReadContext } from '../../formats/format.js';
import { checkNames } from '../../formats/schema.js';
import type { DataFile, Options, Snapshot } from '../../syntax/snapshot.js';
import { type Field, INT, structType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { fileSnapshot } from '../files/snapshot.js';
import { partitionValueParser } from '../folder/partition-values.js';
import { type RemovedFile, trustingLog } from './actions.js';
import { type Columns, deltaColumnsOf } from './columns.js';
import type { LiveFile, LogState } from './log-state.js';
import type { FileDetails, TableDetails } from './reader.js';
import { parseStatistics } from './skipping.js';

/** A table's folder, and the way to it. */
export interface DeltaPlace {
  readonly name: string;
  readonly root: string;
  readonly options: Options;
  readonly context: ReadContext;
}

/** What says how a table's files are to be read. */
export type Format = Pick<LogState, 'metadata' | 'protocol'>;

export type ScannedFile = LiveFile & FileDetails;

/** Columns that follow the table's own. */
export interface Extras<File> {
  readonly inFiles?: Field;
  readonly hasPositions?: boolean;
  /** These have one value for each file. */
  readonly ofFiles?: readonly Field[];
  valuesOf?(file: File, index: number): readonly Value[];
}

/** A row is known by its position in its file, and that file's position among those scanned. */
export const ROW_IDS: Extras<unknown> = {
  inFiles: { name: '__kindling_position', type: INT, nullable: false },
  hasPositions: true,
  ofFiles: [{ name: '__kindling_file', type: INT, nullable: false }],
  valuesOf: (_, index) => [index],
};

/** For a file whose rows the log has not counted. */
const GUESSED_ROW_BYTES = 50;

/** Opens no data file: a query may need few of them. */
export function snapshotOfFiles<File extends ScannedFile>(
  { name, root, options, context }: DeltaPlace,
  format: Format,
  scanned: readonly File[],
  extras: Extras<File> = {},
): Snapshot {
  return trustingLog(root, () => {
    const { inFiles, hasPositions, ofFiles = [] } = extras;
    const columns = deltaColumnsOf(format.metadata, format.protocol);
    const { visible, stored, matching } = columns;
    checkNames(visible, name, context.settings);
    const ordinals = partitionOrdinalsOf(format, columns);
    const partitionOf = partitionReader(format, context);
    const unpartitioned = (fields: readonly Field[]) =>
      fields.filter((_, ordinal) => !ordinals.includes(ordinal));
    const added = inFiles ? [inFiles] : [];
    const own = [...visible.fields, ...added];
    const files = scanned.map((file, index): DataFile => {
      const { location: path, size, stats, deletionVector, within, changeType } = file;
      const partition = [...partitionOf(file), ...(extras.valuesOf?.(file, index) ?? [])];
      const details = { stats, deletionVector, within, changeType };
      return { path, size, recordedTime: file.modificationTime, partition, details };
    });
    const layout = {
      schema: structType([...own, ...ofFiles]),
      fileSchema: structType(unpartitioned(own)),
      partitionOrdinals: [...ordinals, ...ofFiles.map((_, at) => own.length + at)],
      files,
    };
    const inStore = structType(unpartitioned([...stored.fields, ...(hasPositions ? [] : added)]));
    const details: TableDetails = { root, stored: inStore, matching, hasPositions };
    const estimatedRowCount = scanned.reduce((sum, file) => sum + estimateRows(file), 0);
    const estimates = { estimatedRowCount, statistics: [], details };
    return fileSnapshot(name, { format: 'delta', options }, layout, estimates);
  });
}

/** Gives a file's value for each partition column. */
export function partitionReader(
  format: Format,
  context: ReadContext,
): (file: RemovedFile) => Value[] {
  const columns = deltaColumnsOf(format.metadata, format.protocol);
  const { visible, stored } = columns;
  const ordinals = partitionOrdinalsOf(format, columns);
  const keys = new Set(ordinals.map((ordinal) => stored.fields[ordinal].name));
  const readers = ordinals.map((ordinal) => {
    const { name, type } = stored.fields[ordinal];
    const parse = partitionValueParser(visible.fields[ordinal], context);
    return ({ path, partitionValues }: RemovedFile) => {
      // A NULL may be left out, but a value under another name must not pass for one.
      const isMisnamed =
        partitionValues?.has(name) === false &&
        [...partitionValues.keys()].some((key) => !keys.has(key));
      if (isMisnamed) throw new Error(`${path} is partitioned by other columns than \`${name}\``);
      const text = partitionValues?.get(name) ?? null;
      return parse(text === '' && type.kind !== 'string' ? null : text);
    };
  });
  return (file) => readers.map((read) => read(file));
}

export function partitionOrdinalsOf({ metadata }: Format, { visible }: Columns): number[] {
  return metadata.partitionColumns.map((name) => {
    const ordinal = visible.fields.findIndex((it) => it.name.toLowerCase() === name.toLowerCase());
    if (ordinal < 0) throw new Error(`the partition column \`${name}\` is not in the schema`);
    return ordinal;
  });
}

function estimateRows({ size, stats, deletionVector }: LiveFile): number {
  const { numRecords } = parseStatistics(stats);
  const written = typeof numRecords === 'number' ? numRecords : Math.ceil(size / GUESSED_ROW_BYTES);
  return Math.max(0, written - (deletionVector?.cardinality ?? 0));
}
