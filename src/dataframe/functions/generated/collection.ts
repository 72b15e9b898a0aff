// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import {
  asLambda,
  asSeed,
  asValue,
  callColumn,
  type LambdaArgument,
  type OperandArgument,
  spread,
  type ValueArgument,
} from '../call.js';

/**
 * Merges each element in turn into a state, and gives the last state, or what `finish` makes of
 * it.
 * @example In SQL, aggregate(array(1, 2, 3), 0, (total, x) -> total + x) gives 6
 */
export function aggregate(
  array: OperandArgument,
  start: OperandArgument,
  merge: LambdaArgument,
  finish?: LambdaArgument,
): Column {
  return callColumn('aggregate', [array, start, asLambda(merge), asLambda(finish)]);
}

/**
 * Merges each element in turn into a state, and gives the last state, or what `finish` makes of
 * it.
 */
export function reduce(
  array: OperandArgument,
  start: OperandArgument,
  merge: LambdaArgument,
  finish?: LambdaArgument,
): Column {
  return callColumn('reduce', [array, start, asLambda(merge), asLambda(finish)]);
}

/**
 * An array of the values, cast to their common type.
 * @example In SQL, array(1, 2.5, NULL) gives [1.0,2.5,null]
 */
export function array(...expr: OperandArgument[]): Column {
  return callColumn('array', [...spread(expr)]);
}

/**
 * The array with one more element, which may be NULL, at its end.
 * @example In SQL, array_append(array(1), NULL) gives [1,null]
 */
export function array_append(array: OperandArgument, element: ValueArgument): Column {
  return callColumn('array_append', [array, asValue(element)]);
}

/**
 * The array without its NULLs.
 * @example In SQL, array_compact(array(1, NULL, 2)) gives [1,2]
 */
export function array_compact(array: OperandArgument): Column {
  return callColumn('array_compact', [array]);
}

/**
 * Whether the array holds the value. As with IN, NULL if it does not but holds a NULL.
 * @example In SQL, array_contains(array(1, 2), 2) gives true
 */
export function array_contains(array: OperandArgument, value: ValueArgument): Column {
  return callColumn('array_contains', [array, asValue(value)]);
}

/**
 * The array without the elements that repeat an earlier one.
 * @example In SQL, array_distinct(array(2, NULL, 2, 1, NULL)) gives [2,null,1]
 */
export function array_distinct(array: OperandArgument): Column {
  return callColumn('array_distinct', [array]);
}

/**
 * The distinct elements of the first array that are not in the second.
 * @example In SQL, array_except(array(1, 2, 2), array(1)) gives [2]
 */
export function array_except(array1: OperandArgument, array2: OperandArgument): Column {
  return callColumn('array_except', [array1, array2]);
}

/**
 * The array with an element put in at a position from 1, or from -1 at the end. NULLs fill any
 * gap.
 * @example In SQL, array_insert(array(1, 2), -1, 9) gives [1,2,9]
 */
export function array_insert(
  array: OperandArgument,
  pos: OperandArgument,
  element: ValueArgument,
): Column {
  return callColumn('array_insert', [array, pos, asValue(element)]);
}

/**
 * The distinct elements of the first array that are also in the second.
 * @example In SQL, array_intersect(array(1, 2, 3, 1), array(3, 1)) gives [1,3]
 */
export function array_intersect(array1: OperandArgument, array2: OperandArgument): Column {
  return callColumn('array_intersect', [array1, array2]);
}

/**
 * The elements as one string. NULLs are left out, unless there is a replacement for them.
 * @example In SQL, array_join(array(1, NULL, 2), '-') gives 1-2
 */
export function array_join(
  array: OperandArgument,
  delimiter: ValueArgument,
  nullReplacement?: ValueArgument,
): Column {
  return callColumn('array_join', [array, asValue(delimiter), asValue(nullReplacement)]);
}

/**
 * The greatest element that is not NULL. NaN is greater than any number.
 * @example In SQL, array_max(array(2, NULL, 1)) gives 2
 */
export function array_max(array: OperandArgument): Column {
  return callColumn('array_max', [array]);
}

