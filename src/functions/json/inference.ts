import * as types from '../../types/data-type.js';
import type { DataType, Field } from '../../types/data-type.js';
import { readLongAt } from '../../types/plain-numbers.js';
import { inferredTimestampKinds, strictDatetimeParser } from '../records/datetimes.js';
import { decimalOrDouble, mergeScalarTypes } from '../records/merge-types.js';
import { type RecordContext, refuseOtherLocales } from '../records/options.js';
import { parseBigint, parseWrittenDecimal } from '../records/scalars.js';
import { JsonKeys } from './keys.js';
import { closedAt, JsonScanner, OPEN_ARRAY, OPEN_OBJECT, QUOTE, UNUSUAL } from './scanner.js';
import type { Json } from './syntax.js';

/** What has been seen at one place in the records. Objects and arrays grow in place. */
export type JsonShape =
  | { readonly kind: 'scalar'; readonly type: DataType }
  | { readonly kind: 'array'; element: JsonShape }
  | { readonly kind: 'object'; readonly fields: Map<string, JsonShape> };

type ScalarTyper = (json: Json) => DataType;

const NOTHING: JsonShape = { kind: 'scalar', type: types.VOID };
const TEXT: JsonShape = { kind: 'scalar', type: types.STRING };

/** Finds the type that holds all the values that it is shown. */
export class JsonInference {
  shape = NOTHING;
  private readonly keys = new JsonKeys((name) => name);
  private readonly typeOf: ScalarTyper;
  private readonly dropsNulls: boolean;

  constructor(context: RecordContext) {
    this.typeOf = scalarTyper(context);
    this.dropsNulls = context.options.flag('dropFieldIfAllNull') ?? false;
  }

  add(json: Json): void {
    this.shape = absorb(this.shape, json, this.typeOf);
  }

  /** Takes in what another has seen of later values. */
  merge(later: JsonShape): void {
    this.shape = mergeShapes(this.shape, later);
  }

  /** Gives the end of a value that would change nothing, and else `UNUSUAL`. It builds no value. */
  skipKnown(scanner: JsonScanner, start: number, shape = this.shape): number {
    const { bytes } = scanner;
    if (scanner.isNull(start)) return start + 4;
    if (shape.kind === 'scalar') return skipScalar(scanner, start, shape.type);
    const open = shape.kind === 'array' ? OPEN_ARRAY : OPEN_OBJECT;
    if (bytes[start] !== open) return UNUSUAL;
    let at = scanner.firstItem(start, open);
    while (at >= 0) {
      if (shape.kind === 'object' && (at = this.keys.read(scanner, at)) === UNUSUAL) break;
      const inner = shape.kind === 'array' ? shape.element : shape.fields.get(this.keys.meaning);
      at = inner ? scanner.nextItem(this.skipKnown(scanner, at, inner), open + 2) : UNUSUAL;
    }
    return closedAt(at);
  }

  /** Counts as an object that has a string under this name. */
  addTextField(name: string): void {
    if (this.shape.kind !== 'object') this.shape = { kind: 'object', fields: new Map() };
    this.shape.fields.set(name, TEXT);
  }

  /** The union of the objects' fields, in the order of their names. */
  fields(): Field[] {
    return this.shape.kind === 'object' ? fieldsOf(this.shape.fields, this.dropsNulls) : [];
  }

  type(): DataType {
    const { shape } = this;
    const noFields = types.structType([]);
    const type = typeOfShape(shape, this.dropsNulls);
    if (type) return type;
    if (shape.kind === 'object') return noFields;
    const holdsObjects = shape.kind === 'array' && shape.element.kind === 'object';
    return holdsObjects ? types.arrayType(noFields) : types.STRING;
  }
}

function absorb(shape: JsonShape, json: Json, typeOf: ScalarTyper): JsonShape {
  if (json.kind === 'object') {
    const object: JsonShape = isNothing(shape) ? { kind: 'object', fields: new Map() } : shape;
    if (object.kind !== 'object') return TEXT;
    json.keys.forEach((key, at) => {
      object.fields.set(key, absorb(object.fields.get(key) ?? NOTHING, json.items[at], typeOf));
    });
    return object;
  }
  if (json.kind === 'array') {
    const array: JsonShape = isNothing(shape) ? { kind: 'array', element: NOTHING } : shape;
    if (array.kind !== 'array') return TEXT;
    for (const item of json.items) array.element = absorb(array.element, item, typeOf);
    return array;
  }
  const type = typeOf(json);
  if (type.kind === 'void') return shape;
  if (shape.kind !== 'scalar') return TEXT;
  return shape.type === type ? shape : { kind: 'scalar', type: mergeScalarTypes(shape.type, type) };
}

function mergeShapes(a: JsonShape, b: JsonShape): JsonShape {
  if (isNothing(a) || isNothing(b)) return isNothing(b) ? a : b;
  if (a.kind === 'scalar' && b.kind === 'scalar')
    return { kind: 'scalar', type: mergeScalarTypes(a.type, b.type) };
  if (a.kind === 'array' && b.kind === 'array')
    return { kind: 'array', element: mergeShapes(a.element, b.element) };
  if (a.kind !== 'object' || b.kind !== 'object') return TEXT;
  for (const [key, shape] of b.fields)
    a.fields.set(key, mergeShapes(a.fields.get(key) ?? NOTHING, shape));
  return a;
}

function isNothing(shape: JsonShape): boolean {
  return shape.kind === 'scalar' && shape.type.kind === 'void';
}

/** The most digits that always fit in a BIGINT. */
const LONG_DIGITS = 18;
const long = new Int32Array(2);

function skipScalar(scanner: JsonScanner, start: number, { kind }: DataType): number {
  if (kind === 'string') return scanner.value(start);
  if (kind === 'boolean') return scanner.boolean(start);
  const { bytes } = scanner;
  if (bytes[start] === QUOTE) return bytes[start + 1] === QUOTE ? start + 2 : UNUSUAL;
  const end = kind === 'bigint' || kind === 'double' ? scanner.number(start) : UNUSUAL;
  if (end === UNUSUAL || !scanner.isInteger) return kind === 'double' ? end : UNUSUAL;
  return end - start <= LONG_DIGITS || readLongAt(bytes, start, end, long, 0) ? end : UNUSUAL;
}

function scalarTyper(context: RecordContext): ScalarTyper {
  const { options } = context;
  const allText = options.flag('primitivesAsString') ?? false;
  const prefersDecimal = options.flag('prefersDecimal') ?? false;
  if (prefersDecimal) refuseOtherLocales(context);
  const timestamps = (options.flag('inferTimestamp') ? inferredTimestampKinds(context) : []).map(
    (kind) => ({ type: { kind }, parse: strictDatetimeParser(kind, context) }),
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

function fieldsOf(shapes: ReadonlyMap<string, JsonShape>, dropsNulls: boolean): Field[] {
  return [...shapes]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([name, shape]) => {
      const type = typeOfShape(shape, dropsNulls);
      return type && name !== '' ? [{ name, type, nullable: true }] : [];
    });
}

/** Objects that never had a named field are left out, and what was always null is a STRING. */
function typeOfShape(shape: JsonShape, dropsNulls: boolean): DataType | undefined {
  if (shape.kind === 'object') {
    const fields = fieldsOf(shape.fields, dropsNulls);
    return fields.length === 0 ? undefined : types.structType(fields);
  }
  if (shape.kind === 'array') {
    const element = typeOfShape(shape.element, dropsNulls);
    return element && types.arrayType(element);
  }
  if (!isNothing(shape)) return shape.type;
  return dropsNulls ? undefined : types.STRING;
}
