/** The engine's values as users get them, in results and as the arguments of their functions. */
import { checkHeapAt, claimHeap, mapWithinHeap } from '../../platform/heap.js';
import { setting, type Settings } from '../../settings/settings.js';
import type { DataType, Field, MapType } from '../../types/data-type.js';
import { formatDate, formatLocalTimestamp } from '../../types/datetime-text.js';
import { formatDecimal } from '../../types/decimal.js';
import type { Exact } from '../../types/exact.js';
import { replaceInvalidUtf8 } from '../../types/utf8.js';
import type { MapValue, Value, VariantValue } from '../../types/value.js';
import { castPrinter } from '../../types/value-text.js';
import { openVariant } from '../../types/variant/read.js';
import { Decimal } from './decimal.js';
import { Row } from './row.js';
import { timestampOf } from './timestamp.js';

/** A growing `Map` holds its old table and one of twice the size. */
const MAP_ENTRY_BYTES = 84;

export type Exporter = (value: Value) => unknown;

export function exporterFor(type: DataType, settings: Settings): Exporter {
  const convert = nonNullExporter(type, settings);
  return convert ? (value) => (value === null ? null : convert(value as never)) : (value) => value;
}

/** Gives `undefined` for the types whose values users take as they are. */
function nonNullExporter(
  type: DataType,
  settings: Settings,
): ((value: never) => unknown) | undefined {
  switch (type.kind) {
    case 'bigint':
      return setting(settings, 'kindling.bigint') === 'always' ? BigInt : undefined;
    case 'decimal':
      return (unscaled: Exact) => new Decimal(formatDecimal(unscaled, type.scale));
    case 'date':
      return formatDate;
    case 'timestamp':
      return timestampOf;
    case 'timestamp_ntz':
      return (local: Exact) => formatLocalTimestamp(local).replace(' ', 'T');
    case 'time':
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'calendarInterval':
      return castPrinter(type, settings.timeZone, true);
    case 'string':
      return replaceInvalidUtf8;
    case 'binary':
      // A copy, since the bytes may be those of a stored table.
      return (bytes: Uint8Array) => new Uint8Array(bytes);
    case 'array': {
      const exportElement = exporterFor(type.element, settings);
      return (elements: readonly Value[]) => mapWithinHeap(elements, exportElement);
    }
    case 'map':
      return mapExporter(type, settings);
    case 'struct':
      return objectExporter(type.fields, settings);
    case 'variant':
      return (variant: VariantValue) => exportVariant(variant, settings);
    default:
      return undefined;
  }
}

/** Converts a row or a struct to an array. */
export function arrayExporter(
  fields: readonly Field[],
  settings: Settings,
): (values: readonly Value[]) => unknown[] {
  const exporters = fields.map(({ type }) => exporterFor(type, settings));
  return (values) => exporters.map((convert, index) => convert(values[index]));
}

/** Converts a row to a `Row`. */
export function rowExporter(
  fields: readonly Field[],
  settings: Settings,
): (values: readonly Value[]) => Row {
  const names = distinctNames(fields);
  const convert = arrayExporter(fields, settings);
  return (values) => Row.named(names, convert(values));
}

/** Converts a row or a struct to a plain object. */
export function objectExporter(
  fields: readonly Field[],
  settings: Settings,
): (values: readonly Value[]) => Record<string, unknown> {
  const exporters = fields.map(({ type }) => exporterFor(type, settings));
  const keys = distinctNames(fields);
  // A copy of the template has `__proto__` as its own property, so assigning to that is safe.
  const template: Record<string, unknown> = Object.fromEntries(keys.map((key) => [key, null]));
  return (values) => {
    const object = { ...template };
    for (let index = 0; index < keys.length; index++) {
      object[keys[index]] = exporters[index](values[index]);
    }
    return object;
  };
}

/** A repeated name gets the first suffix that is free: `id`, `id_1`, `id_2`. */
export function distinctNames(fields: readonly Field[]): string[] {
  const names = fields.map(({ name }) => name);
  const taken = new Set(names);
  return names.map((name, index) => {
    if (names.indexOf(name) === index) return name;
    let suffix = 1;
    while (taken.has(`${name}_${suffix}`)) suffix++;
    taken.add(`${name}_${suffix}`);
    return `${name}_${suffix}`;
  });
}

function exportVariant(variant: VariantValue, settings: Settings): unknown {
  const content = openVariant(variant);
  if (content.kind === 'null') return null;
  if (content.kind === 'scalar') return exporterFor(content.type, settings)(content.value);
  const items = mapWithinHeap(content.items, (item) => exportVariant(item, settings));
  if (content.kind === 'array') return items;
  return Object.fromEntries(
    content.keys.map((key, index) => [replaceInvalidUtf8(key), items[index]]),
  );
}

function mapExporter(type: MapType, settings: Settings): (map: MapValue) => Map<unknown, unknown> {
  const exportKey = exporterFor(type.key, settings);
  const exportValue = exporterFor(type.value, settings);
  return ({ keys, values }) => {
    claimHeap(MAP_ENTRY_BYTES * keys.length);
    const map = new Map<unknown, unknown>();
    for (let index = 0; index < keys.length; index++) {
      checkHeapAt(index);
      map.set(exportKey(keys[index]), exportValue(values[index]));
    }
    return Object.defineProperty(map, 'toJSON', { value: mapToJson });
  };
}

/** An object where the keys can be written as text, and otherwise a list of pairs. */
function mapToJson(this: Map<unknown, unknown>): unknown {
  const entries = [...this];
  const isText = (key: unknown) => typeof key !== 'object' || key instanceof Decimal;
  if (!entries.every(([key]) => isText(key))) return entries;
  return Object.fromEntries(entries.map(([key, value]) => [String(key), value]));
}
