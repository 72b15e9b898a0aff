// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { asValue, callColumn, type OperandArgument, type ValueArgument } from '../call.js';

/**
 * The number with commas and so many decimals, or by a pattern of Java's `DecimalFormat`. Ties
 * round to even.
 * @example In SQL, format_number(1234567.125, 2) gives 1,234,567.12
 */
export function format_number(expr: OperandArgument, format: OperandArgument): Column {
  return callColumn('format_number', [expr, format]);
}

/**
 * The arguments, written by a format of Java's `Formatter`.
 * @example In SQL, format_string('%s: %05d, %.1f', 'logs', 42, 2.25D) gives logs: 00042, 2.3
 */
export function format_string(strfmt: ValueArgument, ...obj: OperandArgument[]): Column {
  return callColumn('format_string', [asValue(strfmt), ...obj]);
}

/** The arguments, written by a format of Java's `Formatter`. */
export function printf(strfmt: OperandArgument, ...obj: OperandArgument[]): Column {
  return callColumn('printf', [strfmt, ...obj]);
}

/**
 * Writes a number by a format of `to_number`, with `#` for digits if it does not fit; a date or
 * time as `date_format` does; or a binary as 'base64', 'hex' or 'utf-8'.
 * @example In SQL, to_char(-1250.5, '0,000.00MI') gives 1,250.50-
 */
export function to_char(expr: OperandArgument, format: OperandArgument): Column {
  return callColumn('to_char', [expr, format]);
}

/**
 * Writes a number by a format of `to_number`, with `#` for digits if it does not fit; a date or
 * time as `date_format` does; or a binary as 'base64', 'hex' or 'utf-8'.
 */
export function to_varchar(expr: OperandArgument, format: OperandArgument): Column {
  return callColumn('to_varchar', [expr, format]);
}

/**
 * Reads a DECIMAL by a format of `0` or `9` for digits, `.` or `D`, `,` or `G`, `$`, and `S`, `MI`
 * or `PR` for the sign.
 * @example In SQL, to_number('$1,250.5-', '$9,999.99S') gives -1250.50
 */
export function to_number(expr: OperandArgument, fmt: OperandArgument): Column {
  return callColumn('to_number', [expr, fmt]);
}

/**
 * Like `to_number`, but NULL for text that does not match.
 * @example In SQL, try_to_number('7', '00') gives NULL
 */
export function try_to_number(expr: OperandArgument, fmt: OperandArgument): Column {
  return callColumn('try_to_number', [expr, fmt]);
}
