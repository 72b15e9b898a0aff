import { setting } from '../../settings/settings.js';
import type { Files } from '../../storage/files.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { type DataType, type Field, isIntegral, sameType } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { take } from '../../vector/reshape.js';
import { constantVector, type Vector } from '../../vector/vector.js';
import type { FileScan, MorselScan, ReadContext } from '../format.js';
import { findStored, type Matching, type StoredName } from '../matching.js';
import { readThrough } from '../runtime-filter.js';
import { mismatch, widened } from '../widening.js';
import { inGregorianCalendar, rebaseModeOf } from './calendar.js';
import { isRuledOut, type LeafFilter, rowsOfLikelyPages } from './candidates.js';
import { readColumnChunk } from './column-chunk.js';
import { chunkOf, findStoredColumn, type Footer, footerOf } from './footer.js';
import { assemble, type Assembled, type LeafSource } from './nested.js';
import { type ChunkFacts, chunkMayMeet, exactBoundsOf } from './pruning.js';
import { type Leaf, leavesOf, TOP } from './shape.js';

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
    const leaf = findStoredColumn(footer, field, matching, settings);
    if (!leaf) return () => filter.test === 'isNull';
    if (leaf.kind !== 'leaf' || rebaseModeOf(leaf, footer, context) !== 'CORRECTED')
      return () => true;
    return (rowGroup: number) =>
      chunkMayMeet(factsOf(footer, rowGroup, leaf), field.type, filter, settings);
  });
  return [...footer.metadata.row_groups.keys()].filter((at) => tests.every((test) => test(at)));
}

/** For a table of plain files, in which every row counts. The footer may then answer for a row group. */
export async function* readWholeRowGroup(
  scan: MorselScan,
  context: ReadContext,
): AsyncGenerator<Batch> {
  const footer = await footerOf(scan.file, context.files);
  const bounds =
    scan.wantsOnlyExtremes &&
    scan.ordinals.map((ordinal) => boundsInFooter(footer, scan, ordinal, context));
  if (!bounds || !bounds.every((vector) => vector !== undefined)) {
    yield* readRowGroup(scan, context);
  } else if (footer.metadata.row_groups[scan.part].num_rows > 0) {
    await context.files.checkUnchanged(scan.file);
    yield { columns: bounds, rowCount: 2 };
  }
}

function boundsInFooter(
  footer: Footer,
  { schema, part }: MorselScan,
  ordinal: number,
  context: ReadContext,
): Vector | undefined {
  const field = schema.fields[ordinal];
  const leaf = plainLeafOf(field, footer, matchingOf(context), context);
  const bounds = leaf && exactBoundsOf(factsOf(footer, part, leaf));
  return bounds && vectorOf(field.type, bounds);
}

/** The leaf of a top-level column whose values are read just as they are stored. */
function plainLeafOf(
  field: Field,
  footer: Footer,
  matching: Matching,
  context: ReadContext,
): Leaf | undefined {
  const leaf = findStoredColumn(footer, field, matching, context.settings);
  if (leaf?.kind !== 'leaf' || !sameType(leaf.type, field.type)) return undefined;
  return rebaseModeOf(leaf, footer, context) === 'CORRECTED' ? leaf : undefined;
}

function factsOf(footer: Footer, rowGroup: number, leaf: Leaf): ChunkFacts {
  const { statistics = {}, num_values: count } = chunkOf(footer, rowGroup, leaf);
  return {
    leaf,
    statistics,
    hasTypeOrder: footer.hasTypeOrder(leaf.element),
    rowCount: Number(count),
  };
}

/** The position in its file of a row group's first row. */
export async function firstRowOf(file: DataFile, rowGroup: number, files: Files): Promise<number> {
  const earlier = (await footerOf(file, files)).metadata.row_groups.slice(0, rowGroup);
  return earlier.reduce((sum, { num_rows: count }) => sum + Number(count), 0);
}

/**
 * Reads the wanted columns of one row group. One that the file lacks is NULL. `tableMatching` comes
 * from a table that keeps a schema of its own, and so answers for the changes to its types too.
 */
