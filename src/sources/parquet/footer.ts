import { type FileMetaData, parquetMetadataAsync, parquetSchema, type SchemaTree } from 'hyparquet';
import { SparkError } from '../../errors/spark-error.js';
import type { DataFile } from '../../plan/table.js';
import { reading } from '../read-failure.js';
import type { Files } from '../storage/files.js';

export interface Footer {
  readonly metadata: FileMetaData;
  /** The top-level columns. */
  readonly columns: readonly SchemaTree[];
  readonly properties: ReadonlyMap<string, string | undefined>;
}

/** Keyed by the listing's own object, so a footer lasts as long as the table that saw it. */
const footers = new WeakMap<DataFile, Footer>();

const FIRST_FETCH_BYTES = 64 * 1024;

/** Statistics stay in the file's own units. */
const RAW_STATISTICS = {
  dateFromDays: (days: number) => days,
  timestampFromMilliseconds: (count: bigint) => count,
  timestampFromMicroseconds: (count: bigint) => count,
  timestampFromNanoseconds: (count: bigint) => count,
};

export async function footerOf(file: DataFile, files: Files): Promise<Footer> {
  const footer = footers.get(file) ?? (await readFooter(file, files));
  footers.set(file, footer);
  return footer;
}

async function readFooter(file: DataFile, files: Files): Promise<Footer> {
  const { path, size } = file;
  const slice = async (start: number, end = size): Promise<ArrayBuffer> =>
    (await reading(path, () => files.readRange(file, start, end))).buffer;
  try {
    const metadata = await parquetMetadataAsync(
      { byteLength: size, slice },
      { parsers: RAW_STATISTICS, initialFetchSize: FIRST_FETCH_BYTES, geoparquet: false },
    );
    return {
      metadata,
      columns: parquetSchema(metadata).children,
      properties: new Map(metadata.key_value_metadata?.map(({ key, value }) => [key, value])),
    };
  } catch (cause) {
    if (cause instanceof SparkError) throw cause;
    const reason = size === 0 ? 'is empty' : 'is not Parquet, or is cut short or encrypted';
    const message = `Cannot read ${path}: it ${reason}.`;
    throw new SparkError('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', message, { cause });
  }
}
