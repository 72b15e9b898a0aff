import { internalError, SparkError } from '../../errors/spark-error.js';
import type { Table } from '../../syntax/table.js';
import { type Settings, withSetting } from '../../settings/settings.js';
import { contextOf } from '../../formats/context.js';
import { loadFormat } from '../../tables/sources.js';
import { openTable } from '../../tables/open.js';
import { listMorsels, readMorsel } from '../../tables/scan.js';
import { Files } from '../../storage/files.js';
import { joinPath } from '../../storage/path.js';
import { PartFiles } from '../../tables/folder/part-files.js';
import type { StructType } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import type { Write } from '../contents.js';
import { warehouseFailure } from './failures.js';
import { DATA_FILE, type FileRecord } from './records.js';

/** Whatever the reading session has set, rows read as they were written, or fail. */
const READ_OPTIONS = {
  ignorecorruptfiles: 'false',
  ignoremissingfiles: 'false',
  datetimerebasemode: 'CORRECTED',
  int96rebasemode: 'CORRECTED',
};

/** The Parquet files of all managed tables. None changes once it is written. */
export class DataFolder {
  readonly #path: string;
  readonly #settings: Settings;
  readonly #files: Files;

  constructor(path: string, settings: Settings) {
    this.#path = path;
    this.#settings = withSetting(settings, 'spark.sql.caseSensitive', 'true');
    this.#files = new Files(settings);
  }

  open(files: readonly FileRecord[], schema: StructType): Promise<Table> {
    const paths = files.map(({ name }) => joinPath(this.#path, name));
    const read = { kind: 'read', format: 'parquet', paths, options: READ_OPTIONS, schema } as const;
    return openTable(read, this.#settings);
  }

  /** The columns from position `from` on. */
  async *read(file: FileRecord, schema: StructType, from = 0): AsyncGenerator<Batch> {
    const table = await this.open([file], schema);
    const ordinals = [...schema.fields.keys()].slice(from);
    for (const morsel of await listMorsels(table, this.#settings)) {
      yield* readMorsel(table, morsel, ordinals, this.#settings);
    }
  }

  /**
   * The file is no part of any table until a commit names it, so it needs no transaction of its
   * own. With no rows there is none.
   */
  async write(rows: Write['rows'], schema: StructType): Promise<FileRecord[]> {
    const format = await loadFormat('parquet');
    if (format.kind === 'external' || !format.writer) throw internalError('Parquet has no writer.');
    const writer = await format.writer(schema, contextOf({}, this.#settings));
    const id = `${Date.now()}-${crypto.randomUUID()}`;
    const parts = new PartFiles(
      { folder: this.#path, id, writer, mostRows: Infinity },
      this.#files,
    );
    try {
      for await (const batch of rows) await parts.add('', batch);
      await parts.finish();
    } catch (error) {
      await parts.abort();
      await Promise.allSettled(parts.written.map((name) => this.remove(name)));
      throw warehouseFailure(error, this.#path);
    }
    return Promise.all(parts.written.map((name) => this.#recordOf(name)));
  }

  /** The names of the files that were last written before a moment. */
  async olderThan(moment: number): Promise<string[]> {
    return (await this.#files.list(this.#path))
      .filter(({ name, modified }) => DATA_FILE.test(name) && modified > 0 && modified < moment)
      .map(({ name }) => name);
  }

  remove(name: string): Promise<void> {
    return this.#files.remove(joinPath(this.#path, name));
  }

  async #recordOf(name: string): Promise<FileRecord> {
    const status = await this.#files.status(joinPath(this.#path, name));
    if (status) return { name, size: status.size };
    throw new SparkError(
      'TASK_WRITE_FAILED',
      `Another program removed ${name} from the warehouse.`,
    );
  }
}
