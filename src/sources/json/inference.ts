import type { DataFile } from '../../plan/table.js';
import * as types from '../../types/data-type.js';
import type { DataType, Field, StructType } from '../../types/data-type.js';
import type { ReadContext } from '../format.js';
import { reading } from '../read-failure.js';
import { corruptColumnOf, malformedRecord, parseModeOf } from '../text/collector.js';
import { decimalOrDouble, mergeScalarTypes } from '../text/merge-types.js';
import {
  inferredTimestampTypes,
  parseBigint,
  parseWrittenDecimal,
  textParser,
} from '../text/scalars.js';
import { readRecords, rowsOf } from './records.js';
import type { Json } from './syntax.js';

/** What has been seen at one place in the records. Objects and arrays grow in place. */
type Shape =
  | { readonly kind: 'scalar'; readonly type: DataType }
  | { readonly kind: 'array'; element: Shape }
  | { readonly kind: 'object'; readonly fields: Map<string, Shape> };

type ScalarTyper = (json: Json) => DataType;

const NOTHING: Shape = { kind: 'scalar', type: types.VOID };
const TEXT: Shape = { kind: 'scalar', type: types.STRING };

/** The union of all records' fields, in the order of their names. */
export async function inferJsonSchema(
  files: readonly DataFile[],
  context: ReadContext,
): Promise<StructType | undefined> {
  let isEmpty = true as boolean;
  const root = { kind: 'object', fields: new Map<string, Shape>() } as const;
  const typeOf = scalarTyper(context);
  const mode = parseModeOf(context);
  const addFile = async (file: DataFile): Promise<void> => {
    for await (const records of readRecords(file, context.options)) {
      for (const record of records) {
        isEmpty = false;
        const rows = rowsOf(withoutNulls(record.json));
        if (typeof rows !== 'string') rows.forEach((row) => absorb(root, row, typeOf));
        else if (mode === 'FAILFAST') throw malformedRecord(file.path, record, rows);
        else if (mode === 'PERMISSIVE') root.fields.set(corruptColumnOf(context), TEXT);
      }
    }
  };
  for (const file of files) await reading(file.path, () => addFile(file));
  if (isEmpty) return undefined;
  return types.structType(fieldsOf(root.fields, context.options.flag('dropFieldIfAllNull')));
}

/** A `null` in the place of a row is malformed when read, but says nothing of the schema. */
function withoutNulls(json: Json | string): Json | string {
  if (typeof json === 'string') return json;
  const items = json.kind === 'array' ? json.items : [json];
  return { kind: 'array', text: json.text, items: items.filter(({ kind }) => kind !== 'null') };
}

function absorb(shape: Shape, json: Json, typeOf: ScalarTyper): Shape {
  if (json.kind === 'object') {
    const object: Shape = shape === NOTHING ? { kind: 'object', fields: new Map() } : shape;
    if (object.kind !== 'object') return TEXT;
    json.keys.forEach((key, at) => {
      object.fields.set(key, absorb(object.fields.get(key) ?? NOTHING, json.items[at], typeOf));
    });
    return object;
  }
  if (json.kind === 'array') {
    const array: Shape = shape === NOTHING ? { kind: 'array', element: NOTHING } : shape;
    if (array.kind !== 'array') return TEXT;
    for (const item of json.items) array.element = absorb(array.element, item, typeOf);
    return array;
  }
  const type = typeOf(json);
  if (type.kind === 'void') return shape;
  if (shape.kind !== 'scalar') return TEXT;
  return shape.type === type ? shape : { kind: 'scalar', type: mergeScalarTypes(shape.type, type) };
}

function scalarTyper(context: ReadContext): ScalarTyper {
  const { options } = context;
  const allText = options.flag('primitivesAsString') ?? false;
  const prefersDecimal = options.flag('prefersDecimal') ?? false;
  const timestamps = (options.flag('inferTimestamp') ? inferredTimestampTypes(context) : []).map(
    (type) => ({ type, parse: textParser(type, context) }),
  );
  const stringType = (text: string): DataType => {
    // An empty string says no more about the type than a null does.
    if (text === '') return types.VOID;
    const decimal = prefersDecimal ? decimalTypeOf(text.replaceAll(',', '')) : undefined;
    if (decimal?.kind === 'decimal') return decimal;
    return timestamps.find(({ parse }) => parse(text) !== undefined)?.type ?? types.STRING;
  };
  return (json) => {
    if (json.kind === 'null') return types.VOID;
    if (json.kind === 'string') return stringType(json.value);
    if (allText) return types.STRING;
    if (json.kind === 'boolean') return types.BOOLEAN;
    if (json.kind === 'integer' && parseBigint(json.text) !== undefined) return types.BIGINT;
    return json.kind === 'integer' || prefersDecimal ? decimalTypeOf(json.text) : types.DOUBLE;
  };
}

function decimalTypeOf(text: string): DataType {
  const decimal = parseWrittenDecimal(text);
  if (!decimal) return types.DOUBLE;
  return decimalOrDouble(Math.max(decimal.precision, decimal.scale), decimal.scale);
}

function fieldsOf(shapes: ReadonlyMap<string, Shape>, dropsNulls = false): Field[] {
  return [...shapes]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([name, shape]) => {
      const type = typeOfShape(shape, dropsNulls);
      return type && name !== '' ? [{ name, type, nullable: true }] : [];
    });
}

/** Objects that never had a named field are left out, and what was always null is a STRING. */
function typeOfShape(shape: Shape, dropsNulls: boolean): DataType | undefined {
  if (shape.kind === 'object') {
    const fields = fieldsOf(shape.fields, dropsNulls);
    return fields.length === 0 ? undefined : types.structType(fields);
  }
  if (shape.kind === 'array') {
    const element = typeOfShape(shape.element, dropsNulls);
    return element && types.arrayType(element);
  }
  if (shape !== NOTHING) return shape.type;
  return dropsNulls ? undefined : types.STRING;
}
