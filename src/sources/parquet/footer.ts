import { type FileMetaData, parquetMetadataAsync, parquetSchema, type SchemaTree } from 'hyparquet';
import { SparkError } from '../../errors/spark-error.js';
import type { DataFile } from '../../plan/table.js';
import { fileSystem } from '../../platform/index.js';
import { reading } from '../read-failure.js';

export interface Footer {
  readonly metadata: FileMetaData;
  /** The top-level columns. */
  readonly columns: readonly SchemaTree[];
  readonly properties: ReadonlyMap<string, string | undefined>;
  /** The file's time of modification when the footer was read. */
  readonly modified: number | undefined;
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

export async function footerOf(file: DataFile): Promise<Footer> {
  const footer = footers.get(file) ?? (await readFooter(file));
  footers.set(file, footer);
  return footer;
}

/** Reading a rewritten file by its old footer would give garbage. */
export async function checkUnchanged(
  { path, size }: DataFile,
  { modified }: Footer,
): Promise<void> {
  const status = await fileSystem.status(path);
  if (status?.size === size && status.modified === modified) return;
  throw new SparkError(
    'FAILED_READ_FILE.FILE_NOT_EXIST',
    `${path} has been ${status ? 'changed' : 'removed'} since it was opened. Read it again.`,
  );
}

async function readFooter({ path, size }: DataFile): Promise<Footer> {
  const slice = async (start: number, end = size): Promise<ArrayBuffer> =>
    (await reading(path, () => fileSystem.readRange(path, start, end))).buffer;
  const status = await reading(path, () => fileSystem.status(path));
  try {
    const metadata = await parquetMetadataAsync(
      { byteLength: size, slice },
      { parsers: RAW_STATISTICS, initialFetchSize: FIRST_FETCH_BYTES, geoparquet: false },
    );
    return {
      metadata,
      modified: status?.modified,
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
