import { notImplemented } from '../../errors/spark-error.js';
import {
  type OptionReader,
  type RecordContext,
  refuseSettings,
} from '../../functions/records/options.js';
import { REBASE_MODES } from './calendar.js';

const ENCRYPTION_OPTIONS = [
  'parquet.crypto.factory.class',
  'parquet.encryption.column.keys',
  'parquet.encryption.footer.key',
  'parquet.encryption.uniform.key',
];

/** The message leaves the value out, which names a key. */
export function refuseEncryption(options: OptionReader): void {
  const name = ENCRYPTION_OPTIONS.find((it) => options.text(it) !== undefined);
  if (name) throw notImplemented(`encrypted Parquet (the option ${name})`);
}

/** Refuses the options and settings for reading that are invalid or not built. */
export function checkParquetReading({ options, settings }: RecordContext): void {
  options.choice('datetimeRebaseMode', REBASE_MODES);
  options.choice('int96RebaseMode', REBASE_MODES);
  refuseEncryption(options);
  refuseSettings(settings, {
    'spark.sql.legacy.parquet.nanosAsLong': 'false',
    'spark.sql.parquet.inferTimestampNTZ.enabled': 'true',
    'spark.sql.parquet.int96AsTimestamp': 'true',
    'spark.sql.parquet.int96TimestampConversion': 'false',
  });
}
