import type { Table } from '../../syntax/table.js';
import type { StructType } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { ReplacedPartitions, schemaOfTable, type TableContents, type Write } from '../contents.js';
import type { TableDefinition } from '../entries.js';
import { tableOfBatches } from '../memory-table.js';
import { lastPart } from '../names.js';
import type { DataFolder } from './data-folder.js';
import type { FileRecord, RowsRecord } from './records.js';

/** An append takes in the small files at the table's end once there are this many. */
const MOST_SMALL_FILES = 16;
const SMALL_BYTES = 1024 * 1024;

/** The rows of a managed table. A write changes `record`, which the warehouse then commits. */
export class WarehouseRows implements TableContents {
  record: RowsRecord;
  readonly #data: DataFolder;
  readonly #onWrite: () => void;
  #opened: { readonly key: string; readonly table: Table } | undefined;

  constructor(record: RowsRecord, data: DataFolder, onWrite: () => void) {
    this.record = record;
    this.#data = data;
    this.#onWrite = onWrite;
  }

  async load(table: TableDefinition): Promise<Table> {
    const { files } = this.record;
    const [name, schema] = [lastPart(table.name), schemaOfTable(table)];
    if (files.length === 0) return tableOfBatches(name, schema, []);
    const key = JSON.stringify(files);
    if (this.#opened?.key !== key)
      this.#opened = { key, table: await this.#data.open(files, schema) };
    return { ...this.#opened.table, name, schema };
  }

  async write(table: TableDefinition, { rows, replaces }: Write): Promise<void> {
    const schema = schemaOfTable(table);
    const files =
      replaces === 'nothing'
        ? await this.#appended(rows, schema)
        : replaces === 'all'
          ? await this.#data.write(rows, schema)
          : await this.#overwritten(rows, table, new ReplacedPartitions(table, replaces));
    const generation = replaces === 'nothing' ? this.record.generation : crypto.randomUUID();
    this.record = { ...this.record, generation, files };
    this.#onWrite();
  }

  async #appended(rows: Write['rows'], schema: StructType): Promise<FileRecord[]> {
    const data = this.#data;
    const { files } = this.record;
    const largeCount = files.findLastIndex(({ size }) => size > SMALL_BYTES) + 1;
    const keptCount = files.length - largeCount < MOST_SMALL_FILES ? files.length : largeCount;
    async function* merged(): AsyncGenerator<Batch> {
      for (const file of files.slice(keptCount)) yield* data.read(file, schema);
      yield* rows;
    }
    return [...files.slice(0, keptCount), ...(await data.write(merged(), schema))];
  }

  /** Only the files that hold both rows to remove and rows to keep are written again. */
  async #overwritten(
    rows: Write['rows'],
    table: TableDefinition,
    replaced: ReplacedPartitions,
  ): Promise<FileRecord[]> {
    const data = this.#data;
    const schema = schemaOfTable(table);
    async function* noted(): AsyncGenerator<Batch> {
      for await (const batch of rows) {
        replaced.noteWritten(batch);
        yield batch;
      }
    }
    async function* survivors(file: FileRecord): AsyncGenerator<Batch> {
      for await (const batch of data.read(file, schema)) yield replaced.survivors(batch);
    }
    const added = await data.write(noted(), schema);
    const kept: FileRecord[] = [];
    const firstPartitionColumn = table.columns.length - table.partitionedBy.length;
    for (const file of this.record.files) {
      let [total, surviving] = [0, 0];
      for await (const batch of data.read(file, schema, firstPartitionColumn)) {
        total += batch.rowCount;
        surviving += replaced.survivors(batch).rowCount;
      }
      if (surviving === total) kept.push(file);
      else if (surviving > 0) kept.push(...(await data.write(survivors(file), schema)));
    }
    return [...kept, ...added];
  }
}
