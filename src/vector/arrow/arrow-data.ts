/** Vectors as Arrow arrays. Where the layouts agree, an array is the vector's own memory. */
import * as arrow from 'apache-arrow';
import { SparkError } from '../../errors/spark-error.js';
import {
  BINARY,
  type DataType,
  innerTypes,
  isNested,
  sameType,
  type StructType,
} from '../../types/data-type.js';
import { replaceInvalidUtf8 } from '../../types/utf8.js';
import type { CalendarInterval, Value, VariantValue } from '../../types/value.js';
import { valuesOf } from '../access.js';
import type { Batch } from '../batch.js';
import { vectorOf } from '../build.js';
import { joinText } from '../join-text.js';
import { packItems } from '../list.js';
import { flatten } from '../reshape.js';
import { isEachUtf8 } from '../text.js';
import type {
  BytesVector,
  DictionaryVector,
  FlatVector,
  NumberVector,
  Vector,
  WideVector,
} from '../vector.js';
import { widen } from '../wide.js';
import { arrowField } from './arrow-type.js';

/** What an Arrow array holds besides its validity. */
interface Contents {
  readonly data?: ArrayBufferView;
  readonly offsets?: Int32Array;
  readonly children?: arrow.Data[];
}

/** Changes the values of a column, or of a part of one, that has no parts itself. */
type LeafConversion = (leaf: FlatVector) => FlatVector;

/**
 * A table in memory of its own. A user may change it or keep it for long, and `tableToIPC` writes
 * arrays that overlap only once.
 */
export function arrowTable(
  schema: StructType,
  batches: readonly Batch[],
  timeZone: string,
): arrow.Table {
  const target = new arrow.Schema(schema.fields.map((field) => arrowField(field, timeZone)));
  const records = batches.map(
    (batch) => new arrow.RecordBatch(target, copyOf(recordBatch(schema, target, batch).data)),
  );
  return new arrow.Table(target, records);
}

function copyOf<Type extends arrow.DataType>(data: arrow.Data<Type>): arrow.Data<Type> {
  const arrays = [data.valueOffsets, data.values, data.nullBitmap] as (Uint8Array | undefined)[];
  const buffers = arrays.map((array) => array?.slice()) as never;
  return data.clone(data.type, 0, data.length, data.nullCount, buffers, data.children.map(copyOf));
}

/** Only to be read. `target` has the Arrow field of each field of `schema`. */
export function recordBatch(
  schema: StructType,
  target: arrow.Schema,
  { columns, rowCount }: Batch,
  convert: LeafConversion = (leaf) => leaf,
): arrow.RecordBatch {
  const { fields } = target;
  const children = columns.map((column, at) =>
    arrowData(flatAs(column, schema.fields[at].type), fields[at], convert),
  );
  const type = new arrow.Struct(fields);
  return new arrow.RecordBatch(target, arrow.makeData({ type, length: rowCount, children }));
}

/** The layout follows the vector's type, so that must be the column's. */
function flatAs(vector: Vector, type: DataType): FlatVector {
  return sameType(vector.type, type) ? flatten(vector) : vectorOf(type, valuesOf(vector));
}

function arrowData(vector: FlatVector, field: arrow.Field, convert: LeafConversion): arrow.Data {
  const target = field.type as arrow.DataType;
  const { length } = vector;
  if (arrow.DataType.isNull(target)) return arrow.makeData({ type: target, length });
  const hasParts = isNested(vector.type) || vector.type.kind === 'variant';
  const { data, offsets, children } = hasParts
    ? nestedContents(vector, target, convert)
    : leafContents(convert(vector), target);
  // Under a NULL struct, a field that cannot be NULL holds a zero or an empty value.
  const validity = field.nullable ? vector.validity : null;
  const nullCount = validity ? countNulls(validity) : 0;
  const buffers = [offsets, data, validity ? bitmap(validity) : undefined] as never;
  return new arrow.Data(target, 0, length, nullCount, buffers, children);
}

