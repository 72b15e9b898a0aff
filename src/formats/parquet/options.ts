import { type RecordContext, refuseSettings } from '../../functions/records/options.js';
import { REBASE_MODES } from './calendar.js';

/** Refuses the options and settings for reading that are invalid or not built. */
export function checkParquetReading({ options, settings }: RecordContext): void {
  options.choice('datetimeRebaseMode', REBASE_MODES);
  options.choice('int96RebaseMode', REBASE_MODES);
  refuseSettings(settings, {
    'spark.sql.legacy.parquet.nanosAsLong': 'false',
    'spark.sql.parquet.inferTimestampNTZ.enabled': 'true',
    'spark.sql.parquet.int96AsTimestamp': 'true',
    'spark.sql.parquet.int96TimestampConversion': 'false',
  });
}
