/** The splits of an Iceberg snapshot, and their rows. */
import type { ReadContext } from '../../formats/format.js';
import { fieldIdOf } from '../../formats/matching.js';
import { readFailure, reading } from '../../formats/read-failure.js';
import type { Snapshot } from '../../syntax/snapshot.js';
import { type DataType, isNested } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { readerOf, valuesOf } from '../../vector/access.js';
import { type Batch, positionsOf, selectRows, withColumns } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { constantVector, type Vector } from '../../vector/vector.js';
import { factAbout } from '../files/facts.js';
import { contextOfScan, type ReadHints, type SnapshotScan } from '../kind.js';
import { storedField, uuidFormatter } from './columns.js';
import { mapConcurrently } from '../../storage/concurrently.js';
import { listParts, type Part, readPart } from './data-files.js';
import { DeleteReader, type Deletions } from './deletes.js';
import type { IcebergType } from './metadata.js';
import { planFiles, type PlannedFile } from './planning.js';
import type { TableState } from './state.js';

export interface IcebergSplit {
  readonly source: PlannedFile;
  readonly part: Part;
}

const deleteReaders = new WeakMap<Snapshot, DeleteReader>();

export async function icebergSplits(scan: SnapshotScan): Promise<IcebergSplit[]> {
  const context = icebergContext(scan);
  const state = context.details as TableState;
  const [{ fields: columns }] = state.schemas;
  const fields = columns.map(storedField);
  const planned = await planFiles(state, scan.filters, context.files);
  const splits = await mapConcurrently(planned, async (source) => {
    const filters = scan.filters.filter(({ ordinal }) => isStoredAsSeen(ordinal, source, state));
    const list = () => listParts(source, fields, filters, context);
    return (await reading(source.file.path, list)).map((part) => ({ source, part }));
  });
  return splits.flat();
}

export async function* readIcebergSplit(
  split: IcebergSplit,
  scan: SnapshotScan,
  hints: ReadHints,
): AsyncGenerator<Batch> {
  const context = icebergContext(scan);
  const reader = deleteReaders.get(scan.snapshot) ?? new DeleteReader(context);
  deleteReaders.set(scan.snapshot, reader);
  const { file, written, deletes } = split.source;
  const deletions = deletes.length > 0 ? await reader.deletionsOf(written, deletes) : undefined;
  try {
    // Deleted rows are known by their positions, which a runtime filter would hide.
    yield* readRows(split, scan, deletions ? {} : hints, deletions, context);
  } catch (error) {
    throw readFailure(file.path, error);
  }
}

async function* readRows(
  { source, part }: IcebergSplit,
  { snapshot, ordinals }: SnapshotScan,
  { runtimeFilters = [] }: ReadHints,
  deletions: Deletions | undefined,
  context: ReadContext,
): AsyncGenerator<Batch> {
  const state = context.details as TableState;
  const [{ fields: columns }] = state.schemas;
  const { constants } = source;
  const keys = deletions?.fields ?? [];
  const stored = ordinals.filter((at) => at < columns.length && !constants.has(columns[at].id));
  const projection = {
    fields: [...columns.map(storedField), ...keys],
    ordinals: [...stored, ...keys.map((_, at) => columns.length + at)],
    runtimeFilters: runtimeFilters.filter((filter) =>
      filter.ordinals.every((ordinal) => isStoredAsSeen(ordinal, source, state)),
    ),
  };
  let { firstRow } = part;
  for await (const batch of readPart(source, part, projection, context)) {
    const length = batch.columns.at(0)?.length ?? (positionsOf(batch).at(-1) ?? -1) + 1;
    const vectors = ordinals.map((ordinal) => {
      const field = snapshot.schema.fields[ordinal];
      const column = columns.at(ordinal);
      if (!column) return constantVector(field.type, factAbout(source.file, field), length);
      const vector = constants.has(column.id)
        ? constantVector(storedField(column).type, constants.get(column.id) ?? null, length)
        : batch.columns[stored.indexOf(ordinal)];
      return asSeen(vector, column.type, field.type);
    });
    let kept = withColumns(batch, vectors);
    if (deletions) {
      const readers = keys.map((key, at) => {
        const constant = constants.get(fieldIdOf(key) ?? -1);
        return constant === undefined
          ? readerOf(batch.columns[stored.length + at])
          : () => constant;
      });
      const valuesAt = (row: number): Value[] => readers.map((read) => read(row));
      const isKept = (row: number) => !deletions.isDeleted(firstRow + row, valuesAt(row));
      kept = selectRows(kept, positionsOf(batch).filter(isKept));
    }
    firstRow += batch.rowCount;
    if (kept.rowCount > 0) yield kept;
  }
}

/** Whether a filter on the column can be tested on what the file holds. */
function isStoredAsSeen(ordinal: number, { constants }: PlannedFile, { schemas }: TableState) {
  const column = schemas[0].fields.at(ordinal);
  return typeof column?.type === 'string' && column.type !== 'uuid' && !constants.has(column.id);
}

function asSeen(vector: Vector, own: IcebergType, type: DataType): Vector {
  const format = uuidFormatter(own);
  if (format) return vectorOf(type, valuesOf(vector).map(format));
  // The fields of structs get back the names that queries know them by.
  return isNested(type) ? { ...vector, type } : vector;
}

/** Iceberg's dates are always Gregorian. */
function icebergContext(scan: SnapshotScan): ReadContext {
  const context = contextOfScan(scan);
  const modes = { datetimerebasemode: 'CORRECTED', int96rebasemode: 'CORRECTED' };
  return { ...context, options: context.options.overriddenBy(modes) };
}
