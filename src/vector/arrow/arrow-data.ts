import * as arrow from 'apache-arrow';
import { concatenateBytes, offsetsOf } from '../../types/bytes.js';
import { BINARY, type DataType, innerTypes, type StructType } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { replaceInvalidUtf8 } from '../../types/utf8.js';
import type { CalendarInterval, MapValue, Value, VariantValue } from '../../types/value.js';
import { valuesOf } from '../access.js';
import type { Batch } from '../batch.js';
import { arrowField } from './arrow-type.js';

/** What an Arrow array holds besides its validity. */
interface Contents {
  readonly data?: ArrayBufferView;
  readonly offsets?: Int32Array;
  readonly children?: arrow.Data[];
}

const encoder = new TextEncoder();

export function arrowTable(
  schema: StructType,
  batches: readonly Batch[],
  timeZone: string,
): arrow.Table {
  const target = new arrow.Schema(schema.fields.map((field) => arrowField(field, timeZone)));
  const records = batches.map((batch) => recordBatch(schema, target, batch));
  return new arrow.Table(target, records);
}

/** `target` has the Arrow field of each field of `schema`. */
export function recordBatch(
  schema: StructType,
  target: arrow.Schema,
  { columns, rowCount }: Batch,
): arrow.RecordBatch {
  const { fields } = target;
  const children = columns.map((column, at) =>
    arrowData(valuesOf(column), schema.fields[at].type, fields[at]),
  );
  const type = new arrow.Struct(fields);
  return new arrow.RecordBatch(target, arrow.makeData({ type, length: rowCount, children }));
}

function arrowData(values: readonly Value[], type: DataType, field: arrow.Field): arrow.Data {
  const target = field.type as arrow.DataType;
  const { data, offsets, children } = contentsOf(values, type, target);
  // Under a NULL struct, a field that cannot be NULL holds a zero or an empty value.
  const valid = values.map((value) => value !== null || !field.nullable);
  const validity = bitmap(valid);
  const nullCount = valid.filter((isValid) => !isValid).length;
  const buffers = (type.kind === 'void' ? [] : [offsets, data, validity]) as never;
  return new arrow.Data(target, 0, values.length, nullCount, buffers, children);
}

function contentsOf(values: readonly Value[], type: DataType, target: arrow.DataType): Contents {
  switch (type.kind) {
    case 'boolean':
      return { data: bitmap(values.map((value) => value === true)) };
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'dayTimeInterval':
      return { data: BigInt64Array.from(values, bigintOf) };
    case 'time':
      return { data: BigInt64Array.from(values, (micros) => bigintOf(micros) * 1000n) };
    case 'decimal':
      return { data: new Uint32Array(BigInt64Array.from(values.flatMap(decimalHalves)).buffer) };
    case 'calendarInterval':
      return { data: new Int32Array(BigInt64Array.from(values.flatMap(intervalHalves)).buffer) };
    case 'string':
      return joined(
        values.map((text) => encoder.encode(replaceInvalidUtf8((text ?? '') as string))),
      );
    case 'binary':
      return joined(values.map((bytes) => (bytes ?? new Uint8Array()) as Uint8Array));
    case 'array':
    case 'map':
    case 'struct':
      return nestedContents(values, type, target);
    case 'variant': {
      const variants = values as (VariantValue | null)[];
      const children = (['value', 'metadata'] as const).map((part, at) =>
        arrowData(
          variants.map((variant) => variant && variant[part]),
          BINARY,
          target.children[at],
        ),
      );
      return { children };
    }
    case 'void':
      return {};
    default: {
      const NumberArray = target.ArrayType as Float64ArrayConstructor;
      return { data: NumberArray.from(values, Number) };
    }
  }
}

function nestedContents(
  values: readonly Value[],
  type: DataType,
  target: arrow.DataType,
): Contents {
  const inner = innerTypes(type);
  const childrenOf = (parent: arrow.DataType, columns: readonly Value[][]): arrow.Data[] =>
    columns.map((column, at) => arrowData(column, inner[at], parent.children[at]));
  if (type.kind === 'map') {
    const maps = values.map((map) => (map ?? { keys: [], values: [] }) as MapValue);
    const keys = maps.flatMap((map) => map.keys);
    const entry = target.children[0].type as arrow.Struct;
    const children = childrenOf(entry, [keys, maps.flatMap((map) => map.values)]);
    return {
      offsets: offsetsOf(maps.map((map) => map.keys)),
      children: [arrow.makeData({ type: entry, length: keys.length, children })],
    };
  }
  const lists = values.map((list) => (list ?? []) as Value[]);
  if (type.kind === 'array') {
    return { offsets: offsetsOf(lists), children: childrenOf(target, [lists.flat()]) };
  }
  const columns = inner.map((_, at) => lists.map((struct) => struct[at] ?? null));
  return { children: childrenOf(target, columns) };
}

function bigintOf(value: Value): bigint {
  return BigInt((value ?? 0) as Exact);
}

/** The low and the high 64 bits. Storing them in a `BigInt64Array` cuts each to size. */
function decimalHalves(value: Value): bigint[] {
  return [bigintOf(value), bigintOf(value) >> 64n];
}

function intervalHalves(value: Value): bigint[] {
  if (value === null) return [0n, 0n];
  const { months, days, microseconds } = value as CalendarInterval;
  return [(BigInt(days) << 32n) | BigInt(months >>> 0), BigInt(microseconds) * 1000n];
}

function joined(items: readonly Uint8Array[]): Contents {
  return { data: concatenateBytes(items), offsets: offsetsOf(items) };
}

function bitmap(bits: readonly boolean[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(bits.length / 64) * 8);
  for (const [index, bit] of bits.entries()) bytes[index >>> 3] |= Number(bit) << (index & 7);
  return bytes;
}
