/** What the statistics in a log say of a data file. They are optional, so bad ones say nothing. */
import type { ScanFilter } from '../../logical/scan-filter.js';
import { comparatorFor } from '../../types/compare.js';
import { type DataType, type Field, isIntegral } from '../../types/data-type.js';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../../types/datetime-text.js';
import { addExact } from '../../types/exact.js';
import { UTC } from '../../types/time-zone.js';
import type { Value } from '../../types/value.js';

type ByColumn = Readonly<Record<string, unknown>> | null;

export interface FileStatistics {
  readonly numRecords?: unknown;
  readonly minValues?: ByColumn;
  readonly maxValues?: ByColumn;
  readonly nullCount?: ByColumn;
}

/** A shorter prefix is as true a bound, and this one is short enough to search. */
const LONGEST_PREFIX = 256;
/** What writers put after an upper bound that they cut, and what a cut character leaves behind. */
const CUT_MARKS = /[?\x7f\ufffd\u{10ffff}\p{Surrogate}]+$/u;
/** Some writers take decimals through a double. */
export const EXACT_DECIMAL_DIGITS = 15;

export function parseStatistics(json = '{}'): FileStatistics {
  try {
    return (JSON.parse(json) as FileStatistics | null) ?? {};
  } catch {
    return {};
  }
}

/** False only if no row of the file can meet the filter. `field` has its stored name. */
export function mayMeet(statistics: FileStatistics, field: Field, filter: ScanFilter): boolean {
  const { name, type } = field;
  const nullCount = statistics.nullCount?.[name];
  if (filter.test === 'isNull') return nullCount !== 0;
  if (typeof nullCount === 'number' && nullCount === statistics.numRecords) return false;

  const least = boundOf(statistics.minValues?.[name], type, 'lower');
  const most = boundOf(statistics.maxValues?.[name], type, 'upper');
  const fromLeast = (value: Value) => (least === undefined ? 1 : comparatorFor(type)(value, least));
  // Text may have been cut at any length, so the file may hold whatever starts with its bound.
  const mayContinue = (value: Value) =>
    typeof most === 'string' && (value as string).startsWith(most);
  const fromMost = (value: Value) =>
    most === undefined || mayContinue(value) ? -1 : comparatorFor(type)(value, most);
  switch (filter.test) {
    case 'isNotNull':
      return true;
    case 'in':
      return filter.values.some((value) => fromLeast(value) >= 0 && fromMost(value) <= 0);
    case '<':
      return fromLeast(filter.values[0]) > 0;
    case '<=':
      return fromLeast(filter.values[0]) >= 0;
    case '>':
      return fromMost(filter.values[0]) < 0;
    case '>=':
      return fromMost(filter.values[0]) <= 0;
  }
}

/** FLOAT and DOUBLE have none, since some writers leave NaN out. */
function boundOf(json: unknown, type: DataType, side: 'lower' | 'upper'): Value | undefined {
  if (typeof json === 'number') {
    if (isIntegral(type)) return Number.isSafeInteger(json) ? json : undefined;
    const isExact = type.kind === 'decimal' && type.precision <= EXACT_DECIMAL_DIGITS;
    return isExact ? Math.round(json * 10 ** type.scale) : undefined;
  }
  if (typeof json !== 'string') return undefined;
  switch (type.kind) {
    case 'string':
      return json.slice(0, LONGEST_PREFIX).replace(CUT_MARKS, '');
    case 'date':
      return parseDate(json);
    case 'timestamp':
    case 'timestamp_ntz': {
      // Times are cut to milliseconds.
      const time = type.kind === 'timestamp' ? parseTimestamp(json, UTC) : parseTimestampNtz(json);
      return time === undefined ? undefined : addExact(time, side === 'lower' ? -999 : 999);
    }
    default:
      return undefined;
  }
}
