/** Ruling out row groups by their statistics, which are trusted only where every writer is right. */
import type { SchemaElement, Statistics } from 'hyparquet';
import type { ScanFilter } from '../../logical/scan-filter.js';
import type { Settings } from '../../settings/settings.js';
import { comparatorFor } from '../../types/compare.js';
import { BINARY, type DataType, isFloating } from '../../types/data-type.js';
import { type Exact, floorDivideExact, multiplyExact, toExact } from '../../types/exact.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { meetsFilter } from '../meets-filter.js';
import { widening } from '../widening.js';
import { annotationOf } from './leaf-type.js';
import type { Leaf } from './shape.js';

/** The footer parser gives a decimal as a double. Below this, rounding gets its digits back. */
const EXACT_DECIMAL_LIMIT = 2 ** 50;

const ORDERED_AS_BYTES = ['STRING', 'ENUM', 'JSON', 'BSON'];

export interface ChunkFacts {
  readonly leaf: Leaf;
  readonly rowCount: number;
  readonly statistics: Statistics;
  /** Whether the file says that the newer pair of bounds is in the order of the column's type. */
  readonly hasTypeOrder: boolean;
}

/** Whether a top-level column, read as `type`, may have a row that the filter wants. */
export function chunkMayMeet(
  chunk: ChunkFacts,
  type: DataType,
  filter: ScanFilter,
  settings: Settings,
): boolean {
  const convert = widening(chunk.leaf.type, type, settings);
  // Reading reports the mismatch.
  if (!convert) return true;
  const nullCount = chunk.statistics.null_count;
  if (filter.test === 'isNull') return nullCount !== 0n;
  if (Number(nullCount) === chunk.rowCount) return false;
  const bounds = boundsOf(chunk);
  if (!bounds) return true;
  // A bound that was cut short may end inside a character, so strings compare as bytes.
  if (bounds[0] instanceof Uint8Array) {
    const values = filter.values.map((text) =>
      typeof text === 'string' ? encodeUtf8(text) : text,
    );
    return overlaps(bounds, BINARY, { ...filter, values });
  }
  // Bounds leave out NaN, which Spark puts above every other value.
  if (isFloating(chunk.leaf.type) && meetsFilter(NaN, type, filter)) return true;
  return overlaps(bounds.map(convert), type, filter);
}

/** A chunk's least and greatest value, where they are integers that no writer has a reason to round. */
export function exactBoundsOf(chunk: ChunkFacts): Value[] | undefined {
  const { leaf, statistics } = chunk;
  const isInteger = leaf.element.type === 'INT32' || leaf.element.type === 'INT64';
  if (
    !isInteger ||
    statistics.is_min_value_exact === false ||
    statistics.is_max_value_exact === false
  )
    return undefined;
  return Number(statistics.null_count) === chunk.rowCount ? [null, null] : boundsOf(chunk);
}

function overlaps(
  [least, greatest]: readonly Value[],
  type: DataType,
  filter: ScanFilter,
): boolean {
  const compare = comparatorFor(type);
  if (compare(least, greatest) > 0) return true;
  if (filter.test !== 'in') return [least, greatest].some((end) => meetsFilter(end, type, filter));
  return filter.values.some((value) => compare(least, value) <= 0 && compare(value, greatest) <= 0);
}

function boundsOf({ leaf, statistics, hasTypeOrder }: ChunkFacts): Value[] | undefined {
  const { min_value: least, max_value: greatest, min, max } = statistics;
  if (!hasKnownOrder(leaf)) return undefined;
  const isModern = hasTypeOrder && least !== undefined && greatest !== undefined;
  if (!isModern && !hasSignedOrder(leaf.element)) return undefined;
  const bounds = (isModern ? [least, greatest] : [min, max]).map((bound) => valueOf(bound, leaf));
  return bounds.includes(null) ? undefined : bounds;
}

function hasKnownOrder({ element }: Leaf): boolean {
  // INT96 has no order, and writers have disagreed on that of decimals that are stored as bytes.
  if (element.type === 'INT96' || element.type === 'FIXED_LEN_BYTE_ARRAY') return false;
  const annotation = annotationOf(element);
  if (!annotation) return element.logical_type === undefined;
  return element.type !== 'BYTE_ARRAY' || ORDERED_AS_BYTES.includes(annotation.type);
}

/** The older pair of bounds came from comparing everything, bytes too, as signed numbers. */
function hasSignedOrder(element: SchemaElement): boolean {
  const annotation = annotationOf(element);
  if (annotation?.type === 'INTEGER') return annotation.isSigned;
  return element.type !== 'BYTE_ARRAY';
}

/** NULL for a bound that is missing, or not to be trusted. */
function valueOf(bound: Statistics['min'], { element }: Leaf): Value {
  if (element.type === 'BYTE_ARRAY') return bound instanceof Uint8Array ? bound : null;
  if (typeof bound === 'boolean') return bound;
  if (typeof bound !== 'bigint' && typeof bound !== 'number') return null;
  if (Number.isNaN(bound)) return null;
  if (element.converted_type === 'DECIMAL') {
    const unscaled = Math.round(Number(bound) * 10 ** (element.scale ?? 0)) + 0;
    return Math.abs(unscaled) < EXACT_DECIMAL_LIMIT ? unscaled : null;
  }
  const count: Exact = typeof bound === 'bigint' ? toExact(bound) : bound;
  const annotation = annotationOf(element);
  if (!annotation || !('unit' in annotation) || annotation.unit === 'MICROS') return count;
  return annotation.unit === 'MILLIS' ? multiplyExact(count, 1000) : floorDivideExact(count, 1000);
}
