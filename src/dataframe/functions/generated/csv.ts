// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import {
  asOptions,
  asSchema,
  asValue,
  callColumn,
  type FormatOptions,
  type OperandArgument,
  type Schema,
  type ValueArgument,
} from '../call.js';

/**
 * A line of CSV as a struct, with the options of the CSV source. What does not fit is NULL.
 * @example In SQL, from_csv('1,x', 'a INT, b INT') gives {"a":1,"b":null}
 */
export function from_csv(text: OperandArgument, schema: Schema, options?: FormatOptions): Column {
  return callColumn('from_csv', [text, asSchema(schema), asOptions(options)]);
}

/**
 * The struct type that is inferred from a constant line of CSV, in SQL.
 * @example In SQL, schema_of_csv('1,a') gives STRUCT<_c0: INT, _c1: STRING>
 */
export function schema_of_csv(text: ValueArgument, options?: FormatOptions): Column {
  return callColumn('schema_of_csv', [asValue(text), asOptions(options)]);
}

/**
 * A struct as a line of CSV, with the options of the CSV source.
 * @example In SQL, to_csv(struct(1, 'a,b', NULL)) gives 1,"a,b",
 */
export function to_csv(expr: OperandArgument, options?: FormatOptions): Column {
  return callColumn('to_csv', [expr, asOptions(options)]);
}
