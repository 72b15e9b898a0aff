import type { ReadOptions } from '../dataframe/reader.js';
import type { SparkSession } from '../dataframe/spark-session.js';
import { SparkError } from '../errors/spark-error.js';
import { listFiles } from '../sources/listing.js';
import { backquoted } from '../types/data-type.js';

const PARQUET: ReadOptions = { format: 'parquet' };
const CSV: ReadOptions = { format: 'csv', header: true, inferSchema: true };
const JSON_LINES: ReadOptions = { format: 'json' };

const READS_BY_EXTENSION = new Map<string, ReadOptions>([
  ['parquet', PARQUET],
  ['parq', PARQUET],
  ['csv', CSV],
  ['tsv', { ...CSV, sep: '\t' }],
  ['json', JSON_LINES],
  ['jsonl', JSON_LINES],
  ['ndjson', JSON_LINES],
  ['orc', { format: 'orc' }],
  ['avro', { format: 'avro' }],
]);

/** `--view name=path`. */
export async function registerView(spark: SparkSession, name: string, path: string): Promise<void> {
  const frame = spark.read.load(path, await readOptionsFor(path));
  await frame.createTempView(backquoted(name));
}

/** A folder is read whole, so all of its files must be of one format. */
async function readOptionsFor(path: string): Promise<ReadOptions> {
  const files = await listFiles([path], false);
  const reads = new Set(files.map((file) => READS_BY_EXTENSION.get(extensionOf(file.path))));
  const [read] = reads;
  if (read && reads.size === 1) return read;
  const reason =
    reads.size === 1
      ? 'the extension is not that of a Parquet, CSV or JSON file'
      : `it holds ${reads.size === 0 ? 'no data file' : 'files of several kinds'}`;
  const message =
    `Cannot tell the format of ${path}: ${reason}. ` +
    "Name the format in SQL: CREATE TEMP VIEW name USING csv OPTIONS (path '…').";
  throw new SparkError('INVALID_ARGUMENT', message);
}

function extensionOf(path: string): string {
  return /\.(\w+?)(\.gz)?$/.exec(path.toLowerCase())?.[1] ?? '';
}
