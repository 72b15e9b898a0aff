/** The Parquet files that one transaction writes: the table's own, or those of its change feed. */
import type { ReadContext } from '../../formats/format.js';
import { footerOf } from '../../formats/parquet/footer.js';
import { parquetWriter } from '../../formats/parquet/write/writer.js';
import { parseQualifiedName } from '../../parser/parse.js';
import { setting } from '../../settings/settings.js';
import { joinPath } from '../../storage/path.js';
import { STRING, structType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { type Batch, selectColumns, withColumns } from '../../vector/batch.js';
import { constantVector } from '../../vector/vector.js';
import { PartFiles } from '../files/part-files.js';
import { parsePartitionFolderName } from '../folder/partition-names.js';
import { Partitioning } from '../folder/partitioning.js';
import type { AddedFile } from './actions.js';
import { CHANGE_TYPE } from './change-feed.js';
import { type Columns, deltaColumnsOf } from './columns.js';
import { translatedPath } from './definition.js';
import { uriOf } from './log.js';
import { type DeltaPlace, type Format, partitionOrdinalsOf } from './snapshot.js';
import { type Leaf, leavesOf, statisticsText } from './statistics.js';

export type ChangeType = 'insert' | 'delete' | 'update_preimage' | 'update_postimage';

/** A change to one row rewrites its file, so files stay smaller than Spark's. */
const FULL_FILE_ROWS = 2 ** 21;
const INDEXED_COLUMNS = 32;
const MOST_WAITING_CELLS = 4_000_000;
const CHANGE_FOLDER = '_change_data';

export function mostRowsPerFile({ options, settings }: ReadContext): number {
  const limit =
    options.integer('maxRecordsPerFile') ?? setting(settings, 'spark.sql.files.maxRecordsPerFile');
  return limit > 0 ? limit : FULL_FILE_ROWS;
}

/** Takes rows with all of the table's columns. */
export class DataFiles {
  readonly #place: DeltaPlace;
  readonly #format: Format;
  readonly #columns: Columns;
  readonly #keys: readonly number[];
  readonly #partitioning: Partitioning;
  readonly #prefix: string;
  #parts: PartFiles | undefined;
  #waiting: Batch[] = [];
  #waitingCells = 0;

  constructor(place: DeltaPlace, format: Format, purpose: 'data' | 'changes') {
    this.#place = place;
    this.#format = format;
    this.#columns = deltaColumnsOf(format.metadata, format.protocol);
    this.#keys = partitionOrdinalsOf(format, this.#columns);
    this.#prefix = purpose === 'data' ? '' : `${CHANGE_FOLDER}/`;
    const { fields } = this.#columns.stored;
    const { context } = place;
    this.#partitioning = new Partitioning(
      structType(purpose === 'data' ? fields : [...fields, CHANGE_TYPE]),
      this.#keys.map((ordinal) => fields[ordinal].name),
      { ...context, options: context.options.overriddenBy({ timezone: 'UTC' }) },
    );
  }

  /** Rows of any partitions. */
  async add(rows: Batch, changeType?: ChangeType): Promise<void> {
    if (rows.rowCount === 0) return;
    if (this.#keys.length === 0) return this.addTo([], rows, changeType);
    this.#waiting.push(marked(rows, changeType));
    this.#waitingCells += rows.rowCount * rows.columns.length;
    if (this.#waitingCells >= MOST_WAITING_CELLS) await this.#flush();
  }

  /** Rows that are known to be of one partition. */
  async addTo(partition: readonly Value[], rows: Batch, changeType?: ChangeType): Promise<void> {
    if (rows.rowCount === 0) return;
    const { fields } = this.#columns.stored;
    const names = this.#keys.map((key, at) =>
      this.#partitioning.folderName(fields[key].name, partition[at]),
    );
    const batch = marked(rows, changeType);
    const stored = [...batch.columns.keys()].filter((ordinal) => !this.#keys.includes(ordinal));
    await (await this.#open()).add(names.join('/'), selectColumns(batch, stored));
  }

  async finish(): Promise<AddedFile[]> {
    await this.#flush();
    await this.#parts?.finish();
    const leaves = this.#prefix ? undefined : this.#indexedLeaves();
    const files: AddedFile[] = [];
    for (const name of this.#parts?.written ?? []) files.push(await this.#describe(name, leaves));
    return files;
  }

  /** Removes all that was written. */
  async abort(): Promise<void> {
    await this.#parts?.abort();
    const { root, context } = this.#place;
    const written = this.#parts?.written ?? [];
    await context.files.removeFiles(written.map((name) => joinPath(root, this.#prefix + name)));
  }

  async #open(): Promise<PartFiles> {
    if (this.#parts) return this.#parts;
    const { root, context } = this.#place;
    const writer = await parquetWriter(this.#partitioning.fileSchema, context);
    const folder = this.#prefix ? joinPath(root, CHANGE_FOLDER) : root;
    const layout = { folder, id: crypto.randomUUID(), writer, mostRows: mostRowsPerFile(context) };
    return (this.#parts = new PartFiles(layout, context.files));
  }

  async #flush(): Promise<void> {
    const waiting = this.#waiting;
    [this.#waiting, this.#waitingCells] = [[], 0];
    for await (const [folder, rows] of this.#partitioning.split(waiting)) {
      await (await this.#open()).add(folder, rows);
    }
  }

  async #describe(name: string, leaves: readonly Leaf[] | undefined): Promise<AddedFile> {
    const { root, context } = this.#place;
    const path = joinPath(root, this.#prefix + name);
    const status = await context.files.status(path);
    if (!status) throw new Error(`another program removed ${name}`);
    const folders = name.split('/');
    const values = this.#keys.map((ordinal, at) => {
      const { name: column, type } = this.#columns.stored.fields[ordinal];
      const text = parsePartitionFolderName(folders[at])?.text ?? undefined;
      const isInstant = text !== undefined && type.kind === 'timestamp';
      return [column, isInstant ? instantText(text) : text] as const;
    });
    const file = {
      path: uriOf(this.#prefix + name),
      partitionValues: new Map(values),
      size: status.size,
    };
    if (!leaves) return { ...file, dataChange: false };
    const stats = statisticsText(await footerOf(status, context.files), leaves);
    return { ...file, modificationTime: Math.floor(status.modified), dataChange: true, stats };
  }

  #indexedLeaves(): Leaf[] {
    const { configuration } = this.#format.metadata;
    const leaves = leavesOf(this.#partitioning.fileSchema.fields);
    const named = configuration?.get('delta.dataSkippingStatsColumns');
    if (named === undefined) {
      const count = Number(
        configuration?.get('delta.dataSkippingNumIndexedCols') ?? INDEXED_COLUMNS,
      );
      return count < 0 ? leaves : leaves.slice(0, count);
    }
    const { visible, stored } = this.#columns;
    const wanted = (named.match(/(`[^`]*`|[^,`])+/g) ?? []).map((text) =>
      parseQualifiedName(text, this.#place.context.settings).map((part) => part.toLowerCase()),
    );
    return leaves.filter(({ path }) => {
      const own = translatedPath(path, stored, visible);
      return wanted.some((parts) => parts.every((part, at) => own[at]?.toLowerCase() === part));
    });
  }
}

function marked(rows: Batch, changeType: ChangeType | undefined): Batch {
  if (changeType === undefined) return rows;
  return withColumns(rows, [...rows.columns, constantVector(STRING, changeType, rows.rowCount)]);
}

/** With no zone, each reader would take the time to be in its own. */
function instantText(utc: string): string {
  const [whole, fraction = ''] = utc.split('.');
  return `${whole.replace(' ', 'T')}.${fraction.padEnd(6, '0')}Z`;
}
