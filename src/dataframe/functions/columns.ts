import { drawSeeds } from '../../analyzer/seeds.js';
import { parseNamedTerm } from '../../parser/parse.js';
import { withVariables } from '../../settings/variables.js';
import { checkText } from '../arguments.js';
import { whenBranch, Column, type ColumnOrName, namedColumn, valueColumn } from '../column.js';
import type { Named } from '../typing/columns.js';
import type { Returned } from '../typing/values.js';

/** The column of a name: `'qty'`, `'sales.qty'`, `'address.city'` or `'*'`. */
export function col<Name extends string>(name: Name): Named<Name> {
  return namedColumn(name);
}

/** The same as `col`. */
export function column<Name extends string>(name: Name): Named<Name> {
  return col(name);
}

/** A constant. A whole `number` is an INT where it fits, and else a BIGINT. */
export function lit<Value>(
  value: Value,
): Column<string, Value extends Column ? unknown : Returned<Value>> {
  return valueColumn(value);
}

/** A SQL expression, perhaps with an alias: `'qty * price AS total'`. */
export function expr(sql: string): Column {
  checkText('An expression', sql);
  return new Column((settings) =>
    drawSeeds(parseNamedTerm(withVariables(sql, settings), settings)),
  );
}

/** @example F.when(F.col('qty').gt(9), 'many').when(F.col('qty').gt(0), 'few').otherwise('none') */
export function when(condition: Column, value: unknown): Column {
  const branch = whenBranch(condition, value);
  return new Column((settings) => ({ kind: 'case', branches: [branch(settings)] }));
}

/** Sorts from least to greatest, with NULLs first. */
export function asc(column: ColumnOrName): Column {
  return namedColumn(column).asc();
}

/** Sorts from greatest to least, with NULLs last. */
export function desc(column: ColumnOrName): Column {
  return namedColumn(column).desc();
}

/** Sorts from least to greatest, with NULLs first. */
export function asc_nulls_first(column: ColumnOrName): Column {
  return namedColumn(column).asc_nulls_first();
}

/** Sorts from least to greatest, with NULLs last. */
export function asc_nulls_last(column: ColumnOrName): Column {
  return namedColumn(column).asc_nulls_last();
}

/** Sorts from greatest to least, with NULLs first. */
export function desc_nulls_first(column: ColumnOrName): Column {
  return namedColumn(column).desc_nulls_first();
}

/** Sorts from greatest to least, with NULLs last. */
export function desc_nulls_last(column: ColumnOrName): Column {
  return namedColumn(column).desc_nulls_last();
}
