import type { Value } from '../types/value.js';

/**
 * A condition that every wanted row of a scan meets. A source may use it to skip files, row groups
 * or rows, and need not: the query checks its conditions again.
 */
export interface ScanFilter {
  /** The position of the column in the table's schema. */
  readonly ordinal: number;
  readonly test: '<' | '<=' | '>' | '>=' | 'in' | 'isNull' | 'isNotNull';
  /** Of the column's own type, and never NULL: one for a comparison, one or more for `in`. */
  readonly values: readonly Value[];
}