export async function* readRowGroup(
  scan: MorselScan,
  context: ReadContext,
  tableMatching?: Matching,
): AsyncGenerator<Batch> {
  const matching = tableMatching ?? matchingOf(context);
  const rules = { matching, allows: tableMatching ? () => true : isAllowedBySpark };
  const footer = await footerOf(scan.file, context.files);
  await context.files.checkUnchanged(scan.file);
  const rowCount = Number(footer.metadata.row_groups[scan.part].num_rows);
  const read = (start: number, end: number) =>
    context.files.readRange(scan.file, start, Math.min(end, scan.file.size));
  const place = { footer, rowGroup: scan.part, settings: context.settings, read };
  const filters = scan.filters.flatMap((filter): LeafFilter[] => {
    const leaf = plainLeafOf(scan.schema.fields[filter.ordinal], footer, matching, context);
    return leaf ? [{ filter, leaf }] : [];
  });
  if (rowCount === 0 || (await isRuledOut(filters, place))) return;
  // A caller that counts the rows gives no runtime filters.
  const { runtimeFilters = [] } = scan;
  const likely = runtimeFilters.length > 0 ? await rowsOfLikelyPages(filters, place) : undefined;

  const readField = async (ordinal: number, rows: Int32Array | undefined): Promise<Vector> => {
    const field = scan.schema.fields[ordinal];
    const length = rows?.length ?? rowCount;
    const shape = findStoredColumn(footer, field, matching, context.settings);
    if (!shape || length === 0) return constantVector(field.type, null, length);
    // Only outside lists is a slot a row.
    const picks = leavesOf(shape).some(({ levels }) => levels.repetition > 0) ? undefined : rows;
    const reader = new ColumnReader(scan, context, footer, field.name, rules, picks);
    const use = scan.fields?.get(ordinal) ?? 'all';
    const { vector } = await assemble(shape, { type: field.type, use }, TOP, reader);
    if (vector.length !== (picks?.length ?? rowCount))
      throw new Error(`\`${field.name}\` lacks some of its rows`);
    return rows && !picks ? take(vector, rows) : vector;
  };
  yield await readThrough(runtimeFilters, scan.ordinals, rowCount, readField, likely);
}

function matchingOf({ settings }: ReadContext): Matching {
  return setting(settings, 'spark.sql.parquet.fieldId.read.enabled') ? 'id' : 'name';
}

/** Spark takes every stored integer to have ten digits or more, however narrow its type. */
function isAllowedBySpark(stored: DataType, wanted: DataType): boolean {
  return !isIntegral(stored) || wanted.kind !== 'decimal' || wanted.precision - wanted.scale >= 10;
}

interface ColumnRules {
  readonly matching: Matching;
  /** Narrows the changes of type that would lose nothing. */
  allows(stored: DataType, wanted: DataType): boolean;
}

/** Reads the leaves of one top-level column in one row group. */
class ColumnReader implements LeafSource {
  constructor(
    private readonly scan: MorselScan,
    private readonly context: ReadContext,
    private readonly footer: Footer,
    private readonly name: string,
    private readonly rules: ColumnRules,
    private readonly rows: Int32Array | undefined,
  ) {}

  async read(leaf: Leaf, type: DataType, place: number): Promise<Assembled> {
    const { scan, context, footer, rows } = this;
    const chunk = chunkOf(footer, scan.part, leaf);
    // As BINARY, a UUID is its own 16 bytes and not those of its text.
    const isRaw = type.kind === 'binary' && leaf.type.kind === 'string';
    const own = isRaw ? { ...leaf, type } : leaf;
    const { vector, levels } = await readColumnChunk(scan.file, context.files, chunk, own, {
      place,
      rows,
    });
    const stored = inGregorianCalendar(vector, leaf, footer, context);
    const converted = widened(stored, type, context.settings);
    if (!converted || !this.rules.allows(leaf.type, type)) throw this.mismatch(leaf.type, type);
    return { vector: converted, levels };
  }

  find(stored: readonly StoredName[], field: Field): number {
    return findStored(stored, field, this.rules.matching, this.context.settings);
  }

  mismatch(stored: DataType, wanted: DataType): Error {
    return mismatch(this.name, stored, wanted, 'PARQUET_COLUMN_DATA_TYPE_MISMATCH');
  }
}
