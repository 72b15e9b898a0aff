// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { callColumn, type OperandArgument } from '../call.js';

/** The value in Avro bytes that were written with a schema, which is given as JSON. */
export function from_avro(
  child: OperandArgument,
  jsonFormatSchema: OperandArgument,
  options?: OperandArgument,
): Column {
  return callColumn('from_avro', [child, jsonFormatSchema, options]);
}

/** The type that `from_avro` gives for a schema, in SQL. */
export function schema_of_avro(
  jsonFormatSchema: OperandArgument,
  options?: OperandArgument,
): Column {
  return callColumn('schema_of_avro', [jsonFormatSchema, options]);
}

/** A value as Avro bytes, in a schema that is given as JSON or else follows from its type. */
export function to_avro(child: OperandArgument, jsonFormatSchema?: OperandArgument): Column {
  return callColumn('to_avro', [child, jsonFormatSchema]);
}
