/**
 * Which settings an embedded session takes. Each of Spark's is honoured (`definitions.ts`) or
 * ignored (`ignored.ts`), or else takes only its default. As in Spark, an unknown key is kept.
 */
import { notImplemented, SparkError } from '../errors/spark-error.js';
import { ICEBERG_CATALOG } from './catalogs.js';
import { flag, integer, type SettingDefinition } from './definitions/kinds.js';
import { isIgnoredSetting } from './ignored.js';
import { checkRedactionPattern, redactedValue } from './redaction.js';
import { checkValue, isKnownSetting, type Settings } from './settings.js';
import {
  isSparkSetting,
  type NumberKind,
  numberKindOf,
  sparkDefault,
  valueOfRemoved,
} from './spark-settings.js';

/** For each key, the values that Kindling behaves as. With none, the key must stay unset. */
type Accepted = Readonly<Record<string, readonly string[]>>;

const EXTENSIONS = [
  'io.delta.sql.DeltaSparkSessionExtension',
  'org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions',
];

/** Keys that take more than Spark's default, and those outside its list that change something. */
const ACCEPTED: Accepted = {
  'spark.sql.extensions': ['', ...EXTENSIONS, EXTENSIONS.join(), EXTENSIONS.toReversed().join()],
  'spark.sql.catalog.spark_catalog': ['builtin', 'org.apache.spark.sql.delta.catalog.DeltaCatalog'],
  'spark.io.encryption.enabled': ['false'],
  'spark.databricks.delta.dynamicPartitionOverwrite.enabled': ['true'],
  'spark.databricks.delta.allowArbitraryProperties.enabled': ['false'],
  'spark.databricks.delta.replaceWhere.constraintCheck.enabled': ['true'],
  'spark.databricks.delta.write.txnVersion.autoReset.enabled': ['false'],
};

/** Spark hands these to Hadoop, whether or not they begin with `spark.hadoop.`. */
const ACCEPTED_FOR_HADOOP: Accepted = {
  'fs.default.name': ['file:///'],
  'fs.defaultFS': ['file:///'],
  'fs.permissions.umask-mode': ['022'],
  'hadoop.security.credential.provider.path': [],
  'hive.metastore.uris': [''],
  'mapred.output.compress': ['false'],
  'mapreduce.input.linerecordreader.line.maxlength': [],
  'mapreduce.input.pathFilter.class': [],
  'mapreduce.output.fileoutputformat.compress': ['false'],
  'parquet.crypto.factory.class': [],
  'parquet.encryption.column.keys': [],
  'parquet.encryption.footer.key': [],
  'parquet.encryption.uniform.key': [],
  'textinputformat.record.delimiter': [],
};

/** Spark checks these even where the setting has no effect here. */
const NUMBERS: Record<NumberKind, SettingDefinition<unknown>> = {
  int: integer(0),
  long: spelt(/^[+-]?\d+$/, 'a whole number'),
  double: spelt(/^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?[fd]?|NaN|Infinity)$/i, 'a number'),
  bytes: spelt(/^-?\d+[kmgtp]?b?$/i, "a size in bytes, such as '512m'"),
  time: spelt(/^-?\d+(us|ms|s|m|min|h|d)?$/i, "a length of time, such as '30s'"),
};

function spelt(pattern: RegExp, expected: string): SettingDefinition<string> {
  return { default: '', expected, parse: (text) => pattern.exec(text.trim())?.[0] };
}

const CATALOG_PLUGIN = /^spark\.sql\.catalog\.[^.]+$/;

/** Refuses a value that `settings` would hold in vain. */
export function checkSupported(key: string, text: string, settings: Settings): void {
  checkNotRemoved(key, text);
  checkRedactionPattern(key, text);
  if (isKnownSetting(key)) return;
  if (/^(true|false)$/.test(sparkDefault(key) ?? '')) checkValue(key, text, flag(false));
  const kind = numberKindOf(key);
  if (kind) checkValue(key, text, NUMBERS[kind]);
  const accepted = acceptedValues(key);
  if (accepted && !accepted.some((value) => value.toLowerCase() === text.trim().toLowerCase())) {
    throw notImplemented(`the setting ${key}=${redactedValue(key, text, settings)}`);
  }
}

/** Nothing for a key that takes any value. */
function acceptedValues(key: string): readonly string[] | undefined {
  const hadoopKey = key.replace(/^spark\.hadoop\./, '');
  if (Object.hasOwn(ACCEPTED, key)) return ACCEPTED[key];
  if (Object.hasOwn(ACCEPTED_FOR_HADOOP, hadoopKey)) return ACCEPTED_FOR_HADOOP[hadoopKey];
  if (CATALOG_PLUGIN.test(key)) return [ICEBERG_CATALOG];
  if (!isSparkSetting(key) || isIgnoredSetting(key)) return undefined;
  const initial = sparkDefault(key);
  return initial === undefined ? [] : [initial];
}

function checkNotRemoved(key: string, text: string): void {
  const only = valueOfRemoved(key);
  if (only === undefined || only === text) return;
  const message = `Spark has removed ${key}, and takes only '${only}' for it.`;
  throw new SparkError('INVALID_CONF_VALUE.REQUIREMENT', message);
}
