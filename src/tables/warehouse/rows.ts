import type { Change } from '../../logical/table.js';
import type { Snapshot } from '../../syntax/snapshot.js';
import type { StructType } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import type { RowsVersion } from '../managed.js';
import { snapshotOfBatches } from '../memory/rows.js';
import { ReplacedPartitions } from '../replaced-partitions.js';
import type { DataFolder, FileRecord } from './data-folder.js';

/** An append takes in the small files at the table's end once there are this many. */
const MOST_SMALL_FILES = 16;
const SMALL_BYTES = 1024 * 1024;

export interface RowsRecord {
  readonly kind: 'rows';
  readonly id: string;
  /** It changes when rows are removed, and stays when they are only added. */
  readonly generation: string;
  readonly files: readonly FileRecord[];
}

/** Rows in the warehouse's files. They are a table's once a commit holds their record. */
export class WarehouseRows implements RowsVersion {
  #opened: Snapshot | undefined;

  constructor(
    readonly record: RowsRecord,
    private readonly data: DataFolder,
  ) {}

  async snapshot(name: string, schema: StructType): Promise<Snapshot> {
    const { files } = this.record;
    if (files.length === 0) return snapshotOfBatches(name, schema, []);
    this.#opened ??= await this.data.open(files, schema);
    return { ...this.#opened, name, schema };
  }

  async changed(change: Change, batches: AsyncIterable<Batch>): Promise<WarehouseRows> {
    const { record, data } = this;
    if (change.mode !== 'overwrite') {
      return new WarehouseRows({ ...record, files: await this.#appended(change, batches) }, data);
    }
    const files = await (change.partitions
      ? this.#overwritten(change, batches)
      : data.write(batches, change.schema));
    return new WarehouseRows({ ...record, generation: crypto.randomUUID(), files }, data);
  }

  async #appended({ schema }: Change, batches: AsyncIterable<Batch>): Promise<FileRecord[]> {
    const { data } = this;
    const { files } = this.record;
    const largeCount = files.findLastIndex(({ size }) => size > SMALL_BYTES) + 1;
    const keptCount = files.length - largeCount < MOST_SMALL_FILES ? files.length : largeCount;
    async function* merged(): AsyncGenerator<Batch> {
      for (const file of files.slice(keptCount)) yield* data.read(file, schema);
      yield* batches;
    }
    return [...files.slice(0, keptCount), ...(await data.write(merged(), schema))];
  }

  /** Only the files that hold both rows to remove and rows to keep are written again. */
  async #overwritten(change: Change, batches: AsyncIterable<Batch>): Promise<FileRecord[]> {
    const [{ data }, { schema }] = [this, change];
    const replaced = new ReplacedPartitions(change);
    async function* survivors(file: FileRecord): AsyncGenerator<Batch> {
      for await (const batch of data.read(file, schema)) yield replaced.survivors(batch);
    }
    const added = await data.write(replaced.noting(batches), schema);
    const kept: FileRecord[] = [];
    for (const file of this.record.files) {
      let [total, surviving] = [0, 0];
      for await (const batch of data.read(file, schema, replaced.ordinals)) {
        total += batch.rowCount;
        surviving += replaced.survivingRows(batch).length;
      }
      if (surviving === total) kept.push(file);
      else if (surviving > 0) kept.push(...(await data.write(survivors(file), schema)));
    }
    return [...kept, ...added];
  }
}
