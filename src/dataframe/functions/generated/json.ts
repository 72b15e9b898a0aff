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
 * JSON text as a value of the schema, with the options of the JSON source. What does not fit is
 * NULL.
 * @example In SQL, from_json('{"a": 1, "b": "x"}', 'a INT, b INT') gives {"a":1,"b":null}
 */
export function from_json(text: OperandArgument, schema: Schema, options?: FormatOptions): Column {
  return callColumn('from_json', [text, asSchema(schema), asOptions(options)]);
}

/**
 * What a path of `$`, `.name`, `['name']`, `[0]` and `[*]` matches in JSON text, as text. NULL if
 * nothing does.
 * @example In SQL, get_json_object('{"a": {"b": "x"}}', '$.a.b') gives x
 */
export function get_json_object(json: OperandArgument, path: ValueArgument): Column {
  return callColumn('get_json_object', [json, asValue(path)]);
}

/**
 * The number of elements of a JSON array. NULL for any other text.
 * @example In SQL, json_array_length('[1, [2, 3]]') gives 2
 */
export function json_array_length(json: OperandArgument): Column {
  return callColumn('json_array_length', [json]);
}

/**
 * The keys of a JSON object. NULL for any other text.
 * @example In SQL, json_object_keys('{"b": 1, "a": {"c": 2}}') gives ["b","a"]
 */
export function json_object_keys(json: OperandArgument): Column {
  return callColumn('json_object_keys', [json]);
}

/** One row with the text of the named fields of a JSON object, in columns `c0`, `c1`…. */
export function json_tuple(json: OperandArgument, ...field: ValueArgument[]): Column {
  return callColumn('json_tuple', [json, ...field.map(asValue)]);
}

/**
 * The type that is inferred from a constant sample of JSON, in SQL.
 * @example In SQL, schema_of_json('[{"a": 1}]') gives ARRAY<STRUCT<a: BIGINT>>
 */
export function schema_of_json(text: ValueArgument, options?: FormatOptions): Column {
  return callColumn('schema_of_json', [asValue(text), asOptions(options)]);
}

/**
 * A struct, an array, a map or a variant as JSON text, with the options of the JSON source.
 * @example In SQL, to_json(named_struct('a', array(1.0), 'b', NULL)) gives {"a":[1.0]}
 */
export function to_json(expr: OperandArgument, options?: FormatOptions): Column {
  return callColumn('to_json', [expr, asOptions(options)]);
}
