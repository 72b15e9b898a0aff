// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { asValue, callColumn, type OperandArgument, type ValueArgument } from '../call.js';

/**
 * The same text under another collation, as `expr COLLATE name` gives it.
 * @example In SQL, collate('Oak', 'UTF8_LCASE') = 'OAK' gives true
 */
export function collate(expr: OperandArgument, collationName: ValueArgument): Column {
  return callColumn('collate', [expr, asValue(collationName)]);
}

/**
 * The full name of the collation of a string.
 * @example In SQL, collation('a' COLLATE de_ci) gives SYSTEM.BUILTIN.de_CI
 */
export function collation(expr: OperandArgument): Column {
  return callColumn('collation', [expr]);
}
