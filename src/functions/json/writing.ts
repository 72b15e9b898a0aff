/** Values as JSON text, for `to_json` and for the lines of a JSON file. */
import { SparkError } from '../../errors/spark-error.js';
import { joinWithinHeap, mapWithinHeap } from '../../platform/heap.js';
import { setting } from '../../settings/settings.js';
import { encodeBase64 } from '../../types/binary-text.js';
import {
  type DataType,
  isFloating,
  isNumeric,
  type StructType,
  typeSql,
} from '../../types/data-type.js';
import { escapeCodeUnit, quoteJson } from '../../types/json-string.js';
import type { Printer, TypedPrinter } from '../../types/printer.js';
import { zoneOf } from '../../types/time-zone.js';
import type { MapValue, Value, VariantValue } from '../../types/value.js';
import { variantJson } from '../../types/variant/text.js';
import { timeZoneOf } from '../records/datetimes.js';
import type { RecordContext } from '../records/options.js';
import { keyWriter, scalarWriter } from '../records/scalar-writer.js';

interface Style extends RecordContext {
  /** With the option `pretty`, the line break and spaces before the object's closing brace. */
  readonly margin: string | undefined;
}

/** A row is written as a value of its schema. The text has no line ending. */
export function jsonWriter(type: DataType, context: RecordContext): Printer {
  const { options, settings } = context;
  const write = writerFor(type, {
    options,
    settings,
    margin: options.flag('pretty') ? '\n' : undefined,
  });
  if (!options.flag('writeNonAsciiCharacterAsCodePoint')) return write;
  return (value) => write(value).replace(/[\u0080-\uffff]/g, escapeCodeUnit);
}

function writerFor(type: DataType, style: Style): Printer {
  const write = presentWriter(type, style) as Printer;
  return (value) => (value === null ? 'null' : write(value));
}

function presentWriter(type: DataType, style: Style): TypedPrinter {
  switch (type.kind) {
    case 'struct':
      return structWriter(type, style);
    case 'map': {
      const { inner, colon, enclose } = objectLayout(style);
      const [name, write] = [keyWriter(type.key, style), writerFor(type.value, inner)];
      return ({ keys, values }: MapValue) =>
        enclose(mapWithinHeap(keys, (key, at) => quoteJson(name(key)) + colon + write(values[at])));
    }
    case 'array': {
      const write = writerFor(type.element, style);
      return style.margin === undefined
        ? (elements: readonly Value[]) => `[${joinWithinHeap(mapWithinHeap(elements, write), ',')}]`
        : (elements: readonly Value[]) =>
            `[${joinWithinHeap(
              mapWithinHeap(elements, (item) => ` ${write(item)}`),
              ',',
            )} ]`;
    }
    case 'string':
      return quoteJson;
    case 'binary':
      return (bytes: Uint8Array) => `"${encodeBase64(bytes)}"`;
    case 'variant': {
      const zone = zoneOf(timeZoneOf(style));
      return (variant: VariantValue) => variantJson(variant, zone);
    }
    case 'time':
      return () => {
        const message = `${typeSql(type)} cannot be written as JSON. Cast it to STRING.`;
        throw new SparkError('INVALID_ARGUMENT', message);
      };
    default:
      return leafWriter(type, style);
  }
}

function leafWriter(type: DataType, style: Style): TypedPrinter {
  const write = scalarWriter(type, style) as Printer;
  if (isFloating(type)) {
    return (value: number) => (Number.isFinite(value) ? write(value) : `"${write(value)}"`);
  }
  const isBare = isNumeric(type) || type.kind === 'boolean';
  return isBare ? write : (value: Value) => quoteJson(write(value));
}

export function skipsNullFields({ options, settings }: RecordContext): boolean {
  return (
    options.flag('ignoreNullFields') ??
    setting(settings, 'spark.sql.jsonGenerator.ignoreNullFields')
  );
}

function structWriter({ fields }: StructType, style: Style): TypedPrinter {
  const { inner, colon, enclose } = objectLayout(style);
  const names = fields.map(({ name }) => quoteJson(name) + colon);
  const writers = fields.map(({ type }) => writerFor(type, inner));
  const skipsNulls = skipsNullFields(style);
  return (values: readonly Value[]) => {
    const members: string[] = [];
    for (let at = 0; at < writers.length; at++) {
      if (values[at] !== null || !skipsNulls) members.push(names[at] + writers[at](values[at]));
    }
    return enclose(members);
  };
}

interface ObjectLayout {
  /** The style of the members' values. */
  readonly inner: Style;
  readonly colon: string;
  readonly enclose: (members: readonly string[]) => string;
}

function objectLayout(style: Style): ObjectLayout {
  const { margin } = style;
  if (margin === undefined) {
    return { inner: style, colon: ':', enclose: (members) => `{${members.join()}}` };
  }
  const deeper = `${margin}  `;
  return {
    inner: { ...style, margin: deeper },
    colon: ' : ',
    enclose: (members) =>
      members.length === 0 ? '{ }' : `{${deeper}${members.join(`,${deeper}`)}${margin}}`,
  };
}
