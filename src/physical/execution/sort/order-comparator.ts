import type { Ordering } from '../../../syntax/expression.js';
import { type Comparator, comparatorFor } from '../../../types/compare.js';
import type { DataType } from '../../../types/data-type.js';

/** Compares single values as a sort orders them. */
export function orderComparator({ ascending, nullsFirst }: Ordering, type: DataType): Comparator {
  const compare = comparatorFor(type);
  return (a, b) => {
    const isForward = a === null || b === null ? nullsFirst : ascending;
    return isForward ? compare(a, b) : compare(b, a);
  };
}
