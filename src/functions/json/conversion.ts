/** `from_json`, `to_json` and `schema_of_json`. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { mapWithinHeap } from '../../platform/heap.js';
import { type DataType, isNested, STRING, typeSql } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { valueAt } from '../../vector/access.js';
import { joinText } from '../../vector/join-text.js';
import { flatten } from '../../vector/reshape.js';
import { buildText } from '../../vector/text-builder.js';
import { isEachUtf8 } from '../../vector/text.js';
import type { BytesVector, Vector } from '../../vector/vector.js';
import { type BoundCall, scalar, type VectorBody } from '../declaration.js';
import { displayFirst, recordContextOf, schemaArgument } from '../records/arguments.js';
import {
  fromText,
  type RecordReader,
  requireStringKeys,
  schemaOfText,
  toText,
} from '../records/declarations.js';
import { corruptColumnOf } from '../records/malformed.js';
import type { RecordContext } from '../records/options.js';
import { interleaveRows, jsonColumnOf } from './column-reading.js';
import { jsonColumnWriter } from './column-writing.js';
import { JsonInference } from './inference.js';
import { converterFor } from './reading.js';
import { JsonScanner } from './scanner.js';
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

const FROM_JSON = fromText({
  check(type) {
    requireDocumentType(type);
    requireStringKeys(type, 'JSON');
  },
  reader: jsonReader,
});

function fromJsonVectors(call: BoundCall): VectorBody | undefined {
  const { type } = call;
  const context = { ...recordContextOf(call, 2), keepsSpelling: false };
  const hasCorruptColumn =
    type.kind === 'struct' && type.fields.some(({ name }) => name === corruptColumnOf(context));
  if (!isNested(type) || hasCorruptColumn || context.options.text('singleVariantColumn')) return;
  const parse = FROM_JSON.bind(call) as (text: string) => Value;
  const column = jsonColumnOf(type, context);
  return (vector: Vector) => {
    const texts = joinText(STRING, [flatten(vector) as BytesVector], flatten(vector).validity);
    if (!isEachUtf8(texts)) return undefined;
    const { offsets, validity, length } = texts;
    const scanner = new JsonScanner(texts.bytes);
    const unusual: number[] = [];
    const order = Array.from({ length }, (_, row) => {
      if (validity?.[row] === 0) return row;
      const isUsual =
        !scanner.isNull(offsets[row]) &&
        column.read(scanner, offsets[row], row) === offsets[row + 1];
      return isUsual ? row : ~(unusual.push(row) - 1);
    });
    const usual = column.finish(scanner, length);
    const others = mapWithinHeap(unusual, (row) => parse(valueAt(texts, row) as string));
    return interleaveRows(usual, others, order);
  };
}

function toJsonVectors(call: BoundCall): VectorBody | undefined {
  if (!isNested(call.types[0])) return undefined;
  const open = jsonColumnWriter(call.types[0], recordContextOf(call, 1));
  return (vector: Vector) => {
    const flat = flatten(vector);
    return buildText(STRING, flat.length, flat.validity, open(flat));
  };
}

export const conversionFunctions = [
  scalar({
    names: ['from_json'],
    takesTextApart: true,
    doc: 'JSON text as a value of the schema, with the options of the JSON source. What does not fit is NULL.',
    examples: [[`from_json('{"a": 1, "b": "x"}', 'a INT, b INT')`, '{"a":1,"b":null}']],
    ...FROM_JSON,
    bindVectors: fromJsonVectors,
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
    bindVectors: toJsonVectors,
  }),
  scalar({
    names: ['schema_of_json'],
    doc: 'The type that is inferred from a constant sample of JSON, in SQL.',
    examples: [[`schema_of_json('[{"a": 1}]')`, 'ARRAY<STRUCT<a: BIGINT>>']],
    ...schemaOfText(inferType),
  }),
];
