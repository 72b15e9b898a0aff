import { expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';
import { DEFINITIONS } from '../../src/settings/definitions.js';
import { fitsName, IGNORED_NAMES, isIgnoredSetting } from '../../src/settings/ignored.js';
import { isKnownSetting, settingsOf } from '../../src/settings/settings.js';
import SPARK from '../../src/settings/spark-settings.json' with { type: 'json' };
import { conditionOf, failureOf, newSession, valuesOf } from './support.js';

const REDACTED = '*********(redacted)';
const keyOf = (name) => `spark.sql.${name}`;
const NAMES = Object.keys(SPARK.defaults);
const REFUSED = NAMES.filter(
  (name) => !isKnownSetting(keyOf(name)) && !isIgnoredSetting(keyOf(name)),
);

test("the settings that are read are Spark's, with its defaults but for a few", () => {
  const differing = Object.entries(DEFINITIONS).filter(([key, definition]) => {
    const name = key.replace('spark.sql.', '');
    const initial = SPARK.defaults[SPARK.alternatives[name] ?? name];
    if (name === key || initial === null) return false;
    return initial === undefined || definition.parse(initial) !== definition.default;
  });
  expect(differing.map(([key]) => key).sort()).toEqual(
    ['ansi.enabled', 'geospatial.enabled', 'parquet.outputTimestampType'].map(keyOf),
  );
});

test("each name that is ignored is one of Spark's", () => {
  const fitsNone = (pattern) => !NAMES.some((name) => fitsName(name, pattern));
  expect(IGNORED_NAMES.filter(fitsNone)).toEqual([]);
});

test('an alternative name is treated as the setting that it stands for', () => {
  for (const [other, name] of Object.entries(SPARK.alternatives)) {
    expect(isIgnoredSetting(keyOf(other))).toBe(isIgnoredSetting(keyOf(name)));
    if (!isIgnoredSetting(keyOf(name))) {
      expect(DEFINITIONS[keyOf(name)].fallbackKey).toBe(keyOf(other));
    }
  }
});

test("a builder takes all of Spark's defaults at once", async () => {
  const defaults = Object.entries(SPARK.defaults).filter(([, text]) => text !== null);
  const spark = newSession(Object.fromEntries(defaults.map(([name, text]) => [keyOf(name), text])));
  expect(await valuesOf(spark.sql('SELECT 1'))).toEqual([1]);
});

test('every other value of a setting that is neither read nor ignored is refused', async () => {
  for (const name of REFUSED) {
    const key = keyOf(name);
    const text = { true: 'false', false: 'true' }[SPARK.defaults[name]] ?? 'other';
    expect(await conditionOf(() => newSession({ [key]: text })), key).toBe('NOT_IMPLEMENTED');
  }
});

test.each([
  ['spark.sql.legacy.charVarcharAsString', 'true'],
  ['spark.sql.runSQLOnFiles', 'false'],
  ['spark.sql.legacy.csv.enableDateTimeParsingFallback', 'true'],
  ['spark.sql.catalog.lake', 'com.example.Catalog'],
  ['spark.io.encryption.enabled', 'true'],
  ['spark.hadoop.fs.defaultFS', 'hdfs://cluster'],
  ['parquet.encryption.footer.key', 'k1'],
  ['spark.databricks.delta.write.txnVersion.autoReset.enabled', 'true'],
])('the builder, conf and SET refuse %s=%s', async (key, text) => {
  const spark = newSession();
  expect(await conditionOf(() => newSession({ [key]: text }))).toBe('NOT_IMPLEMENTED');
  expect(await conditionOf(() => spark.conf.set(key, text))).toBe('NOT_IMPLEMENTED');
  expect(await conditionOf(spark.sql(`SET ${key}=${text}`))).toBe('NOT_IMPLEMENTED');
  expect(await conditionOf(spark.sql(`SET hivevar:${key}=${text}`))).toBe('NOT_IMPLEMENTED');
  expect(spark.conf.getAll()).not.toHaveProperty([key]);
});

test('the settings of a typical job are taken', async () => {
  const spark = newSession({
    'spark.executor.memory': '8g',
    'spark.serializer': 'org.apache.spark.serializer.KryoSerializer',
    'spark.sql.adaptive.coalescePartitions.enabled': false,
    'spark.sql.autoBroadcastJoinThreshold': -1,
    'spark.sql.execution.arrow.pyspark.enabled': 'True',
    'spark.sql.files.maxPartitionBytes': '256m',
    'spark.sql.crossJoin.enabled': true,
    'spark.sql.hive.convertMetastoreParquet': false,
    'spark.sql.parquet.datetimeRebaseModeInWrite': 'LEGACY',
    'spark.sql.extensions': 'io.delta.sql.DeltaSparkSessionExtension',
    'spark.sql.catalog.spark_catalog': 'org.apache.spark.sql.delta.catalog.DeltaCatalog',
    'spark.databricks.delta.optimizeWrite.enabled': true,
    'spark.hadoop.mapreduce.fileoutputcommitter.algorithm.version': 2,
  });
  expect(await spark.range(3).count()).toBe(3);
  expect(spark.conf.get('spark.sql.adaptive.enabled')).toBe('true');
});

test.each([
  ['spark.executor.memory', '1g', 'CANNOT_MODIFY_CONFIG'],
  ['spark.sql.autoBroadcastJoinThreshold', '1.5g', 'INVALID_CONF_VALUE.TYPE_MISMATCH'],
  ['spark.sql.broadcastTimeout', 'long', 'INVALID_CONF_VALUE.TYPE_MISMATCH'],
  ['spark.sql.codegen.maxFields', '1e3', 'INVALID_CONF_VALUE.TYPE_MISMATCH'],
])('a running session refuses %s=%s, as Spark does', async (key, text, condition) => {
  expect(await conditionOf(() => newSession().conf.set(key, text))).toBe(condition);
});

test('a builder may repeat static settings for the shared session', async () => {
  const build = () =>
    SparkSession.builder()
      .config('spark.sql.extensions', 'io.delta.sql.DeltaSparkSessionExtension')
      .getOrCreate();
  const spark = build();
  expect(build()).toBe(spark);
  await spark.stop();
});

test.each([
  'SHOW TBLPROPERTIES t',
  "SHOW TBLPROPERTIES t ('pin')",
  'SHOW CREATE TABLE t',
  "SHOW TABLE EXTENDED LIKE 't'",
  'DESCRIBE EXTENDED t',
  'DESCRIBE EXTENDED t AS JSON',
  'DESCRIBE DATABASE EXTENDED d',
])("%s hides what the session's patterns match, in a key or a value", async (sql) => {
  const spark = newSession({ 'spark.sql.redaction.options.regex': 'pin' });
  const secrets = "('pin' = 'hush', 'note' = 'the token is hush')";
  await spark.sql(`CREATE TABLE t (a INT) USING csv OPTIONS ${secrets} TBLPROPERTIES ${secrets}`);
  await spark.sql(`CREATE DATABASE d WITH DBPROPERTIES ${secrets}`);
  const shown = (await valuesOf(spark.sql(sql))).join();
  expect(shown).toContain(REDACTED);
  expect(shown).not.toContain('hush');
});

test('the settings that a stored view holds are never refused', () => {
  const stored = [
    ['spark.sql.legacy.charVarcharAsString', 'true'],
    ['spark.sql.legacy.allowCastNumericToTimestamp', 'true'],
  ] as const;
  expect([...settingsOf(stored).values]).toEqual(stored);
});

test("the builder's pattern of secrets holds, and no statement lifts it", async () => {
  const spark = newSession({
    'spark.redaction.regex': '^pin$',
    pin: '1234',
    table: 'tokens',
    'spark.hadoop.fs.s3a.encryption.key': 'hush',
  });
  const sql = "SELECT '${pin}', '${table}', '${spark.hadoop.fs.s3a.encryption.key}'";
  expect(await valuesOf(spark.sql(sql))).toEqual([REDACTED, 'tokens', REDACTED]);
  expect((await valuesOf(spark.sql('SET'))).join()).not.toMatch(/1234|hush/);
  for (const statement of ['SET spark.redaction.regex=x', 'RESET spark.redaction.regex']) {
    expect(await conditionOf(spark.sql(statement))).toBe('CANNOT_MODIFY_STATIC_CONFIG');
  }
});

test('a confined session cannot change what is redacted', async () => {
  const spark = newSession({ 'kindling.allowedPaths': 'tests' });
  const statement = spark.sql('SET spark.sql.redaction.options.regex=x');
  expect(await conditionOf(statement)).toBe('CANNOT_MODIFY_STATIC_CONFIG');
});

test.each(['a++', '[a-z&&[^b]]', String.raw`\Qpin\E`, String.raw`\p{Alpha}`])(
  'the pattern %s, which JavaScript would misread, is refused',
  async (pattern) => {
    const build = () => newSession({ 'spark.redaction.regex': pattern });
    expect(await conditionOf(build)).toBe('NOT_IMPLEMENTED');
  },
);

test.each([
  ['spark.hadoop.hadoop.security.credential.provider.path', 'hush'],
  ['spark.hadoop.hive.metastore.uris', 'thrift://me:hush@host'],
  ['spark.sql.ansi.enabled', 'password=hush'],
])('the error about %s shows no secret', async (key, text) => {
  expect((await failureOf(() => newSession({ [key]: text }))).message).not.toContain('hush');
});
