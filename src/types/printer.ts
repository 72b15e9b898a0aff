/** Builds the function that prints a type's values. Spark's text forms differ only in a style. */
import { claimHeap, mapWithinHeap } from '../platform/heap.js';
import type { DataType } from './data-type.js';
import { formatDate, formatLocalTimestamp, formatTime } from './datetime-text.js';
import { formatDecimal } from './decimal.js';
import type { Exact } from './exact.js';
import { formatDouble, formatFloat } from './float-text.js';
import { formatCalendarInterval, formatInterval } from './interval-format.js';
import { UTC, zoneOf } from './time-zone.js';
import { decodeUtf8 } from './utf8.js';
import type { MapValue, Value, VariantValue } from './value.js';
import { variantJson } from './variant/text.js';

export type Printer = (value: Value) => string;

/** Prints the values, never NULL, of one type. */
export type TypedPrinter = (value: never) => string;

export interface PrintStyle {
  readonly timeZone: string;
  /** The text of a NULL inside another value. */
  readonly innerNull: string;
  readonly layout: Layout;
  /** Where the style prints a type otherwise than a cast to STRING does. */
  readonly override?: (type: DataType, isInner: boolean) => TypedPrinter | undefined;
}

/** Puts together the texts inside a nested value. */
export interface Layout {
  array(elements: string[]): string;
  map(keys: string[], values: string[]): string;
  struct(names: readonly string[], values: string[]): string;
}

/** `[1, 2]`, `{a -> 1}` and `{1, a}`. */
export const SPACED_LAYOUT: Layout = {
  array: (elements) => `[${elements.join(', ')}]`,
  map: (keys, values) =>
    `{${mapWithinHeap(keys, (key, at) => `${key} -> ${values[at]}`).join(', ')}}`,
  struct: (_, values) => `{${values.join(', ')}}`,
};

/** The printer takes no NULL, except inside a nested value. */
export function printerOf(type: DataType, style: PrintStyle): Printer {
  return (style.override?.(type, false) ?? standardPrinter(type, style)) as Printer;
}

function innerPrinter(type: DataType, style: PrintStyle): Printer {
  const print = (style.override?.(type, true) ?? standardPrinter(type, style)) as Printer;
  return (value) => (value === null ? style.innerNull : print(value));
}

/** Also claims the room in which the texts will be joined. */
function printAll(values: readonly Value[], print: Printer): string[] {
  const texts = mapWithinHeap(values, print);
  claimHeap(2 * texts.reduce((total, { length }) => total + length, texts.length));
  return texts;
}

function standardPrinter(type: DataType, style: PrintStyle): TypedPrinter {
  switch (type.kind) {
    case 'void':
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
    case 'string':
      return String;
    case 'float':
      return formatFloat;
    case 'double':
      return formatDouble;
    case 'decimal':
      return (unscaled: Exact) => formatDecimal(unscaled, type.scale);
    case 'binary':
      return decodeUtf8;
    case 'date':
      return formatDate;
    case 'time':
      return formatTime;
    case 'timestamp_ntz':
      return formatLocalTimestamp;
    case 'timestamp': {
      const zone = zoneOf(style.timeZone);
      return (instant: Exact) => formatLocalTimestamp(zone.toLocal(instant));
    }
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return (value: Exact) => formatInterval(value, type);
    case 'calendarInterval':
      return formatCalendarInterval;
    case 'variant':
      return (variant: VariantValue) => variantJson(variant, UTC);
    case 'array': {
      const element = innerPrinter(type.element, style);
      return (elements: readonly Value[]) => style.layout.array(printAll(elements, element));
    }
    case 'map': {
      const key = innerPrinter(type.key, style);
      const value = innerPrinter(type.value, style);
      return ({ keys, values }: MapValue) =>
        style.layout.map(printAll(keys, key), printAll(values, value));
    }
    case 'struct': {
      const names = type.fields.map((field) => field.name);
      const fields = type.fields.map((field) => innerPrinter(field.type, style));
      return (values: readonly Value[]) => {
        const texts = fields.map((print, at) => print(values[at]));
        return style.layout.struct(names, texts);
      };
    }
  }
}
