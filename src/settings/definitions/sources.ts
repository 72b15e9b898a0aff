import { choice, flag, integer, positive, text } from './kinds.js';

const REBASE_MODE = choice('CORRECTED', 'LEGACY', 'EXCEPTION');

/** How files are read and written. */
export const SOURCES_SETTINGS = {
  'kindling.allowedPaths': text('*'),
  'kindling.csv.detect': flag(true),
  'kindling.textMorselBytes': positive(4 * 1024 * 1024),
  'spark.databricks.delta.commitInfo.userMetadata': text(''),
  'spark.databricks.delta.retentionDurationCheck.enabled': flag(true),
  'spark.databricks.delta.schema.autoMerge.enabled': flag(false),
  'spark.sql.files.ignoreCorruptFiles': flag(false),
  'spark.sql.files.ignoreMissingFiles': flag(false),
  'spark.sql.files.maxRecordsPerFile': integer(0),
  'spark.sql.sources.partitionColumnTypeInference.enabled': flag(true),
  'spark.sql.csv.parser.columnPruning.enabled': flag(true),
  'spark.sql.columnNameOfCorruptRecord': text('_corrupt_record'),
  'spark.sql.jsonGenerator.ignoreNullFields': flag(true),
  'spark.sql.sources.default': { ...text('parquet'), databricksDefault: 'delta' },
  'spark.sql.sources.partitionOverwriteMode': choice('STATIC', 'DYNAMIC'),
  'spark.sql.warehouse.dir': text(''),
  'spark.sql.sources.binaryFile.maxLength': integer(2 ** 31 - 1),
  'spark.sql.avro.compression.codec': text('snappy'),
  'spark.sql.avro.datetimeRebaseModeInRead': REBASE_MODE,
  'spark.sql.orc.mergeSchema': flag(false),
  'spark.sql.parquet.binaryAsString': flag(false),
  'spark.sql.parquet.compression.codec': text('snappy'),
  'spark.sql.parquet.fieldId.read.enabled': flag(false),
  'spark.sql.parquet.mergeSchema': flag(false),
  'spark.sql.parquet.outputTimestampType': choice('TIMESTAMP_MICROS', 'TIMESTAMP_MILLIS', 'INT96'),
  'spark.sql.parquet.int96RebaseModeInRead': REBASE_MODE,
  'spark.sql.parquet.datetimeRebaseModeInRead': {
    ...REBASE_MODE,
    fallbackKey: 'spark.sql.legacy.parquet.datetimeRebaseModeInRead',
  },
  'spark.sql.legacy.parquet.datetimeRebaseModeInRead': REBASE_MODE,

  // Jobs set these whatever they read, so it is their format that refuses a value it lacks.
  'spark.sql.avro.datetimeRebaseModeInWrite': REBASE_MODE,
  'spark.sql.legacy.avro.allowIncompatibleSchema': flag(false),
  'spark.sql.json.enableExactStringParsing': flag(true),
  'spark.sql.json.enablePartialResults': flag(true),
  'spark.sql.legacy.json.allowEmptyString.enabled': flag(false),
  'spark.sql.orc.impl': choice('native', 'hive'),
  'spark.sql.legacy.parquet.nanosAsLong': flag(false),
  'spark.sql.parquet.inferTimestampNTZ.enabled': flag(true),
  'spark.sql.parquet.int96AsTimestamp': flag(true),
  'spark.sql.parquet.int96TimestampConversion': flag(false),
  'spark.sql.parquet.datetimeRebaseModeInWrite': REBASE_MODE,
  'spark.sql.parquet.int96RebaseModeInWrite': REBASE_MODE,
  'spark.sql.parquet.writeLegacyFormat': flag(false),
};
