import { internalError, SparkError } from '../../errors/spark-error.js';
import { contextOf } from '../../formats/context.js';
import { parquetFormat } from '../../formats/parquet/format.js';
import { nullableStruct } from '../../formats/schema.js';
import { type Settings, withSetting } from '../../settings/settings.js';
import { Files } from '../../storage/files.js';
import { joinPath } from '../../storage/path.js';
import type { Snapshot } from '../../syntax/snapshot.js';
import type { StructType } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { PartFiles } from '../files/part-files.js';
import { fileSnapshot } from '../files/snapshot.js';
import { writing } from '../files/write-failure.js';
import { listSplits, readSplit } from '../scan.js';

export const DATA_FILE = /^\w[\w.-]*\.parquet$/;

export interface FileRecord {
  readonly name: string;
  readonly size: number;
}

/** Whatever the reading session has set, rows read as they were written, or fail. */
const SOURCE = {
  format: 'parquet',
  options: {
    ignorecorruptfiles: 'false',
    ignoremissingfiles: 'false',
    datetimerebasemode: 'CORRECTED',
    int96rebasemode: 'CORRECTED',
  },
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

  async open(records: readonly FileRecord[], columns: StructType): Promise<Snapshot> {
    const files = records.map(({ name, size }) => ({ path: joinPath(this.#path, name), size }));
    const schema = nullableStruct(columns);
    const context = contextOf(SOURCE.options, this.#settings);
    const layout = { schema, fileSchema: schema, files, partitionOrdinals: [] };
    return fileSnapshot(
      this.#path,
      SOURCE,
      layout,
      await parquetFormat.inspect(files, schema, context),
    );
  }

  async *read(
    file: FileRecord,
    schema: StructType,
    ordinals: readonly number[] = [...schema.fields.keys()],
  ): AsyncGenerator<Batch> {
    const snapshot = await this.open([file], schema);
    const scan = { snapshot, ordinals, filters: [], settings: this.#settings };
    for (const split of await listSplits(scan)) yield* readSplit(split, scan);
  }

  /**
   * The file is no part of any table until a commit names it, so it needs no transaction of its
   * own. With no rows there is none.
   */
  async write(batches: AsyncIterable<Batch>, schema: StructType): Promise<FileRecord[]> {
    const writer = await parquetFormat.writer?.(schema, contextOf({}, this.#settings));
    if (!writer) throw internalError('Parquet has no writer.');
    const id = `${Date.now()}-${crypto.randomUUID()}`;
    const parts = new PartFiles(
      { folder: this.#path, id, writer, mostRows: Infinity },
      this.#files,
    );
    try {
      return await writing(this.#path, async () => {
        for await (const batch of batches) await parts.add('', batch);
        await parts.finish();
        return Promise.all(parts.written.map((name) => this.#recordOf(name)));
      });
    } catch (error) {
      await parts.abort();
      await this.remove(parts.written).catch(() => undefined);
      throw error;
    }
  }

  /** The names of the files that were last written before a moment. */
  async olderThan(moment: number): Promise<string[]> {
    return (await this.#files.list(this.#path))
      .filter(({ name, modified }) => DATA_FILE.test(name) && modified > 0 && modified < moment)
      .map(({ name }) => name);
  }

  remove(names: readonly string[]): Promise<void> {
    return this.#files.removeFiles(names.map((name) => joinPath(this.#path, name)));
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
