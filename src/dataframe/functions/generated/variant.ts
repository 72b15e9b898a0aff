// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { asValue, callColumn, type OperandArgument, type ValueArgument } from '../call.js';

/**
 * Whether a variant holds JSON's null. False for SQL's NULL.
 * @example In SQL, is_variant_null(parse_json('null')) gives true
 */
export function is_variant_null(input: OperandArgument): Column {
  return callColumn('is_variant_null', [input]);
}

/**
 * JSON text as a variant. Fails if the text is not JSON, or an object repeats a key.
 * @example In SQL, parse_json('{"b": 1.50, "a": null}') gives {"a":null,"b":1.5}
 */
export function parse_json(jsonStr: OperandArgument): Column {
  return callColumn('parse_json', [jsonStr]);
}

/**
 * The type of what a variant holds, in SQL.
 * @example In SQL, schema_of_variant(parse_json('[{"a": 1}]')) gives ARRAY<OBJECT<a: BIGINT>>
 */
export function schema_of_variant(v: OperandArgument): Column {
  return callColumn('schema_of_variant', [v]);
}

/** The type that holds what all the variants hold, in SQL. */
export function schema_of_variant_agg(v: OperandArgument): Column {
  return callColumn('schema_of_variant_agg', [v]);
}

/**
 * A struct, an array or a map as a variant. Structs and maps become objects.
 * @example In SQL, to_variant_object(named_struct('b', 1, 'a', array(2))) gives {"a":[2],"b":1}
 */
export function to_variant_object(expr: OperandArgument): Column {
  return callColumn('to_variant_object', [expr]);
}

/**
 * Like `parse_json`, but NULL where that fails.
 * @example In SQL, try_parse_json('{') gives NULL
 */
export function try_parse_json(jsonStr: OperandArgument): Column {
  return callColumn('try_parse_json', [jsonStr]);
}

/**
 * Like `variant_get`, but NULL where the cast fails.
 * @example In SQL, try_variant_get(parse_json('["x"]'), '$[0]', 'int') gives NULL
 */
export function try_variant_get(
  v: OperandArgument,
  path: ValueArgument,
  type?: ValueArgument,
): Column {
  return callColumn('try_variant_get', [v, asValue(path), asValue(type)]);
}

/** In FROM, a row of `pos`, `key` and `value` for each field or element of a variant. */
export function variant_explode(input: OperandArgument): Column {
  return callColumn('variant_explode', [input]);
}

/** Like `variant_explode`, but a variant with no parts gives one row of NULLs. */
export function variant_explode_outer(input: OperandArgument): Column {
  return callColumn('variant_explode_outer', [input]);
}

/**
 * The part of a variant at a path, cast to a type if one is named. NULL if there is no such part.
 * @example In SQL, variant_get(parse_json('{"a": [1, "2"]}'), '$.a[1]', 'int') gives 2
 */
export function variant_get(v: OperandArgument, path: ValueArgument, type?: ValueArgument): Column {
  return callColumn('variant_get', [v, asValue(path), asValue(type)]);
}
