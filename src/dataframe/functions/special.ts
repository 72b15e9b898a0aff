/** PySpark's functions that are not simply the SQL function of the same name. */
import { checkText } from '../arguments.js';
import type { Column } from '../column.js';
import type { DataFrame } from '../data-frame.js';
import { asValue, callColumn, type OperandArgument, spread, type ValueArgument } from './call.js';

/** A call of any function by its SQL name, a registered one too. */
export function call_function(name: string, ...operands: OperandArgument[]): Column {
  checkText("A function's name", name);
  return callColumn(name, operands);
}

/** The same as `call_function`. */
export function call_udf(name: string, ...operands: OperandArgument[]): Column {
  return call_function(name, ...operands);
}

/** Changes nothing: the optimizer chooses how to join. */
export function broadcast(frame: DataFrame): DataFrame {
  return frame.hint('broadcast');
}

/** The number of different values, or combinations of values, that hold no NULL. */
export function count_distinct(first: OperandArgument, ...more: OperandArgument[]): Column {
  return callColumn('count', [first, ...more], { distinct: true });
}

/** The same as `count_distinct`. */
export function countDistinct(first: OperandArgument, ...more: OperandArgument[]): Column {
  return count_distinct(first, ...more);
}

/** The sum of the different values. */
export function sum_distinct(value: OperandArgument): Column {
  return callColumn('sum', [value], { distinct: true });
}

/** The same as `sum_distinct`. */
export function sumDistinct(value: OperandArgument): Column {
  return sum_distinct(value);
}

/** As `listagg`, with each different value once. */
export function listagg_distinct(value: OperandArgument, delimiter?: ValueArgument): Column {
  return callColumn('listagg', [value, asValue(delimiter)], { distinct: true });
}

/** As `string_agg`, with each different value once. */
export function string_agg_distinct(value: OperandArgument, delimiter?: ValueArgument): Column {
  return callColumn('string_agg', [value, asValue(delimiter)], { distinct: true });
}

/** The product of the values that are not NULL, as a DOUBLE. */
export function product(value: OperandArgument): Column {
  return callColumn('product', [value], { operator: true });
}

/** 1 in the rows of a rollup, a cube or grouping sets that total over this key, and else 0. */
export function grouping(key: OperandArgument): Column {
  return callColumn('grouping', [key]);
}

/** The `grouping` of all keys as the bits of one number, with the first key's highest. */
export function grouping_id(...keys: OperandArgument[]): Column {
  return callColumn('grouping_id', keys);
}

/** The value in row `n` of the frame, counted from 1. */
export function nth_value(value: OperandArgument, n: number, ignoreNulls = false): Column {
  return callColumn('nth_value', [value, n], { ignoreNulls });
}

/** A map of keys and values, which take turns among the arguments. */
export function create_map(...keysAndValues: OperandArgument[]): Column {
  return callColumn('map', spread(keysAndValues));
}

/** The natural logarithm of one argument. Of two, the first is the base. */
export function log(first: OperandArgument, second?: OperandArgument): Column {
  return callColumn(second === undefined ? 'ln' : 'log', [first, second]);
}

/** `-value` */
export function negate(value: OperandArgument): Column {
  return callColumn('negative', [value]);
}

/** `~value` */
export function bitwise_not(value: OperandArgument): Column {
  return callColumn('~', [value]);
}

/** @example F.timestamp_add('HOUR', 2, 'start') // timestampadd(HOUR, 2, start) */
export function timestamp_add(
  unit: string,
  quantity: OperandArgument,
  timestamp: OperandArgument,
): Column {
  return callColumn('timestampadd', [asValue(unit), quantity, timestamp], { operator: true });
}

/** @example F.timestamp_diff('DAY', 'start', 'end') // timestampdiff(DAY, start, end) */
export function timestamp_diff(unit: string, start: OperandArgument, end: OperandArgument): Column {
  return callColumn('timestampdiff', [asValue(unit), start, end], { operator: true });
}

/** The text without spaces, or without any of `characters`, at either end. */
export function trim(text: OperandArgument, characters?: OperandArgument): Column {
  return trimmed('trim', text, characters);
}

/** As `trim`, at the start alone. */
export function ltrim(text: OperandArgument, characters?: OperandArgument): Column {
  return trimmed('ltrim', text, characters);
}

/** As `trim`, at the end alone. */
export function rtrim(text: OperandArgument, characters?: OperandArgument): Column {
  return trimmed('rtrim', text, characters);
}

/** SQL takes the characters first. */
function trimmed(name: string, text: OperandArgument, characters?: OperandArgument): Column {
  return callColumn(name, characters === undefined ? [text] : [characters, text]);
}
