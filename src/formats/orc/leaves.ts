/** Reading the values of primitive columns. NULLs take no room in their streams. */
import type { DataType, DecimalType } from '../../types/data-type.js';
import { fitsPrecision, rescale } from '../../types/decimal.js';
import type { Exact } from '../../types/exact.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { take } from '../../vector/reshape.js';
import { type BytesVector, bytesVector, type Vector } from '../../vector/vector.js';
import { viewOf } from '../../types/byte-view.js';
import { booleanRuns, byteRuns, fromZigzag, type Next } from './run-length.js';
import type { OrcColumn } from './schema.js';
import type { Stripe, StreamKind } from './stripe.js';
import { dayConverter, timestamps } from './timestamps.js';

/** Gives the next `count` values of a column. */
export type ColumnReader = (count: number) => Vector;

const INTEGER_LIMITS: Partial<Record<DataType['kind'], number>> = {
  smallint: 2 ** 15,
  int: 2 ** 31,
  date: 2 ** 31,
  yearMonthInterval: 2 ** 31,
};
const LARGEST_STORED_SCALE = 100;

/** `type` is the column's own. */
export async function leafReader(
  column: OrcColumn,
  type: DataType,
  stripe: Stripe,
): Promise<ColumnReader> {
  if (type.kind === 'string' || type.kind === 'binary') return stringReader(column, type, stripe);
  const next = await valuesIn(column, type, stripe);
  return (count) => vectorOf(type, repeatedly(next, count));
}

/** Grows as the values come, so that a count which the streams cannot back allocates nothing. */
export function repeatedly<Item>(next: Next<Item>, count: number): Item[] {
  const items: Item[] = [];
  while (items.length < count) items.push(next());
  return items;
}

async function valuesIn(column: OrcColumn, type: DataType, stripe: Stripe): Promise<Next<Value>> {
  switch (type.kind) {
    case 'boolean':
      return booleanRuns(await stripe.stream(column, 'data'));
    case 'tinyint':
      return byteRuns(await stripe.stream(column, 'data'));
    case 'float':
    case 'double': {
      const data = await stripe.stream(column, 'data');
      return type.kind === 'float'
        ? () => viewOf(data.take(4)).getFloat32(0, true)
        : () => viewOf(data.take(8)).getFloat64(0, true);
    }
    case 'decimal':
      return decimals(column, type, stripe);
    case 'timestamp':
      return timestamps(column, stripe);
    case 'date': {
      const [next, convert] = [await integers(column, type, stripe), dayConverter(stripe)];
      return () => convert(Number(next()));
    }
    default:
      return integers(column, type, stripe);
  }
}

async function integers(column: OrcColumn, type: DataType, stripe: Stripe): Promise<Next<Exact>> {
  const next = await stripe.integers(column, 'data', true);
  const limit = INTEGER_LIMITS[type.kind] ?? 2 ** 63;
  return () => {
    const value = next();
    if (value >= -limit && value < limit) return value;
    throw new Error('an integer is out of range');
  };
}

/** Each value has a scale of its own. As in Spark, one that the column cannot hold is NULL. */
async function decimals(
  column: OrcColumn,
  type: DecimalType,
  stripe: Stripe,
): Promise<Next<Value>> {
  const data = await stripe.stream(column, 'data');
  const nextScale = await stripe.integers(column, 'secondary', true);
  return () => {
    const scale = Number(nextScale());
    if (Math.abs(scale) > LARGEST_STORED_SCALE) throw new Error('a decimal is out of range');
    const unscaled = rescale(fromZigzag(data.varint()), scale, type.scale);
    return fitsPrecision(unscaled, type.precision) ? unscaled : null;
  };
}

async function stringReader(
  column: OrcColumn,
  type: DataType,
  stripe: Stripe,
): Promise<ColumnReader> {
  const stringsIn = async (kind: StreamKind) => {
    const data = await stripe.stream(column, kind);
    const nextLength = await stripe.counts(column, 'length');
    return (length: number): BytesVector => {
      let size = 0;
      const ends = repeatedly(() => (size += nextLength()), length);
      const offsets = new Int32Array(length + 1);
      offsets.set(ends, 1);
      return bytesVector(type, data.take(size), offsets, null);
    };
  };
  const dictionarySize = stripe.dictionarySize(column);
  if (dictionarySize === undefined) return stringsIn('data');

  const dictionary = (await stringsIn('dictionary'))(dictionarySize);
  const nextCode = await stripe.counts(column, 'data');
  return (count) => {
    const codes = repeatedly(nextCode, count);
    if (codes.some((code) => code >= dictionarySize)) {
      throw new Error('a value is not in its dictionary');
    }
    return count === 0 ? vectorOf(type, []) : take(dictionary, Int32Array.from(codes));
  };
}
