import type { ReadOptions } from '../dataframe/reader.js';
import type { SparkSession } from '../dataframe/spark-session.js';
import { SparkError } from '../errors/spark-error.js';
import { shownPath } from '../errors/secrets.js';
import { warn } from '../platform/index.js';
import { settingsOf } from '../settings/settings.js';
import { contextOf } from '../formats/context.js';
import { listRoots } from '../tables/folder/listing.js';
import { withoutCompression } from '../formats/text/compression.js';
import { joinPath, nameOf } from '../storage/path.js';
import { backquoted } from '../types/data-type.js';

const PARQUET: ReadOptions = { format: 'parquet' };
const CSV: ReadOptions = { format: 'csv' };
const JSON_LINES: ReadOptions = { format: 'json' };
const ARROW: ReadOptions = { format: 'arrow' };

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
  ['arrow', ARROW],
  ['feather', ARROW],
]);

const SAMPLE_ROWS = 20;
const NUMBER_OR_DATE = /^[+-]?\d[\d.,:/ T-]*$/;
const YEAR = /^(19|20)\d\d$/;

/** `--view name=path`. */
export async function registerView(spark: SparkSession, name: string, path: string): Promise<void> {
  let options = spark.isRemote ? readOptionsOf([path], path) : await readOptionsFor(spark, path);
  if (options.format === 'csv') {
    const header = await hasHeader(spark, path, options);
    options = { ...options, header, inferSchema: true, inferSpellings: true };
  }
  await spark.read.load(path, options).createTempView(backquoted(name));
}

/** Looks at the files, which only a local session can. */
async function readOptionsFor(spark: SparkSession, path: string): Promise<ReadOptions> {
  const context = contextOf({}, settingsOf(Object.entries(spark.conf.getAll())));
  const log = joinPath(context.files.resolve(path), '_delta_log');
  if (!path.startsWith('http') && (await context.files.status(log))) return { format: 'delta' };
  const files = (await listRoots([path], context)).flatMap((root) => root.files);
  return readOptionsOf(
    files.map((file) => file.path),
    path,
  );
}

/** A folder is read whole, so all of its files must be of one format. */
function readOptionsOf(files: readonly string[], path: string): ReadOptions {
  const reads = new Set(files.map((file) => READS_BY_EXTENSION.get(extensionOf(file))));
  const [read] = reads;
  if (read && reads.size === 1) return read;
  const reason =
    reads.size === 1
      ? 'the extension is not that of a format that Kindling reads'
      : `it holds ${reads.size === 0 ? 'no data file' : 'files of several kinds'}`;
  const message =
    `Cannot tell the format of ${shownPath(path)}: ${reason}. ` +
    "Name the format in SQL: CREATE TEMP VIEW name USING csv OPTIONS (path '…').";
  throw new SparkError('INVALID_ARGUMENT', message);
}

function extensionOf(path: string): string {
  return /\.(\w+)$/.exec(withoutCompression(nameOf(path).toLowerCase()))?.[1] ?? '';
}

/** The first row is data if it has numbers or dates just where the rows under it do. */
async function hasHeader(
  spark: SparkSession,
  path: string,
  options: ReadOptions,
): Promise<boolean> {
  const sample = spark.read
    .csv(path, { ...options, header: false, mode: 'DROPMALFORMED' })
    .limit(SAMPLE_ROWS);
  const [first = [], ...rest] = await sample.collectStrings();
  const isNumeric = (cell: string) => NUMBER_OR_DATE.test(cell);
  const numeric = first.filter(
    (cell, at) => cell !== 'NULL' && rest.some((row) => isNumeric(row[at])),
  );
  const namesYears = numeric.length > 1 && numeric.every((cell) => YEAR.test(cell));
  if (numeric.length === 0 || !numeric.every(isNumeric) || namesYears) return true;
  warn(
    `The first line of ${shownPath(path)} looks like data, so its columns are named _c0, _c1 and so on.`,
  );
  return false;
}
