import { choice, flag } from './kinds.js';

/** How functions compute and print their values. */
export const FUNCTIONS_SETTINGS = {
  /** Adds the `vector_*` functions of Spark 4.2. */
  'kindling.vectorFunctions': flag(false),
  'spark.sql.binaryOutputStyle': choice('UTF-8', 'BASIC', 'BASE64', 'HEX', 'HEX_DISCRETE'),
  'spark.sql.decimalOperations.allowPrecisionLoss': flag(true),
  'spark.sql.function.concatBinaryAsString': flag(false),
  'spark.sql.function.eltOutputAsString': flag(false),
  'spark.sql.geospatial.enabled': flag(true),
  'spark.sql.mapKeyDedupPolicy': choice('EXCEPTION', 'LAST_WIN'),
  'spark.sql.chunkBase64String.enabled': flag(true),
  'spark.sql.variant.allowDuplicateKeys': flag(false),
  'spark.sql.legacy.allowHashOnMapType': flag(false),
  'spark.sql.legacy.allowNullComparisonResultInArraySort': flag(false),
  'spark.sql.legacy.createEmptyCollectionUsingStringType': flag(false),
  'spark.sql.legacy.followThreeValuedLogicInArrayExists': flag(true),
  'spark.sql.legacy.codingErrorAction': flag(false),
  'spark.sql.legacy.javaCharsets': flag(false),
  'spark.sql.legacy.lpadRpadAlwaysReturnString': flag(false),
  'spark.sql.legacy.negativeIndexInArrayInsert': flag(false),
  'spark.sql.legacy.percentileDiscCalculation': flag(false),
  'spark.sql.legacy.sizeOfNull': flag(true),
  'spark.sql.legacy.statisticalAggregate': flag(false),
  'spark.sql.legacy.truncateForEmptyRegexSplit': flag(false),
};
