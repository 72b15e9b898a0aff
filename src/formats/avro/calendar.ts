/** Spark 2, and later versions in LEGACY mode, wrote old dates and times in the Julian calendar. */
import { SparkError } from '../../errors/spark-error.js';
import type { ReadingRules } from '../../functions/avro/reading.js';
import type { RecordContext } from '../../functions/records/options.js';
import { setting } from '../../settings/settings.js';
import { zoneOf } from '../../types/time-zone.js';
import * as julian from '../julian.js';

export const VERSION_KEY = 'org.apache.spark.version';

export function rebaserOf(
  metadata: ReadonlyMap<string, string>,
  { options, settings }: RecordContext,
): ReadingRules['rebase'] {
  const version = metadata.get(VERSION_KEY);
  const isJulian = (version ?? '3') < '3' || metadata.has('org.apache.spark.legacyDateTime');
  const asked =
    options.choice('datetimeRebaseMode', ['CORRECTED', 'LEGACY', 'EXCEPTION']) ??
    setting(settings, 'spark.sql.avro.datetimeRebaseModeInRead');
  const mode = version === undefined ? asked : isJulian ? 'LEGACY' : 'CORRECTED';
  if (mode === 'CORRECTED') return undefined;
  const writerZone = metadata.get('org.apache.spark.timeZone');
  const zone = writerZone === undefined ? julian.processZone() : zoneOf(writerZone);
  return (value, kind) => {
    const isDate = kind === 'date';
    if (value >= (isDate ? julian.FIRST_GREGORIAN_DAY : julian.START_OF_1900)) return value;
    if (mode === 'LEGACY')
      return isDate ? julian.gregorianDay(Number(value)) : julian.gregorianInstant(value, zone);
    throw new SparkError(
      'INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME',
      'It has old dates or times, and does not name its calendar. Set the option ' +
        'datetimeRebaseMode to LEGACY if Hive or Spark 2 wrote it, and otherwise to CORRECTED.',
    );
  };
}
