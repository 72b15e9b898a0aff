import { joinWithinHeap, mapWithinHeap } from '../platform/heap.js';
import type { DataType } from './data-type.js';
import type { Exact } from './exact.js';
import type { CalendarInterval, MapValue, Value, VariantValue } from './value.js';
import { compareStrings } from './string-order.js';
import { collationComparator, type KeyMaker, keyMaker } from './collation/rules.js';

/** Negative, zero or positive, as `a` sorts before, with or after `b`. */
export type Comparator = (a: Value, b: Value) => number;

/** Spark's order for doubles: -0.0 equals 0.0, and NaN equals itself and is above all else. */
export function compareDoubles(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a === b ? 0 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

export { compareStrings };

export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const length = Math.min(a.length, b.length);
  for (let index = 0; index < length; index++) {
    if (a[index] !== b[index]) return a[index] - b[index];
  }
  return a.length - b.length;
}

function compareIntegers(a: Exact, b: Exact): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The ascending order of a type's values, with NULL first at every depth. */
export function comparatorFor(type: DataType): Comparator {
  const compare = presentComparator(type) as Comparator;
  return (a, b) =>
    a === null || b === null ? Number(b === null) - Number(a === null) : compare(a, b);
}

function presentComparator(type: DataType): (a: never, b: never) => number {
  switch (type.kind) {
    case 'float':
    case 'double':
      return compareDoubles;
    case 'string':
      return type.collation ? collationComparator(type.collation) : compareStrings;
    case 'binary':
      return compareBytes;
    case 'array': {
      const element = comparatorFor(type.element);
      return listComparator(() => element);
    }
    case 'struct': {
      const fields = type.fields.map((field) => comparatorFor(field.type));
      return listComparator((index) => fields[index]);
    }
    case 'map':
    case 'calendarInterval':
    case 'variant':
      // These have no order in SQL, but they can be tested for equality.
      return (a: Value, b: Value) => compareStrings(keyText(a, type), keyText(b, type));
    default:
      return compareIntegers;
  }
}

function listComparator(comparatorAt: (index: number) => Comparator) {
  return (a: readonly Value[], b: readonly Value[]): number => {
    const length = Math.min(a.length, b.length);
    for (let index = 0; index < length; index++) {
      const order = comparatorAt(index)(a[index], b[index]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  };
}

/** A primitive for `Map` and `Set`, equal for two values exactly when SQL groups them together. */
export function valueKey(value: Value, type: DataType): Exact | string | boolean | null {
  if (typeof value === 'string') return stringKey(value, type);
  return value === null || typeof value !== 'object' ? value : keyText(value, type);
}

const keyMakers = new WeakMap<DataType, KeyMaker>();

/** Keys of collated text can be compared only if they were made for the same type object. */
function stringKey(text: string, type: DataType): string {
  if (type.kind !== 'string' || !type.collation) return text;
  let keyOf = keyMakers.get(type);
  if (!keyOf) keyMakers.set(type, (keyOf = keyMaker(type.collation)));
  return keyOf(text);
}

function keyText(value: Value, type: DataType): string {
  if (typeof value === 'string') return JSON.stringify(stringKey(value, type));
  if (value === null || typeof value !== 'object') return String(value);
  switch (type.kind) {
    case 'array':
      return `[${joinWithinHeap(
        mapWithinHeap(value as Value[], (item) => keyText(item, type.element)),
        ',',
      )}]`;
    case 'struct':
      return `[${(value as Value[]).map((item, at) => keyText(item, type.fields[at].type)).join()}]`;
    case 'map': {
      const { keys, values } = value as MapValue;
      const entry = (key: Value, at: number): string =>
        `${keyText(key, type.key)}:${keyText(values[at], type.value)}`;
      return `{${mapWithinHeap(keys, entry).sort().join()}}`;
    }
    case 'calendarInterval': {
      const { months, days, microseconds } = value as CalendarInterval;
      return `${months} ${days} ${microseconds}`;
    }
    case 'variant': {
      const { value: bytes, metadata } = value as VariantValue;
      return `<${bytes.join()};${metadata.join()}>`;
    }
    default:
      return `<${(value as Uint8Array).join()}>`;
  }
}
