// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { callColumn, type OperandArgument } from '../call.js';

/**
 * Casts `expr` to BIGINT.
 * @example In SQL, bigint('9007199254740993') gives 9007199254740993
 */
export function bigint(expr: OperandArgument): Column {
  return callColumn('bigint', [expr]);
}

/**
 * Casts `expr` to BINARY.
 * @example In SQL, binary('abc') gives abc
 */
export function binary(expr: OperandArgument): Column {
  return callColumn('binary', [expr]);
}

/**
 * Casts `expr` to BOOLEAN.
 * @example In SQL, boolean('yes') gives true
 */
export function boolean(expr: OperandArgument): Column {
  return callColumn('boolean', [expr]);
}

/**
 * Casts `expr` to DATE.
 * @example In SQL, date('2024-2-9') gives 2024-02-09
 */
export function date(expr: OperandArgument): Column {
  return callColumn('date', [expr]);
}

/**
 * Casts `expr` to DECIMAL.
 * @example In SQL, decimal(2.5) gives 3
 */
export function decimal(expr: OperandArgument): Column {
  return callColumn('decimal', [expr]);
}

/**
 * Casts `expr` to DOUBLE.
 * @example In SQL, double('1e10') gives 1.0E10
 */
export function double(expr: OperandArgument): Column {
  return callColumn('double', [expr]);
}

/**
 * Casts `expr` to FLOAT.
 * @example In SQL, float(1 / 3) gives 0.33333334
 */
export function float(expr: OperandArgument): Column {
  return callColumn('float', [expr]);
}

/**
 * Casts `expr` to INT.
 * @example In SQL, int(-1.9) gives -1
 */
export function int(expr: OperandArgument): Column {
  return callColumn('int', [expr]);
}

/**
 * Casts `expr` to SMALLINT.
 * @example In SQL, smallint('1200') gives 1200
 */
export function smallint(expr: OperandArgument): Column {
  return callColumn('smallint', [expr]);
}

/**
 * Casts `expr` to STRING.
 * @example In SQL, string(array(1, NULL)) gives [1, null]
 */
export function string(expr: OperandArgument): Column {
  return callColumn('string', [expr]);
}

/**
 * Casts `expr` to TIME.
 * @example In SQL, time('9:05') gives 09:05:00
 */
export function time(expr: OperandArgument): Column {
  return callColumn('time', [expr]);
}

/**
 * Casts `expr` to TIMESTAMP.
 * @example In SQL, timestamp(86400) gives 1970-01-02 00:00:00
 */
export function timestamp(expr: OperandArgument): Column {
  return callColumn('timestamp', [expr]);
}

/**
 * Casts `expr` to TINYINT.
 * @example In SQL, tinyint('12') gives 12
 */
export function tinyint(expr: OperandArgument): Column {
  return callColumn('tinyint', [expr]);
}
