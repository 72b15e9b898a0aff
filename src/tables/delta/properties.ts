/** The table properties that begin with `delta.`. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import type { Settings } from '../../settings/settings.js';

export type Configuration = ReadonlyMap<string, string | undefined>;

const FLAG = /^(true|false)$/i;
const POSITIVE = /^0*[1-9]\d*$/;
const ANY = /(?:)/;
const DURATION =
  /^\s*(interval\s+)?(\d+\s*(week|day|hour|minute|(milli|micro|nano)?second)s?\s*)+$/i;

/** The values that each takes. */
const PROPERTIES: Readonly<Record<string, RegExp>> = {
  'delta.appendOnly': FLAG,
  'delta.autoOptimize': FLAG,
  'delta.autoOptimize.autoCompact': ANY,
  'delta.autoOptimize.optimizeWrite': FLAG,
  'delta.checkpoint.writeStatsAsJson': FLAG,
  'delta.checkpoint.writeStatsAsStruct': FLAG,
  'delta.checkpointInterval': POSITIVE,
  'delta.checkpointPolicy': /^(classic|v2)$/,
  'delta.checkpointRetentionDuration': DURATION,
  'delta.columnMapping.maxColumnId': /^\d+$/,
  'delta.columnMapping.mode': /^(none|name|id)$/i,
  'delta.dataSkippingNumIndexedCols': /^(-1|\d+)$/,
  'delta.dataSkippingStatsColumns': ANY,
  'delta.deletedFileRetentionDuration': DURATION,
  'delta.enableChangeDataFeed': FLAG,
  'delta.enableDeletionVectors': FLAG,
  'delta.enableExpiredLogCleanup': FLAG,
  'delta.enableInCommitTimestamps': FLAG,
  'delta.enableTypeWidening': FLAG,
  'delta.inCommitTimestampEnablementTimestamp': /^\d+$/,
  'delta.inCommitTimestampEnablementVersion': /^\d+$/,
  'delta.isolationLevel': /^(write)?serializable$/i,
  'delta.logRetentionDuration': DURATION,
  'delta.minReaderVersion': /^[1-3]$/,
  'delta.minWriterVersion': /^[1-7]$/,
  'delta.randomizeFilePrefixes': FLAG,
  'delta.randomPrefixLength': POSITIVE,
  'delta.setTransactionRetentionDuration': DURATION,
  'delta.targetFileSize': ANY,
  'delta.tuneFileSizesForRewrites': FLAG,
};

/** Those that turn on what is not built. Each may be set to `false`. */
const UNBUILT =
  /^delta\.(enable(RowTracking|IcebergCompatV\d|IcebergWriterCompatV\d|VariantShredding)|universalFormat\..*|compatibility\.symlinkFormatManifest\.enabled|(coordinatedCommits|redirect\w*).*)$/i;

export const CONSTRAINT_PREFIX = 'delta.constraints.';
export const FEATURE_PREFIX = 'delta.feature.';
const DEFAULTS_PREFIX = 'spark.databricks.delta.properties.defaults.';

const MILLISECONDS: Readonly<Record<string, number>> = {
  week: 604_800_000,
  day: 86_400_000,
  hour: 3_600_000,
  minute: 60_000,
  second: 1000,
  millisecond: 1,
};

export function isEnabled(configuration: Configuration | undefined, key: string): boolean {
  return configuration?.get(key)?.toLowerCase() === 'true';
}

/** In milliseconds. */
export function durationOf(configuration: Configuration | undefined, key: string, days: number) {
  const text = configuration?.get(key);
  if (text === undefined) return days * MILLISECONDS.day;
  checkValue(key, text, DURATION);
  return [...text.toLowerCase().matchAll(/(\d+)\s*([a-z]+?)s?\b/g)].reduce(
    (sum, [, count, unit]) => sum + Number(count) * (MILLISECONDS[unit] ?? 0),
    0,
  );
}

/** How long a file that has left the table is kept for the readers of earlier versions. */
export function fileRetention(configuration: Configuration | undefined): number {
  return durationOf(configuration, 'delta.deletedFileRetentionDuration', 7);
}

/** Delta's own spelling of a key. */
export function propertyKey(key: string): string {
  return Object.keys(PROPERTIES).find((it) => it.toLowerCase() === key.toLowerCase()) ?? key;
}

/** The properties that a user gave, under Delta's spelling. */
export function checkedProperties(given: Iterable<readonly [string, string]>): [string, string][] {
  return [...given].map(([written, value]) => {
    const key = propertyKey(written);
    if (Object.hasOwn(PROPERTIES, key)) checkValue(key, value, PROPERTIES[key]);
    else if (UNBUILT.test(key)) {
      if (value.toLowerCase() !== 'false') throw notImplemented(`the table property ${key}`);
    } else if (key.toLowerCase().startsWith(CONSTRAINT_PREFIX)) return [key.toLowerCase(), value];
    else if (/^delta\./i.test(key) && !key.toLowerCase().startsWith(FEATURE_PREFIX)) {
      const message = `Delta has no property ${key}.${didYouMean(key, Object.keys(PROPERTIES))}`;
      throw new SparkError('DELTA_UNKNOWN_CONFIGURATION', message);
    }
    return [key, value];
  });
}

/** Those that the session gives every new table. */
export function defaultProperties({ values }: Settings): [string, string][] {
  return [...values]
    .filter(([key]) => key.startsWith(DEFAULTS_PREFIX))
    .map(([key, value]) => [`delta.${key.slice(DEFAULTS_PREFIX.length)}`, value]);
}

export function constraintsOf(configuration: Configuration): [name: string, text: string][] {
  return [...configuration].flatMap(([key, text = '']) =>
    key.toLowerCase().startsWith(CONSTRAINT_PREFIX)
      ? [[key.slice(CONSTRAINT_PREFIX.length), text] as [string, string]]
      : [],
  );
}

function checkValue(key: string, value: string, allowed: RegExp): void {
  if (allowed.test(value)) return;
  throw new SparkError('INVALID_ARGUMENT', `The property ${key} cannot be '${value}'.`);
}
