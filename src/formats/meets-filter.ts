import type { ScanFilter } from '../logical/scan-filter.js';
import { comparatorFor } from '../types/compare.js';
import type { DataType } from '../types/data-type.js';
import type { Value } from '../types/value.js';

/** Whether rows in which the filter's column has this value are wanted. */
export function meetsFilter(value: Value, type: DataType, { test, values }: ScanFilter): boolean {
  if (value === null) return test === 'isNull';
  const compare = comparatorFor(type);
  switch (test) {
    case 'isNull':
      return false;
    case 'isNotNull':
      return true;
    case 'in':
      return values.some((other) => compare(value, other) === 0);
    case '<':
      return compare(value, values[0]) < 0;
    case '<=':
      return compare(value, values[0]) <= 0;
    case '>':
      return compare(value, values[0]) > 0;
    case '>=':
      return compare(value, values[0]) >= 0;
  }
}
