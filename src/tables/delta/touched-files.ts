/** The rows that a statement deletes or updates, and what becomes of the files that hold them. */
import { SparkError } from '../../errors/spark-error.js';
import { footerOf } from '../../formats/parquet/footer.js';
import { readerOf } from '../../vector/access.js';
import { type Batch, selectColumns } from '../../vector/batch.js';
import { applySelection, takeRows } from '../../vector/reshape.js';
import { type Action, removalOf } from './actions.js';
import type { DataFiles } from './data-files.js';
import { readDeletedRows, writeDeletionVectors } from './deletion-vector.js';
import { type LiveFile, unlocated } from './log-state.js';
import { deltaScanning } from './reader.js';
import { countBits, hasBit, setBit } from './roaring.js';
import { parseStatistics } from './skipping.js';
import {
  type DeltaPlace,
  type Format,
  partitionReader,
  ROW_IDS,
  snapshotOfFiles,
} from './snapshot.js';
import { loosenedStatistics } from './statistics.js';

/** A bit for each of a file's rows. */
interface Marks {
  readonly rowCount: number;
  readonly matched: Uint8Array;
  readonly removed: Uint8Array;
  /** Those among the removed that have a new version. */
  readonly updated: Uint8Array;
}

export interface Rewriting {
  readonly data: DataFiles;
  readonly changes?: DataFiles;
  readonly usesVectors: boolean;
  checkCancelled(): void;
}

/** Counts deleted rows too. */
export async function storedRowCount(file: LiveFile, { context }: DeltaPlace): Promise<number> {
  const { numRecords } = parseStatistics(file.stats);
  if (typeof numRecords === 'number') return numRecords;
  return countInFooter(file, context);
}

async function countInFooter({ location, size }: LiveFile, { files }: DeltaPlace['context']) {
  return Number((await footerOf({ path: location, size }, files)).metadata.num_rows);
}

export class TouchedFiles {
  copiedRows = 0;
  vectorCount = 0;
  /** The file of deletion vectors, once it is written. */
  vectorPath: string | undefined;
  readonly #marks = new Map<number, Marks>();

  constructor(
    private readonly place: DeltaPlace,
    private readonly format: Format,
    private readonly files: readonly LiveFile[],
  ) {}

  /** Comes before any of the file's rows is marked. */
  async open(file: number): Promise<void> {
    if (this.#marks.has(file)) return;
    const rowCount = await countInFooter(this.files[file], this.place.context);
    const [matched, removed, updated] = [0, 1, 2].map(
      () => new Uint8Array(Math.ceil(rowCount / 8)),
    );
    this.#marks.set(file, { rowCount, matched, removed, updated });
  }

  /** Gives `false` for a row that was marked before. */
  mark(file: number, position: number, fate: 'kept' | 'updated' | 'deleted'): boolean {
    const marks = this.#marks.get(file) as Marks;
    if (hasBit(marks.matched, position)) return false;
    setBit(marks.matched, position);
    if (fate !== 'kept') setBit(marks.removed, position);
    if (fate === 'updated') setBit(marks.updated, position);
    return true;
  }

  /** Takes the marked rows out: by a deletion vector, or by copying the file's other rows. */
  async finish(rewriting: Rewriting): Promise<Action[]> {
    const { root, context } = this.place;
    const actions: Action[] = [];
    const masked: { file: LiveFile; bits: Uint8Array; rowCount: number }[] = [];
    for (const [index, marks] of [...this.#marks].sort(([a], [b]) => a - b)) {
      const { rowCount, removed } = marks;
      const file = this.files[index];
      const { deletionVector: old } = file;
      const removedCount = countBits(removed);
      if (removedCount === 0) continue;
      actions.push(removalOf(file));
      const keepsRows = removedCount + (old?.cardinality ?? 0) < rowCount;
      const copies = keepsRows && !rewriting.usesVectors;
      if (copies || rewriting.changes) await this.#rewrite(file, marks, copies, rewriting);
      if (!keepsRows || copies) continue;
      const before = old && (await readDeletedRows(old, rowCount, root, context.files));
      masked.push({ file, rowCount, bits: removed.map((byte, at) => byte | (before?.[at] ?? 0)) });
    }
    if (masked.length === 0) return actions;
    const { path, vectors } = await writeDeletionVectors(
      masked.map(({ bits }) => bits),
      root,
      context.files,
    );
    [this.vectorPath, this.vectorCount] = [path, vectors.length];
    const added = masked.map(({ file, rowCount }, at) => {
      const stats = loosenedStatistics(file.stats, rowCount);
      return { add: { ...unlocated(file), dataChange: true, stats, deletionVector: vectors[at] } };
    });
    return [...actions, ...added];
  }

  async #rewrite(file: LiveFile, marks: Marks, copies: boolean, rewriting: Rewriting) {
    const { data, changes } = rewriting;
    const partition = partitionReader(this.format, this.place.context)(file);
    for await (const batch of this.#rowsOf(file)) {
      rewriting.checkCancelled();
      const count = batch.columns.length - 1;
      const rows = selectColumns(batch, [...Array(count).keys()]);
      const positionAt = readerOf(batch.columns[count]) as (row: number) => number;
      const where = (test: (position: number) => boolean) => {
        const chosen = new Int32Array(batch.rowCount);
        let length = 0;
        for (let row = 0; row < chosen.length; row++)
          if (test(positionAt(row))) chosen[length++] = row;
        return length === chosen.length ? rows : takeRows(rows, chosen.subarray(0, length));
      };
      if (copies) {
        const kept = where((position) => !hasBit(marks.removed, position));
        this.copiedRows += kept.rowCount;
        await data.addTo(partition, kept);
      }
      if (!changes) continue;
      const isUpdated = (position: number) => hasBit(marks.updated, position);
      await changes.addTo(partition, where(isUpdated), 'update_preimage');
      await changes.addTo(
        partition,
        where((it) => hasBit(marks.removed, it) && !isUpdated(it)),
        'delete',
      );
    }
  }

  /** The table's columns, and then each row's position. */
  async *#rowsOf(file: LiveFile): AsyncGenerator<Batch> {
    const snapshot = snapshotOfFiles(this.place, this.format, [file], ROW_IDS);
    const ordinals = [...snapshot.schema.fields.keys()].slice(0, -1);
    const scan = { snapshot, ordinals, filters: [], settings: this.place.context.settings };
    for (const split of await deltaScanning.splits(scan)) {
      for await (const batch of deltaScanning.read(split, scan, {})) yield applySelection(batch);
    }
  }
}

export function severalMatches(table: string): SparkError {
  const message = `Several source rows match one row of ${table}, so it is unclear which applies. Remove the source's duplicates first.`;
  return new SparkError('DELTA_MULTIPLE_SOURCE_ROW_MATCHING_TARGET_ROW_IN_MERGE', message);
}
