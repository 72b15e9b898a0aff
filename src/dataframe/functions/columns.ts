import { parseNamedTerm } from '../../parser/parse.js';
import { Column, type ColumnOrName, namedColumn, valueColumn } from '../column.js';

/** The column of a name: `'qty'`, `'sales.qty'`, `'address.city'` or `'*'`. */
export function col(name: string): Column {
  return namedColumn(name);
}

/** A constant. A whole `number` is an INT where it fits, and else a BIGINT. */
export function lit(value: unknown): Column {
  return valueColumn(value);
}

/** A SQL expression, perhaps with an alias: `'qty * price AS total'`. */
export function expr(sql: string): Column {
  return new Column((settings) => parseNamedTerm(sql, settings));
}

/** Sorts from least to greatest, with NULLs first. */
export function asc(column: ColumnOrName): Column {
  return namedColumn(column).asc();
}

/** Sorts from greatest to least, with NULLs last. */
export function desc(column: ColumnOrName): Column {
  return namedColumn(column).desc();
}
