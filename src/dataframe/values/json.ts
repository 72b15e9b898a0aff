/** Rows that `JSON.stringify` takes, and writes with no loss. */
import type { Settings } from '../../settings/settings.js';
import { formatBytes } from '../../types/binary-text.js';
import type { Field } from '../../types/data-type.js';
import { formatLocalTimestamp } from '../../types/datetime-text.js';
import { toExact } from '../../types/exact.js';
import type { Value } from '../../types/value.js';
import { Decimal } from './decimal.js';
import type { Timestamp } from './timestamp.js';
import { objectExporter } from './to-javascript.js';

export function jsonExporter(
  fields: readonly Field[],
  settings: Settings,
): (values: readonly Value[]) => unknown {
  const exportRow = objectExporter(fields, settings);
  return (values) => jsonOf(exportRow(values));
}

/** Base64 with its padding, as Spark writes BINARY in JSON. */
export function base64Of(bytes: Uint8Array): string {
  const digits = formatBytes(bytes, 'BASE64');
  return digits.padEnd(Math.ceil(digits.length / 4) * 4, '=');
}

function jsonOf(value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint' || value instanceof Decimal) return value.toString();
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(jsonOf);
  if (value instanceof Uint8Array) return base64Of(value);
  if (value instanceof Date) {
    const micros = toExact((value as Timestamp).epochMicroseconds);
    return `${formatLocalTimestamp(micros).replace(' ', 'T')}Z`;
  }
  const entries =
    value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
  return Object.fromEntries(entries.map(([key, inner]) => [keyOf(jsonOf(key)), jsonOf(inner)]));
}

function keyOf(key: unknown): string {
  return typeof key === 'string' ? key : JSON.stringify(key);
}
