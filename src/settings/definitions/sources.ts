import { choice, flag, text } from './kinds.js';

/** How files are read and written. */
export const SOURCES_SETTINGS = {
  'spark.sql.columnNameOfCorruptRecord': text('_corrupt_record'),
  'spark.sql.sources.default': text('parquet'),
  'spark.sql.sources.partitionOverwriteMode': choice('STATIC', 'DYNAMIC'),
  'spark.sql.warehouse.dir': text(''),
  'spark.sql.parquet.binaryAsString': flag(false),
  'spark.sql.parquet.mergeSchema': flag(false),
};
