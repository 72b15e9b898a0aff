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
 * An XML element as a struct or a variant. An attribute's field has `_` before its name.
 * @example In SQL, from_xml('<p k="x"><a>1</a></p>', '_k STRING, a INT') gives {"_k":"x","a":1}
 */
export function from_xml(text: OperandArgument, schema: Schema, options?: FormatOptions): Column {
  return callColumn('from_xml', [text, asSchema(schema), asOptions(options)]);
}

/**
 * The struct type that is inferred from a constant sample of XML, in SQL.
 * @example In SQL, schema_of_xml('<a><b>1</b><b>2.5</b></a>') gives STRUCT<b: ARRAY<DOUBLE>>
 */
export function schema_of_xml(text: ValueArgument, options?: FormatOptions): Column {
  return callColumn('schema_of_xml', [asValue(text), asOptions(options)]);
}

/**
 * A struct or a variant as an XML element. A field whose name starts with `_` is an attribute.
 * @example In SQL, to_xml(named_struct('_k', 1), map('rowTag', 'p')) gives <p k="1"/>
 */
export function to_xml(expr: OperandArgument, options?: FormatOptions): Column {
  return callColumn('to_xml', [expr, asOptions(options)]);
}

/**
 * The values of the text nodes or attributes that an XPath selects.
 * @example In SQL, xpath('<a><b>1</b><b>2.5</b></a>', 'a/b/text()') gives ["1","2.5"]
 */
export function xpath(xml: OperandArgument, path: OperandArgument): Column {
  return callColumn('xpath', [xml, path]);
}

/**
 * Whether an XPath is true, or selects any node.
 * @example In SQL, xpath_boolean('<a><b>1</b><b>2.5</b></a>', 'a/c') gives false
 */
export function xpath_boolean(xml: OperandArgument, path: OperandArgument): Column {
  return callColumn('xpath_boolean', [xml, path]);
}

/**
 * The value of an XPath as a DOUBLE, or NaN if it is not a number.
 * @example In SQL, xpath_double('<a><b>1</b><b>2.5</b></a>', 'sum(a/b)') gives 3.5
 */
export function xpath_double(xml: OperandArgument, path: OperandArgument): Column {
  return callColumn('xpath_double', [xml, path]);
}

/** The value of an XPath as a DOUBLE, or NaN if it is not a number. */
export function xpath_number(xml: OperandArgument, path: OperandArgument): Column {
  return callColumn('xpath_number', [xml, path]);
}

/**
 * The value of an XPath as a FLOAT, or NaN if it is not a number.
 * @example In SQL, xpath_float('<a><b>1</b><b>2.5</b></a>', 'sum(a/b)') gives 3.5
 */
export function xpath_float(xml: OperandArgument, path: OperandArgument): Column {
  return callColumn('xpath_float', [xml, path]);
}

/**
 * The value of an XPath as a INT, or 0 if it is not a number.
 * @example In SQL, xpath_int('<a><b>1</b><b>2.5</b></a>', 'sum(a/b)') gives 3
 */
export function xpath_int(xml: OperandArgument, path: OperandArgument): Column {
  return callColumn('xpath_int', [xml, path]);
}

/**
 * The value of an XPath as a BIGINT, or 0 if it is not a number.
 * @example In SQL, xpath_long('<a><b>1</b><b>2.5</b></a>', 'sum(a/b)') gives 3
 */
export function xpath_long(xml: OperandArgument, path: OperandArgument): Column {
  return callColumn('xpath_long', [xml, path]);
}

/**
 * The value of an XPath as a SMALLINT, or 0 if it is not a number.
 * @example In SQL, xpath_short('<a><b>1</b><b>2.5</b></a>', 'sum(a/b)') gives 3
 */
export function xpath_short(xml: OperandArgument, path: OperandArgument): Column {
  return callColumn('xpath_short', [xml, path]);
}

/**
 * The text of the first node that an XPath selects.
 * @example In SQL, xpath_string('<a><b>1</b><b>2.5</b></a>', 'a/b') gives 1
 */
export function xpath_string(xml: OperandArgument, path: OperandArgument): Column {
  return callColumn('xpath_string', [xml, path]);
}
