// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { asValue, callColumn, type Operand, type Value } from '../call.js';

/**
 * NULL if the condition is true. Otherwise it fails the query, as `raise_error` does.
 * @example In SQL, assert_true(1 < 2) gives NULL
 */
export function assert_true(condition: Operand, message?: Value): Column {
  return callColumn('assert_true', [condition, asValue(message)]);
}

/**
 * The name of the catalog. A session has only one.
 * @example In SQL, current_catalog() gives spark_catalog
 */
export function current_catalog(): Column {
  return callColumn('current_catalog', []);
}

/**
 * The database in which unqualified table names are looked up.
 * @example In SQL, current_database() gives default
 */
export function current_schema(): Column {
  return callColumn('current_schema', []);
}

/** The database in which unqualified table names are looked up. */
export function current_database(): Column {
  return callColumn('current_database', []);
}

/** A different number for each row. The numbers increase, but may have gaps. */
export function monotonically_increasing_id(): Column {
  return callColumn('monotonically_increasing_id', []);
}

/**
 * Fails the query with the condition USER_RAISED_EXCEPTION and the message.
 * @example In SQL, SELECT if(x > 0, x, raise_error('Not positive')) FROM VALUES (5) t(x) gives 5
 */
export function raise_error(message: Value): Column {
  return callColumn('raise_error', [asValue(message)]);
}

/**
 * The name of the type of the expression, which is not evaluated.
 * @example In SQL, typeof(array(1.5)) gives array<decimal(2,1)>
 */
function typeof_(expr: Operand): Column {
  return callColumn('typeof', [expr]);
}
export { typeof_ as typeof };
