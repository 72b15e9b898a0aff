import { notImplemented } from '../../errors/spark-error.js';
import type { Exact } from '../../types/exact.js';
import { valuesOf } from '../../vector/access.js';
import type { Vector } from '../../vector/vector.js';
import type { ReadContext } from '../format.js';
import type { Footer } from './footer.js';
import type { Leaf } from './shape.js';

/** From 1582-10-15 for dates, and from 1900 for timestamps, both calendars agree. */
const FIRST_COMMON_DAY = -141_427;
const FIRST_COMMON_MICROSECOND = -2_208_988_800_000_000;

/**
 * Spark 2, and later versions in LEGACY mode, count old days in the Julian calendar. Converting
 * them is not built, so a column that would need it is refused.
 */
export function inGregorianCalendar(
  vector: Vector,
  leaf: Leaf,
  footer: Footer,
  context: ReadContext,
): Vector {
  const { kind } = leaf.type;
  if ((kind !== 'date' && kind !== 'timestamp') || !isJulian(leaf, footer, context)) return vector;
  const first = kind === 'date' ? FIRST_COMMON_DAY : FIRST_COMMON_MICROSECOND;
  if (valuesOf(vector).some((value) => value !== null && (value as Exact) < first)) {
    throw notImplemented(`converting the old dates in \`${leaf.path[0]}\` from Julian days`);
  }
  return vector;
}

function isJulian(
  { element }: Leaf,
  { properties }: Footer,
  { options, settings }: ReadContext,
): boolean {
  const isInt96 = element.type === 'INT96';
  const version = properties.get('org.apache.spark.version');
  if (version === undefined) {
    const name = isInt96 ? 'int96RebaseMode' : 'datetimeRebaseMode';
    const mode =
      options.text(name) ?? settings.values.get(`spark.sql.parquet.${name}InRead`) ?? 'CORRECTED';
    return mode.toUpperCase() !== 'CORRECTED';
  }
  return isInt96
    ? version < '3.1.0' || properties.has('org.apache.spark.legacyINT96')
    : version < '3.0.0' || properties.has('org.apache.spark.legacyDateTime');
}