/**
 * The least element that is not NULL.
 * @example In SQL, array_min(array(2, NULL, 1)) gives 1
 */
export function array_min(array: OperandArgument): Column {
  return callColumn('array_min', [array]);
}

/**
 * The position from 1 of the first element that equals the value, or 0 if none does.
 * @example In SQL, array_position(array('a', 'b', 'b'), 'b') gives 2
 */
export function array_position(array: OperandArgument, value: ValueArgument): Column {
  return callColumn('array_position', [array, asValue(value)]);
}

/**
 * The array with one more element, which may be NULL, at its start.
 * @example In SQL, array_prepend(array(1), 0) gives [0,1]
 */
export function array_prepend(array: OperandArgument, element: ValueArgument): Column {
  return callColumn('array_prepend', [array, asValue(element)]);
}

/**
 * The array without the elements that equal the value.
 * @example In SQL, array_remove(array(1, NULL, 2, 1), 1) gives [null,2]
 */
export function array_remove(array: OperandArgument, value: ValueArgument): Column {
  return callColumn('array_remove', [array, asValue(value)]);
}

/**
 * An array that holds the element so many times.
 * @example In SQL, array_repeat('a', 2) gives ["a","a"]
 */
export function array_repeat(element: OperandArgument, count: OperandArgument): Column {
  return callColumn('array_repeat', [element, count]);
}

/**
 * The number of elements of an array. Unlike `size`, NULL for NULL in every mode.
 * @example In SQL, array_size(array('a', NULL)) gives 2
 */
export function array_size(array: OperandArgument): Column {
  return callColumn('array_size', [array]);
}

/**
 * The array in ascending order with NULLs last, or by a lambda that is negative when its first
 * parameter comes first.
 * @example In SQL, array_sort(array(2, NULL, 1)) gives [1,2,null]
 */
export function array_sort(array: OperandArgument, func?: LambdaArgument): Column {
  return callColumn('array_sort', [array, asLambda(func)]);
}

/**
 * The distinct elements that are in either array.
 * @example In SQL, array_union(array(1, 2, 2), array(3, 1)) gives [1,2,3]
 */
export function array_union(array1: OperandArgument, array2: OperandArgument): Column {
  return callColumn('array_union', [array1, array2]);
}

/**
 * Whether the arrays share an element. NULL if they do not, but a NULL in one might match.
 * @example In SQL, arrays_overlap(array(1, 2), array(2, 3)) gives true
 */
export function arrays_overlap(array1: OperandArgument, array2: OperandArgument): Column {
  return callColumn('arrays_overlap', [array1, array2]);
}

/**
 * An array of structs, each with the elements at one position. NULLs pad the shorter arrays.
 * @example In SQL, arrays_zip(array(1, 2), array('a')) gives [{"0":1,"1":"a"},{"0":2,"1":null}]
 */
export function arrays_zip(...array: OperandArgument[]): Column {
  return callColumn('arrays_zip', [...spread(array)]);
}

/**
 * The strings, binaries or arrays, one after another. Also written `a || b`.
 * @example In SQL, concat('row ', 7) gives row 7
 */
export function concat(...col: OperandArgument[]): Column {
  return callColumn('concat', [...spread(col)]);
}

/**
 * A map's value for a key, or an array's element counted from 1, or from -1 at the end.
 * @example In SQL, element_at(array('a', 'b'), -1) gives b
 */
export function element_at(collection: OperandArgument, key: ValueArgument): Column {
  return callColumn('element_at', [collection, asValue(key)]);
}

/**
 * Whether the lambda is true for any element. NULL if it is for none, but is NULL for one.
 * @example In SQL, exists(array(1, 2), x -> x > 1) gives true
 */
export function exists(array: OperandArgument, pred: LambdaArgument): Column {
  return callColumn('exists', [array, asLambda(pred)]);
}

/**
 * The elements for which the lambda is true. It also gets the index from 0 if it takes two.
 * @example In SQL, filter(array(1, 2, 3), x -> x % 2 = 1) gives [1,3]
 */
export function filter(array: OperandArgument, func: LambdaArgument): Column {
  return callColumn('filter', [array, asLambda(func)]);
}

