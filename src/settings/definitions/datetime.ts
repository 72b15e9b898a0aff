import { choice, flag, text, unbuilt } from './kinds.js';

/** Dates, times, intervals, and the rules of casts and of decimals. */
export const DATETIME_SETTINGS = {
  /** Unset, it is the zone of the machine. */
  'spark.sql.session.timeZone': text(''),
  'spark.sql.timeType.enabled': flag(false),
  'spark.sql.timestampType': choice('TIMESTAMP_LTZ', 'TIMESTAMP_NTZ'),
  'spark.sql.legacy.interval.enabled': flag(false),
  'spark.sql.legacy.timeParserPolicy': choice('CORRECTED', 'LEGACY', 'EXCEPTION'),
  'spark.sql.legacy.fromDayTimeString.enabled': unbuilt(flag(false)),
  'spark.sql.legacy.typeCoercion.datetimeToString.enabled': unbuilt(flag(false)),
  'spark.sql.legacy.castComplexTypesToString.enabled': unbuilt(flag(false)),
  'spark.sql.legacy.allowNegativeScaleOfDecimal': unbuilt(flag(false)),
  'spark.sql.legacy.exponentLiteralAsDecimal.enabled': unbuilt(flag(false)),
  'spark.sql.legacy.literal.pickMinimumPrecision': unbuilt(flag(true)),
  'spark.sql.legacy.decimal.retainFractionDigitsOnTruncate': unbuilt(flag(false)),
};
