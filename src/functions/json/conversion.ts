/** `from_json`, `to_json` and `schema_of_json`. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { type DataType, isNested, STRING, typeSql } from '../../types/data-type.js';
import { scalar } from '../declaration.js';
import { displayFirst, schemaArgument } from '../records/arguments.js';
import {
  fromText,
  type RecordReader,
  requireStringKeys,
  schemaOfText,
  toText,
} from '../records/declarations.js';
import type { RecordContext } from '../records/options.js';
import { JsonInference } from './inference.js';
import { converterFor } from './reading.js';
import { type Json, leniencyOf, parseJson } from './syntax.js';
import { jsonWriter } from './writing.js';

const BLANK = /^[ \t\r\n]*$/;

function requireDocumentType(type: DataType): void {
  if (isNested(type) || type.kind === 'variant') return;
  throw new SparkError(
    'DATATYPE_MISMATCH.INVALID_JSON_SCHEMA',
    `A JSON document is a struct, an array, a map or a variant, not ${typeSql(type)}.`,
  );
}

function jsonReader(type: DataType, context: RecordContext): RecordReader {
  const leniency = leniencyOf(context.options);
  const convert = converterFor(type, { ...context, keepsSpelling: false });
  // A lone object also passes for an array of one struct.
  const takesLoneObject = type.kind === 'array' && type.element.kind === 'struct';
  return (text, findings) => {
    if (BLANK.test(text)) return null;
    const json = parseJson(text, leniency);
    if (typeof json === 'string') {
      findings.problem = json;
      return null;
    }
    const root: Json =
      takesLoneObject && json.kind === 'object' ? { kind: 'array', items: [json], text } : json;
    const value = convert(root, findings) ?? null;
    if (value === null) findings.problem ??= `it is not a valid ${typeSql(type)}`;
    return value;
  };
}

/** Spark would list such a field twice, in a type that nothing can read. */
function repeatsKey(json: Json): boolean {
  if (json.kind === 'object' && new Set(json.keys).size < json.keys.length) return true;
  return (json.kind === 'object' || json.kind === 'array') && json.items.some(repeatsKey);
}

function inferType(text: string, context: RecordContext): DataType {
  if (BLANK.test(text)) return STRING;
  const json = parseJson(text, leniencyOf(context.options));
  if (typeof json === 'string') {
    throw new SparkError('INVALID_ARGUMENT', `The sample is not JSON: ${json}.`);
  }
  if (repeatsKey(json)) throw notImplemented('a sample of JSON that repeats a key');
  const inference = new JsonInference(context);
  inference.add(json);
  return inference.type();
}

export const conversionFunctions = [
  scalar({
    names: ['from_json'],
    takesTextApart: true,
    doc: 'JSON text as a value of the schema, with the options of the JSON source. What does not fit is NULL.',
    examples: [[`from_json('{"a": 1, "b": "x"}', 'a INT, b INT')`, '{"a":1,"b":null}']],
    ...fromText({
      check(type) {
        requireDocumentType(type);
        requireStringKeys(type, 'JSON');
      },
      reader: jsonReader,
    }),
    display: (texts, call) =>
      schemaArgument(call, 1).kind === 'map' ? 'entries' : displayFirst(texts, call),
  }),
  scalar({
    names: ['to_json'],
    doc: 'A struct, an array, a map or a variant as JSON text, with the options of the JSON source.',
    examples: [["to_json(named_struct('a', array(1.0), 'b', NULL))", '{"a":[1.0]}']],
    ...toText({
      check: requireDocumentType,
      writer: jsonWriter,
    }),
  }),
  scalar({
    names: ['schema_of_json'],
    doc: 'The type that is inferred from a constant sample of JSON, in SQL.',
    examples: [[`schema_of_json('[{"a": 1}]')`, 'ARRAY<STRUCT<a: BIGINT>>']],
    ...schemaOfText(inferType),
  }),
];
