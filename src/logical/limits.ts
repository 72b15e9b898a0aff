/**
 * The limits on what a query can grow to. A short program can double a plan, an expression or a type
 * in each round of a loop, and must be stopped long before memory runs out.
 */
import { SparkError } from '../errors/spark-error.js';

/** The nodes that repeating its own parts may add to a query. */
export const MAX_REPEATED_NODES = 200_000;

/** The columns of one relation, and the fields of one type, at all depths. */
export const MAX_COLUMNS = 100_000;

/** The values that grouping sets or UNPIVOT make of one row. */
const MAX_EXPANDED_VALUES = 1_000_000;

export function checkColumnCount(count: number): void {
  if (count <= MAX_COLUMNS) return;
  throw growsTooLarge(`A query has more than ${MAX_COLUMNS} columns`, 'Select fewer of them.');
}

export function checkExpansion(rowCount: number, columnCount: number): void {
  if (rowCount * columnCount <= MAX_EXPANDED_VALUES) return;
  throw growsTooLarge(
    `Each row would become ${rowCount} rows of ${columnCount} columns, which is more than ${MAX_EXPANDED_VALUES} values`,
    'Use fewer columns, or split the query.',
  );
}

export function growsTooLarge(what: string, advice: string): SparkError {
  return new SparkError('FAILED_TO_PARSE_TOO_COMPLEX', `${what}. ${advice}`);
}

export function repeatsTooMuch(): SparkError {
  return growsTooLarge(
    `The query repeats its own parts until it has grown by more than ${MAX_REPEATED_NODES} nodes`,
    'Make a repeated expression a column, and checkpoint a repeated query or store it as a table.',
  );
}
