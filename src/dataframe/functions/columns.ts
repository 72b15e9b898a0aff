import { parseNamedTerm } from '../../parser/parse.js';
import { withVariables } from '../../settings/variables.js';
import { checkText } from '../arguments.js';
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
  checkText('An expression', sql);
  return new Column((settings) => parseNamedTerm(withVariables(sql, settings), settings));
}

/** Sorts from least to greatest, with NULLs first. */
export function asc(column: ColumnOrName): Column {
  return namedColumn(column).asc();
}

/** Sorts from greatest to least, with NULLs last. */
export function desc(column: ColumnOrName): Column {
  return namedColumn(column).desc();
}
