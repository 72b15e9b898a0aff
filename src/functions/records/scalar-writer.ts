import { chosenBinaryStyle } from '../../settings/binary-style.js';
import { formatBytes } from '../../types/binary-text.js';
import type { DataType, TypeKind } from '../../types/data-type.js';
import {
  type Layout,
  type Printer,
  printerOf,
  SPACED_LAYOUT,
  type TypedPrinter,
} from '../../types/printer.js';
import { castPrinter } from '../../types/value-text.js';
import { datetimeWriter, timeZoneOf } from './datetimes.js';
import type { RecordContext } from './options.js';

const COUNTED: readonly TypeKind[] = [
  'date',
  'timestamp',
  'timestamp_ntz',
  'yearMonthInterval',
  'dayTimeInterval',
];

const KEY_LAYOUT: Layout = {
  ...SPACED_LAYOUT,
  array: (elements) => `[${elements.join()}]`,
  struct: (_, values) => `[${values.join()}]`,
};

/** The text of a value that has no parts, before a format quotes or escapes it. */
export function scalarWriter(type: DataType, context: RecordContext): TypedPrinter {
  const { kind } = type;
  if (kind === 'binary') {
    const style = chosenBinaryStyle(context.settings) ?? 'HEX_DISCRETE';
    return (bytes: Uint8Array) => formatBytes(bytes, style);
  }
  return kind === 'date' || kind === 'timestamp' || kind === 'timestamp_ntz'
    ? datetimeWriter(kind, context)
    : castPrinter(type, timeZoneOf(context), false);
}

/** A map's key as JSON and XML name it. Spark shows dates and intervals as the numbers they are. */
export function keyWriter(type: DataType, context: RecordContext): Printer {
  return printerOf(type, {
    timeZone: timeZoneOf(context),
    innerNull: 'null',
    layout: KEY_LAYOUT,
    override(inner) {
      if (inner.kind === 'decimal') return scalarWriter(inner, context);
      return COUNTED.includes(inner.kind) ? String : undefined;
    },
  });
}