function leafContents(vector: FlatVector, target: arrow.DataType): Contents {
  if (vector.form === 'bytes' || vector.form === 'dictionary') return byteContents(vector, target);
  if (vector.type.kind === 'calendarInterval') {
    const halves = BigInt64Array.from(valuesOf(vector).flatMap(intervalHalves));
    return { data: new Int32Array(halves.buffer) };
  }
  if (arrow.DataType.isDecimal(target)) {
    const { buffer, byteOffset, length } = wordsOf(vector);
    return { data: new Uint32Array(buffer, byteOffset, length) };
  }
  if (target.ArrayType === BigInt64Array) {
    const words = wordsOf(vector);
    const { buffer, byteOffset } = words.byteOffset % 8 === 0 ? words : words.slice();
    const counts = new BigInt64Array(buffer, byteOffset, vector.length);
    const isNanos = arrow.DataType.isTime(target) && target.unit === arrow.TimeUnit.NANOSECOND;
    return { data: isNanos ? counts.map((micros) => micros * 1000n) : counts };
  }
  const { values } = vector as NumberVector;
  if (arrow.DataType.isBool(target)) return { data: bitmap(values) };
  const Layout = target.ArrayType as Float64ArrayConstructor;
  return { data: values instanceof Layout ? values : new Layout(values) };
}

function wordsOf(integers: FlatVector): Int32Array {
  const vector = integers as NumberVector | WideVector;
  return (vector.form === 'wide' ? vector : widen(vector.type, vector.values, null)).words;
}

/** A STRING may hold any bytes, but Arrow's text must be valid UTF-8. */
function byteContents(vector: BytesVector | DictionaryVector, target: arrow.DataType): Contents {
  let joined = joinText(vector.type, [vector], vector.validity);
  if (arrow.DataType.isUtf8(target) && !isEachUtf8(joined)) {
    const texts = valuesOf(joined).map((text) => replaceInvalidUtf8((text ?? '') as string));
    joined = vectorOf(vector.type, texts) as BytesVector;
  }
  return { data: joined.bytes, offsets: joined.offsets };
}

function nestedContents(
  vector: FlatVector,
  target: arrow.DataType,
  convert: LeafConversion,
): Contents {
  const inner = vector.type.kind === 'variant' ? [BINARY, BINARY] : innerTypes(vector.type);
  const childrenOf = (parent: arrow.DataType, columns: readonly Vector[]): arrow.Data[] =>
    columns.map((column, at) => arrowData(flatAs(column, inner[at]), parent.children[at], convert));
  if (vector.form === 'struct') return { children: childrenOf(target, vector.children) };
  if (vector.form !== 'list') {
    const variants = valuesOf(vector) as (VariantValue | null)[];
    const partOf = (part: keyof VariantValue) =>
      vectorOf(
        BINARY,
        variants.map((it) => it && it[part]),
      );
    return { children: childrenOf(target, [partOf('value'), partOf('metadata')]) };
  }
  const packed = packItems(vector);
  const { offsets } = packed;
  if (vector.type.kind === 'array')
    return { offsets, children: childrenOf(target, packed.children) };
  const entry = target.children[0].type as arrow.Struct;
  const children = childrenOf(entry, packed.children);
  const entries = arrow.makeData({ type: entry, length: children[0].length, children });
  return { offsets, children: [entries] };
}

/** The low and the high 64 bits. Storing them in a `BigInt64Array` cuts each to size. */
function intervalHalves(value: Value): bigint[] {
  if (value === null) return [0n, 0n];
  const { months, days, microseconds } = value as CalendarInterval;
  const nanoseconds = BigInt(microseconds) * 1000n;
  if (nanoseconds !== BigInt.asIntN(64, nanoseconds)) {
    const message =
      'Arrow cannot hold an interval of more than 2,562,047 hours. Cast it to STRING.';
    throw new SparkError('DATETIME_OVERFLOW', message);
  }
  return [(BigInt(days) << 32n) | BigInt(months >>> 0), nanoseconds];
}

function countNulls(validity: Uint8Array): number {
  let count = validity.length;
  for (let row = 0; row < validity.length; row++) count -= validity[row];
  return count;
}

function bitmap(bits: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(bits.length / 64) * 8);
  for (let index = 0; index < bits.length; index++)
    if (bits[index] !== 0) bytes[index >>> 3] |= 1 << (index & 7);
  return bytes;
}
