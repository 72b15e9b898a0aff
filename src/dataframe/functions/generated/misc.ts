// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { asValue, callColumn, type OperandArgument, type ValueArgument } from '../call.js';

/** The reverse of `aes_encrypt`. */
export function aes_decrypt(
  expr: OperandArgument,
  key: OperandArgument,
  mode?: OperandArgument,
  padding?: OperandArgument,
  aad?: OperandArgument,
): Column {
  return callColumn('aes_decrypt', [expr, key, mode, padding, aad]);
}

/**
 * Encrypts in the mode GCM, CBC or ECB. The result begins with `iv`, which is random by default.
 * @example In SQL, length(aes_encrypt('ember', 'sixteen byte key')) gives 33
 */
export function aes_encrypt(
  expr: OperandArgument,
  key: OperandArgument,
  mode?: OperandArgument,
  padding?: OperandArgument,
  iv?: OperandArgument,
  aad?: OperandArgument,
): Column {
  return callColumn('aes_encrypt', [expr, key, mode, padding, iv, aad]);
}

/**
 * NULL if the condition is true. Otherwise it fails the query, as `raise_error` does.
 * @example In SQL, assert_true(1 < 2) gives NULL
 */
export function assert_true(condition: OperandArgument, message?: ValueArgument): Column {
  return callColumn('assert_true', [condition, asValue(message)]);
}

/**
 * The intersection of the bitmaps.
 * @example In SQL, SELECT bitmap_count(bitmap_and_agg(b)) FROM VALUES (X'03'), (X'06') t(b) gives 1
 */
export function bitmap_and_agg(child: OperandArgument): Column {
  return callColumn('bitmap_and_agg', [child]);
}

/**
 * The position of a number in its bucket, from 0.
 * @example In SQL, bitmap_bit_position(32770) gives 1
 */
export function bitmap_bit_position(child: OperandArgument): Column {
  return callColumn('bitmap_bit_position', [child]);
}

/**
 * The bucket of a number. Bucket 1 holds 1 to 32768.
 * @example In SQL, bitmap_bucket_number(32769) gives 2
 */
export function bitmap_bucket_number(child: OperandArgument): Column {
  return callColumn('bitmap_bucket_number', [child]);
}

/**
 * A bitmap with the bits at the positions set.
 * @example In SQL, SELECT bitmap_count(bitmap_construct_agg(id % 3)) FROM range(9) gives 3
 */
export function bitmap_construct_agg(child: OperandArgument): Column {
  return callColumn('bitmap_construct_agg', [child]);
}

/**
 * The number of bits that are set.
 * @example In SQL, bitmap_count(X'0107') gives 4
 */
export function bitmap_count(child: OperandArgument): Column {
  return callColumn('bitmap_count', [child]);
}

/**
 * The union of the bitmaps.
 * @example In SQL, SELECT bitmap_count(bitmap_or_agg(b)) FROM VALUES (X'03'), (X'06') t(b) gives 3
 */
export function bitmap_or_agg(child: OperandArgument): Column {
  return callColumn('bitmap_or_agg', [child]);
}

/**
 * The name of the current catalog. Only the Databricks dialect has more than one.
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

/**
 * The first of the environment variables SPARK_USER, USER, LOGNAME, USERNAME that is set, or
 * 'unknown'.
 * @example In SQL, length(current_user()) > 0 gives true
 */
export function current_user(): Column {
  return callColumn('current_user', []);
}

/**
 * The first of the environment variables SPARK_USER, USER, LOGNAME, USERNAME that is set, or
 * 'unknown'.
 */
export function session_user(): Column {
  return callColumn('session_user', []);
}

/**
 * The first of the environment variables SPARK_USER, USER, LOGNAME, USERNAME that is set, or
 * 'unknown'.
 */
export function user(): Column {
  return callColumn('user', []);
}

/**
 * The size in bytes of the file that the row was read from, or -1.
 * @example In SQL, input_file_block_length() gives -1
 */
export function input_file_block_length(): Column {
  return callColumn('input_file_block_length', []);
}

/**
 * 0 for a row that was read from a file, since a file is one block, and else -1.
 * @example In SQL, input_file_block_start() gives -1
 */
export function input_file_block_start(): Column {
  return callColumn('input_file_block_start', []);
}

/**
 * The URL of the file that the row was read from, or the empty string.
 * @example In SQL, input_file_name() gives
 */
export function input_file_name(): Column {
  return callColumn('input_file_name', []);
}

/** A different number for each row. The numbers increase, but may have gaps. */
export function monotonically_increasing_id(): Column {
  return callColumn('monotonically_increasing_id', []);
}

/**
 * Fails the query with the condition USER_RAISED_EXCEPTION and the message.
 * @example In SQL, SELECT if(x > 0, x, raise_error('Not positive')) FROM VALUES (5) t(x) gives 5
 */
export function raise_error(message: ValueArgument): Column {
  return callColumn('raise_error', [asValue(message)]);
}

/**
 * The row's partition, where `range` or `repartition` gives their number, and otherwise 0.
 * @example In SQL, spark_partition_id() gives 0
 */
export function spark_partition_id(): Column {
  return callColumn('spark_partition_id', []);
}

/**
 * Like `aes_decrypt`, but NULL where that fails.
 * @example In SQL, try_aes_decrypt('ember', 'sixteen byte key') gives NULL
 */
export function try_aes_decrypt(
  expr: OperandArgument,
  key: OperandArgument,
  mode?: OperandArgument,
  padding?: OperandArgument,
  aad?: OperandArgument,
): Column {
  return callColumn('try_aes_decrypt', [expr, key, mode, padding, aad]);
}

/**
 * The name of the type of the expression, which is not evaluated.
 * @example In SQL, typeof(array(1.5)) gives array<decimal(2,1)>
 */
function typeof_(expr: OperandArgument): Column {
  return callColumn('typeof', [expr]);
}
export { typeof_ as typeof };

/**
 * The release of Spark that Kindling follows, and then `kindling` where Spark has its revision.
 * @example In SQL, split_part(version(), '.', 1) gives 4
 */
export function version(): Column {
  return callColumn('version', []);
}
