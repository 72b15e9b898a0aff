/** Spark 2, and later versions in LEGACY mode, wrote old dates and times in the Julian calendar. */
import { SparkError } from '../../errors/spark-error.js';
import { setting } from '../../settings/settings.js';
import type { Exact } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import { valuesOf } from '../../vector/access.js';
import { vectorOf } from '../../vector/build.js';
import type { Vector } from '../../vector/vector.js';
import type { ReadContext } from '../format.js';
import * as julian from '../julian.js';
import type { Footer } from './footer.js';
import type { Leaf } from './shape.js';
import { SPARK_VERSION_KEY } from './spark-schema.js';

export const REBASE_MODES = ['CORRECTED', 'LEGACY', 'EXCEPTION'] as const;

/** `CORRECTED` means that the leaf's values are right as they are stored. */
export function rebaseModeOf(
  { element, type }: Leaf,
  { properties }: Footer,
  { options, settings }: ReadContext,
): string {
  if (type.kind !== 'date' && type.kind !== 'timestamp') return 'CORRECTED';
  const isInt96 = element.type === 'INT96';
  const version = properties.get(SPARK_VERSION_KEY);
  if (version === undefined) {
    const name = isInt96 ? 'int96RebaseMode' : 'datetimeRebaseMode';
    return (
      options.choice(name, REBASE_MODES) ?? setting(settings, `spark.sql.parquet.${name}InRead`)
    );
  }
  const isJulian = isInt96
    ? version < '3.1.0' || properties.has('org.apache.spark.legacyINT96')
    : version < '3.0.0' || properties.has('org.apache.spark.legacyDateTime');
  return isJulian ? 'LEGACY' : 'CORRECTED';
}

export function inGregorianCalendar(
  vector: Vector,
  leaf: Leaf,
  footer: Footer,
  context: ReadContext,
): Vector {
  const mode = rebaseModeOf(leaf, footer, context);
  if (mode === 'CORRECTED') return vector;
  const isDate = leaf.type.kind === 'date';
  const firstCommon = isDate ? julian.FIRST_GREGORIAN_DAY : julian.START_OF_1900;
  const values = valuesOf(vector) as (Exact | null)[];
  if (values.every((value) => value === null || value >= firstCommon)) return vector;
  if (mode !== 'LEGACY') throw unknownCalendar(leaf);

  const writerZone = footer.properties.get('org.apache.spark.timeZone');
  const zone = writerZone === undefined ? julian.processZone() : zoneOf(writerZone);
  const convert = (value: Exact): Exact =>
    isDate ? julian.gregorianDay(Number(value)) : julian.gregorianInstant(value, zone);
  const converted = values.map((value) => (value === null ? null : convert(value)));
  return vectorOf(leaf.type, converted);
}

function unknownCalendar({ path, element }: Leaf): SparkError {
  const option = element.type === 'INT96' ? 'int96RebaseMode' : 'datetimeRebaseMode';
  return new SparkError(
    'INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME',
    `\`${path[0]}\` has old dates or times, and the file does not name its calendar. Set the ` +
      `option ${option} to LEGACY if Hive or Spark 2 wrote it, and otherwise to CORRECTED.`,
  );
}
