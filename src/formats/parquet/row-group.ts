import type { DataFile } from '../../syntax/table.js';
import { setting } from '../../settings/settings.js';
import type { DataType, Field } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { take } from '../../vector/reshape.js';
import { constantVector, type Vector } from '../../vector/vector.js';
import type { FileScan, MorselScan, ReadContext } from '../format.js';
import { readThrough } from '../sieve.js';
import type { Files } from '../../storage/files.js';
import { mismatch, widened } from '../widening.js';
import { inGregorianCalendar, rebaseModeOf } from './calendar.js';
import { readColumnChunk } from './column-chunk.js';
import { chunkOf, findColumn, type Footer, footerOf } from './footer.js';
import { findStored, type Matching, type StoredName } from '../matching.js';
import { assemble, type LeafSource } from './nested.js';
import { mayMeet } from './pruning.js';
import { type Leaf, TOP } from './shape.js';

/** The positions of the row groups that may hold rows that the filters want. */
export async function listRowGroups(
  scan: FileScan,
  context: ReadContext,
  matching = matchingOf(context),
): Promise<number[]> {
  const footer = await footerOf(scan.file, context.files);
  const { settings } = context;
  const tests = scan.filters.map((filter) => {
    const field = scan.schema.fields[filter.ordinal];
    const leaf = findColumn(footer, field, matching, settings);
    if (!leaf) return () => filter.test === 'isNull';
    if (leaf.kind !== 'leaf' || rebaseModeOf(leaf, footer, context) !== 'CORRECTED')
      return () => true;
    return (rowGroup: number) => {
      const { statistics = {}, num_values: count } = chunkOf(footer, rowGroup, leaf);
      return mayMeet({ leaf, statistics, rowCount: Number(count) }, field.type, filter, settings);
    };
  });
  return [...footer.metadata.row_groups.keys()].filter((at) => tests.every((test) => test(at)));
}

/** The position in its file of a row group's first row. */
export async function firstRowOf(file: DataFile, rowGroup: number, files: Files): Promise<number> {
  const earlier = (await footerOf(file, files)).metadata.row_groups.slice(0, rowGroup);
  return earlier.reduce((sum, { num_rows: count }) => sum + Number(count), 0);
}

/** Reads the wanted columns of one row group. One that the file lacks is NULL. */
export async function* readRowGroup(
  scan: MorselScan,
  context: ReadContext,
  matching = matchingOf(context),
): AsyncGenerator<Batch> {
  const footer = await footerOf(scan.file, context.files);
  await context.files.checkUnchanged(scan.file);
  const rowCount = Number(footer.metadata.row_groups[scan.part].num_rows);
  if (rowCount === 0) return;

  const readField = async (ordinal: number, rows: Int32Array | undefined): Promise<Vector> => {
    const field = scan.schema.fields[ordinal];
    const length = rows?.length ?? rowCount;
    const shape = findColumn(footer, field, matching, context.settings);
    if (!shape || length === 0) return constantVector(field.type, null, length);
    const reader = new ColumnReader(scan, context, footer, field.name, matching);
    const isFlat = shape.kind === 'leaf';
    const vector = isFlat
      ? (await reader.read(shape, field.type, rows)).vector
      : vectorOf(field.type, (await assemble(shape, field.type, TOP, reader)).values);
    if (vector.length !== (isFlat ? length : rowCount))
      throw new Error(`\`${field.name}\` lacks some of its rows`);
    return rows && !isFlat ? take(vector, rows) : vector;
  };
  yield await readThrough(scan.sieves ?? [], scan.ordinals, rowCount, readField);
}

function matchingOf({ settings }: ReadContext): Matching {
  return setting(settings, 'spark.sql.parquet.fieldId.read.enabled') ? 'id' : 'name';
}

/** Reads the leaves of one top-level column in one row group. */
class ColumnReader implements LeafSource {
  constructor(
    private readonly scan: MorselScan,
    private readonly context: ReadContext,
    private readonly footer: Footer,
    private readonly name: string,
    private readonly matching: Matching,
  ) {}

  async read(leaf: Leaf, type: DataType, rows?: Int32Array): ReturnType<LeafSource['read']> {
    const { scan, context, footer } = this;
    const chunk = chunkOf(footer, scan.part, leaf);
    const { vector, levels } = await readColumnChunk(scan.file, context.files, chunk, leaf, rows);
    const stored = inGregorianCalendar(vector, leaf, footer, context);
    const converted = widened(stored, type, context.settings);
    if (!converted) throw this.mismatch(leaf.type, type);
    return { vector: converted, levels };
  }

  find(stored: readonly StoredName[], field: Field): number {
    return findStored(stored, field, this.matching, this.context.settings);
  }

  mismatch(stored: DataType, wanted: DataType): Error {
    return mismatch(this.name, stored, wanted, 'PARQUET_COLUMN_DATA_TYPE_MISMATCH');
  }
}