/**
 * The elements of an array of arrays, in one array. NULL if any of the arrays is.
 * @example In SQL, flatten(array(array(1, 2), array(3))) gives [1,2,3]
 */
export function flatten(array: OperandArgument): Column {
  return callColumn('flatten', [array]);
}

/**
 * Whether the lambda is true for every element. NULL if it is never false, but is NULL for one.
 * @example In SQL, forall(array(2, NULL), x -> x > 1) gives NULL
 */
export function forall(array: OperandArgument, pred: LambdaArgument): Column {
  return callColumn('forall', [array, asLambda(pred)]);
}

/**
 * The element at an index from 0, or NULL outside the array.
 * @example In SQL, get(array('a', 'b'), 2) gives NULL
 */
export function get(array: OperandArgument, index: OperandArgument): Column {
  return callColumn('get', [array, index]);
}

/**
 * A map from the key and the value of each entry in turn.
 * @example In SQL, map('a', 1, 'b', NULL) gives {"a":1,"b":null}
 */
export function map(...keyOrValue: OperandArgument[]): Column {
  return callColumn('map', [...spread(keyOrValue)]);
}

/**
 * A map with the entries of all the maps.
 * @example In SQL, map_concat(map(1, 'a'), map(2, 'b')) gives {1:"a",2:"b"}
 */
export function map_concat(...map: OperandArgument[]): Column {
  return callColumn('map_concat', [...spread(map)]);
}

/**
 * Whether the map has the key.
 * @example In SQL, map_contains_key(map(1, NULL), 1) gives true
 */
export function map_contains_key(map: OperandArgument, key: ValueArgument): Column {
  return callColumn('map_contains_key', [map, asValue(key)]);
}

/**
 * An array of the map's entries, as structs of `key` and `value`.
 * @example In SQL, map_entries(map(1, 'a')) gives [{"key":1,"value":"a"}]
 */
export function map_entries(map: OperandArgument): Column {
  return callColumn('map_entries', [map]);
}

/**
 * The entries for whose key and value the lambda is true.
 * @example In SQL, map_filter(map(1, 0, 2, 5), (k, v) -> k < v) gives {2:5}
 */
export function map_filter(map: OperandArgument, func: LambdaArgument): Column {
  return callColumn('map_filter', [map, asLambda(func)]);
}

/**
 * A map from an array of keys and an array of as many values.
 * @example In SQL, map_from_arrays(array(1, 2), array('a', 'b')) gives {1:"a",2:"b"}
 */
export function map_from_arrays(keys: OperandArgument, values: OperandArgument): Column {
  return callColumn('map_from_arrays', [keys, values]);
}

/**
 * A map from an array of structs, each a key and a value. NULL if an entry is.
 * @example In SQL, map_from_entries(array(struct(1, 'a'))) gives {1:"a"}
 */
export function map_from_entries(array: OperandArgument): Column {
  return callColumn('map_from_entries', [array]);
}

/**
 * An array of the map's keys.
 * @example In SQL, map_keys(map(2, 'a', 1, 'b')) gives [2,1]
 */
export function map_keys(map: OperandArgument): Column {
  return callColumn('map_keys', [map]);
}

/**
 * An array of the map's values.
 * @example In SQL, map_values(map(2, 'a', 1, 'b')) gives ["a","b"]
 */
export function map_values(map: OperandArgument): Column {
  return callColumn('map_values', [map]);
}

/**
 * A map of the keys of both maps, with what the lambda makes of each key and the two maps' values.
 * @example In SQL, map_zip_with(map(1, 1), map(1, 5, 2, 7), (k, a, b) -> a + b) gives {1:6,2:null}
 */
export function map_zip_with(
  map1: OperandArgument,
  map2: OperandArgument,
  functionValue: LambdaArgument,
): Column {
  return callColumn('map_zip_with', [map1, map2, asLambda(functionValue)]);
}

/**
 * A struct from the name and the value of each field in turn.
 * @example In SQL, named_struct('id', 7, 'tag', NULL) gives {"id":7,"tag":null}
 */
