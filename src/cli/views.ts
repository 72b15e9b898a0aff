import type { DataFrame } from '../dataframe/data-frame.js';
import type { SparkSession } from '../dataframe/spark-session.js';
import { SparkError } from '../errors/spark-error.js';
import { shownPath } from '../errors/secrets.js';
import { warn } from '../platform/index.js';
import { contextOf } from '../formats/context.js';
import { listRoots } from '../tables/folder/listing.js';
import { startsWithData } from '../formats/csv/header.js';
import { type FileOptions, optionsForName, whyUnreadable } from '../formats/extensions.js';
import { joinPath, nameOf } from '../storage/path.js';
import { backquoted } from '../types/data-type.js';
import type { GivenOptions } from './additions/index.js';
import { extensionOfContents, isPipe, pipedData } from './piped-input.js';
import { settingsIn } from './state.js';

const SAMPLE_ROWS = 20;

/** `--view name=path`. */
export async function registerView(
  spark: SparkSession,
  name: string,
  path: string,
  given: GivenOptions = {},
): Promise<void> {
  await (await openData(spark, path, given)).createTempView(backquoted(name));
}

/** A file, a folder, a glob or the piped data. The given options win over those that its name implies. */
export async function openData(
  spark: SparkSession,
  path: string,
  given: GivenOptions,
): Promise<DataFrame> {
  const piped = isPipe(path) ? await pipedData() : undefined;
  const implied =
    given.format !== undefined
      ? optionsForFormat(given.format, spark)
      : piped
        ? optionsForName(`stdin.${extensionOfContents(piped)}`)
        : await (spark.isRemote ? remoteOptionsFor : localOptionsFor)(spark, path);
  // `delimiter` is another name for `sep`, and must replace the one that `.tsv` implies.
  const separator = given.delimiter === undefined ? {} : { sep: given.delimiter };
  return spark.read.load(piped ? new File([piped], 'stdin') : path, {
    ...implied,
    ...separator,
    ...given,
  });
}

function optionsForFormat(format: string, { isRemote }: SparkSession): FileOptions {
  return format.toLowerCase() === 'csv' && !isRemote ? { autoDetect: true } : {};
}

/** Looks at the files, which only a local session can. */
async function localOptionsFor(spark: SparkSession, path: string): Promise<FileOptions> {
  const context = contextOf({}, settingsIn(spark));
  const log = joinPath(context.files.resolve(path), '_delta_log');
  if (!path.startsWith('http') && (await context.files.status(log))) return { format: 'delta' };
  const files = (await listRoots([path], context)).flatMap((root) => root.files);
  return readOptionsOf(
    files.map((file) => file.path),
    path,
  );
}

/** Spark has no `autoDetect`, so it is told whether there is a header. */
async function remoteOptionsFor(spark: SparkSession, path: string): Promise<FileOptions> {
  const { autoDetect, ...options } = readOptionsOf([path], path);
  if (!autoDetect) return options;
  const sample = spark.read.csv(path, { ...options, mode: 'DROPMALFORMED' }).limit(SAMPLE_ROWS);
  const isData = startsWithData((await sample.collectArrays()) as (string | null)[][]) ?? false;
  if (isData) {
    warn(
      `The first line of ${shownPath(path)} looks like data, so its columns are named _c0, _c1 and so on.`,
    );
  }
  return { ...options, header: !isData, inferSchema: true };
}

/** A folder is read whole, so all of its files must be of one format. */
function readOptionsOf(files: readonly string[], path: string): FileOptions {
  const names = files.map(nameOf);
  const reads = new Set(names.map(optionsForName));
  const [read] = reads;
  if (read && reads.size === 1) return read;
  const reason =
    reads.size === 1
      ? whyUnreadable(names[0])
      : `it holds ${reads.size === 0 ? 'no data file' : 'files of several kinds'}`;
  const message =
    `Cannot tell the format of ${shownPath(path)}: ${reason}. ` +
    "To name a format, use --option format=csv, or SQL: CREATE TEMP VIEW name USING csv OPTIONS (path '…').";
  throw new SparkError('INVALID_ARGUMENT', message);
}
