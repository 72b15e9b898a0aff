import { notImplemented } from '../../errors/spark-error.js';
import { containsType, type DataType, innerTypes, isNested } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import type { MapValue, Value } from '../../types/value.js';
import { valuesOf } from '../../vector/access.js';
import type { Vector } from '../../vector/vector.js';
import type { ReadContext } from '../format.js';
import type { Footer } from './footer.js';
import type { StoredColumn } from './stored-column.js';

/** From 1582-10-15 for dates, and from 1900 for timestamps, both calendars agree. */
const FIRST_COMMON_DAY = -141_427;
const FIRST_COMMON_MICROSECOND = -2_208_988_800_000_000;

/**
 * Spark 2, and later versions in LEGACY mode, count old days in the Julian calendar. Converting
 * them is not built, so a column that would need it is refused.
 */
export function checkCalendar(
  vector: Vector,
  column: StoredColumn,
  footer: Footer,
  context: ReadContext,
): void {
  const { type, node } = column;
  if (!containsType(type, ({ kind }) => kind === 'date' || kind === 'timestamp')) return;
  if (!isJulian(column, footer, context)) return;
  if (valuesOf(vector).some((value) => holdsOldDay(value, type))) {
    throw notImplemented(`converting the old dates in \`${node.element.name}\` from Julian days`);
  }
}

function isJulian(
  { leaves }: StoredColumn,
  { properties }: Footer,
  { options, settings }: ReadContext,
): boolean {
  const isInt96 = leaves.some(({ leaf }) => leaf.element.type === 'INT96');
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

function holdsOldDay(value: Value, type: DataType): boolean {
  if (value === null) return false;
  if (type.kind === 'date') return (value as number) < FIRST_COMMON_DAY;
  if (type.kind === 'timestamp') return (value as Exact) < FIRST_COMMON_MICROSECOND;
  if (!isNested(type)) return false;
  const inner = innerTypes(type);
  if (type.kind === 'map') {
    const { keys, values } = value as MapValue;
    return [keys, values].some((items, at) => items.some((item) => holdsOldDay(item, inner[at])));
  }
  return (value as Value[]).some((item, at) => holdsOldDay(item, inner[at] ?? inner[0]));
}
