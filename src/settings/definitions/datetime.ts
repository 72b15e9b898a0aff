import { choice, flag, text } from './kinds.js';

/** Dates, times and intervals. */
export const DATETIME_SETTINGS = {
  /** Unset, it is the zone of the machine. */
  'spark.sql.session.timeZone': text(''),
  'spark.sql.timeType.enabled': flag(false),
  'spark.sql.timestampType': choice('TIMESTAMP_LTZ', 'TIMESTAMP_NTZ'),
  'spark.sql.legacy.interval.enabled': flag(false),
  'spark.sql.legacy.timeParserPolicy': choice('CORRECTED', 'LEGACY', 'EXCEPTION'),
};
