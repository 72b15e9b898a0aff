import { encodeBase64 } from '../binary-text.js';
import type { DataType } from '../data-type.js';
import { formatDate, formatLocalTimestamp, twoDigits } from '../datetime-text.js';
import { formatDecimal } from '../decimal.js';
import type { Exact } from '../exact.js';
import { formatDouble, formatFloat } from '../float-text.js';
import { quoteJson } from '../json-string.js';
import type { Zone } from '../time-zone.js';
import type { Value, VariantValue } from '../value.js';
import { openVariant } from './read.js';

/** A variant as JSON, with timestamps in the zone. */
export function variantJson(variant: VariantValue, zone: Zone): string {
  const content = openVariant(variant);
  if (content.kind === 'null') return 'null';
  if (content.kind === 'scalar') return scalarJson(content.type, content.value, zone);
  const items = content.items.map((item) => variantJson(item, zone));
  if (content.kind === 'array') return `[${items.join()}]`;
  return `{${content.keys.map((key, at) => `${quoteJson(key)}:${items[at]}`).join()}}`;
}

function scalarJson(type: DataType, value: Value, zone: Zone): string {
  const exact = value as Exact;
  switch (type.kind) {
    case 'string':
      return quoteJson(value as string);
    case 'boolean':
      return value ? 'true' : 'false';
    case 'binary':
      return `"${encodeBase64(value as Uint8Array)}"`;
    case 'decimal':
      return formatDecimal(exact, type.scale);
    case 'float':
    case 'double': {
      const text = (type.kind === 'float' ? formatFloat : formatDouble)(value as number);
      return Number.isFinite(value) ? text : `"${text}"`;
    }
    case 'date':
      return `"${formatDate(value as number)}"`;
    case 'timestamp':
      return `"${formatLocalTimestamp(zone.toLocal(exact))}${offsetText(zone.offsetSecondsAt(exact))}"`;
    case 'timestamp_ntz':
      return `"${formatLocalTimestamp(exact)}"`;
    default:
      return String(exact);
  }
}

function offsetText(seconds: number): string {
  const minutes = Math.floor(Math.abs(seconds) / 60);
  return `${seconds < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}
