import { choice, flag, integer, positive, text } from './kinds.js';

/** How files are read and written. */
export const SOURCES_SETTINGS = {
  'kindling.allowedPaths': text('*'),
  'kindling.csv.detect': flag(true),
  'kindling.textMorselBytes': positive(16 * 1024 * 1024),
  'spark.sql.files.ignoreCorruptFiles': flag(false),
  'spark.sql.files.ignoreMissingFiles': flag(false),
  'spark.sql.files.maxRecordsPerFile': integer(0),
  'spark.sql.sources.partitionColumnTypeInference.enabled': flag(true),
  'spark.sql.csv.parser.columnPruning.enabled': flag(true),
  'spark.sql.columnNameOfCorruptRecord': text('_corrupt_record'),
  'spark.sql.jsonGenerator.ignoreNullFields': flag(true),
  'spark.sql.sources.default': text('parquet'),
  'spark.sql.sources.partitionOverwriteMode': choice('STATIC', 'DYNAMIC'),
  'spark.sql.warehouse.dir': text(''),
  'spark.sql.orc.mergeSchema': flag(false),
  'spark.sql.parquet.binaryAsString': flag(false),
  'spark.sql.parquet.compression.codec': text('snappy'),
  'spark.sql.parquet.fieldId.read.enabled': flag(false),
  'spark.sql.parquet.mergeSchema': flag(false),
  'spark.sql.parquet.outputTimestampType': choice('TIMESTAMP_MICROS', 'TIMESTAMP_MILLIS', 'INT96'),
};