export function named_struct(...nameOrValue: OperandArgument[]): Column {
  return callColumn('named_struct', [...spread(nameOrValue)]);
}

/**
 * The characters of a string, or the elements of an array, from last to first.
 * @example In SQL, reverse('abc') gives cba
 */
export function reverse(expr: OperandArgument): Column {
  return callColumn('reverse', [expr]);
}

/**
 * The integers, dates or timestamps from `start` to `stop` inclusive; by default 1 or a day apart.
 * @example In SQL, sequence(3, 1) gives [3,2,1]
 */
export function sequence(
  start: OperandArgument,
  stop: OperandArgument,
  step?: OperandArgument,
): Column {
  return callColumn('sequence', [start, stop, step]);
}

/**
 * The elements in a random order.
 * @example In SQL, shuffle(array(1, 2, 3, 4, 5, 6, 7), 42) gives [6,3,2,1,4,7,5]
 */
export function shuffle(array: OperandArgument, seed?: OperandArgument): Column {
  return callColumn('shuffle', [array, asSeed(seed)]);
}

/**
 * The number of elements of an array or a map. With ANSI off, that of NULL is -1.
 * @example In SQL, size(array('a', NULL)) gives 2
 */
export function size(expr: OperandArgument): Column {
  return callColumn('size', [expr]);
}

/** The number of elements of an array or a map. With ANSI off, that of NULL is -1. */
export function cardinality(expr: OperandArgument): Column {
  return callColumn('cardinality', [expr]);
}

/**
 * Up to `length` elements, from a position counted from 1, or from -1 at the end.
 * @example In SQL, slice(array(1, 2, 3, 4), -3, 2) gives [2,3]
 */
export function slice(
  array: OperandArgument,
  start: OperandArgument,
  length: OperandArgument,
): Column {
  return callColumn('slice', [array, start, length]);
}

/**
 * The array in order. NULLs come first when ascending, and last when descending.
 * @example In SQL, sort_array(array(2, NULL, 1)) gives [null,1,2]
 */
export function sort_array(array: OperandArgument, ascendingOrder?: OperandArgument): Column {
  return callColumn('sort_array', [array, ascendingOrder]);
}

/**
 * A struct of the values. A field is named after its column or alias, or else `col1`, `col2`….
 * @example In SQL, SELECT struct(x, x + 1) FROM VALUES (1) t(x) gives {"x":1,"col2":2}
 */
export function struct(...col: OperandArgument[]): Column {
  return callColumn('struct', [...spread(col)]);
}

/**
 * The result of the lambda for each element, and for its index from 0 if it takes two.
 * @example In SQL, transform(array(10, 20), (x, i) -> x + i) gives [10,21]
 */
export function transform(array: OperandArgument, func: LambdaArgument): Column {
  return callColumn('transform', [array, asLambda(func)]);
}

/**
 * The map with each key replaced by what the lambda makes of the key and the value.
 * @example In SQL, transform_keys(map(1, 10), (k, v) -> k + v) gives {11:10}
 */
export function transform_keys(map: OperandArgument, func: LambdaArgument): Column {
  return callColumn('transform_keys', [map, asLambda(func)]);
}

/**
 * The map with each value replaced by what the lambda makes of the key and the value.
 * @example In SQL, transform_values(map(1, 10), (k, v) -> k + v) gives {1:11}
 */
export function transform_values(map: OperandArgument, func: LambdaArgument): Column {
  return callColumn('transform_values', [map, asLambda(func)]);
}

/**
 * Like `element_at`, but NULL outside the array in ANSI mode too.
 * @example In SQL, try_element_at(array('a'), 2) gives NULL
 */
export function try_element_at(collection: OperandArgument, key: OperandArgument): Column {
  return callColumn('try_element_at', [collection, key]);
}

/**
 * The result of the lambda for the two elements at each position. NULLs pad the shorter array.
 * @example In SQL, zip_with(array(1, 2), array(10), (a, b) -> a + b) gives [11,null]
 */
export function zip_with(
  left: OperandArgument,
  right: OperandArgument,
  func: LambdaArgument,
): Column {
  return callColumn('zip_with', [left, right, asLambda(func)]);
}
