/** A value of any type as text: in the shell, in `show()`, from a cast, and in a column's name. */
import { type BinaryStyle, formatBytes } from './binary-text.js';
import type { DataType } from './data-type.js';
import { formatScientificDecimal } from './decimal.js';
import type { Exact } from './exact.js';
import { formatShellInterval } from './interval-format.js';
import { type Layout, type Printer, printerOf, SPACED_LAYOUT, type PrintStyle } from './printer.js';
import { replaceInvalidUtf8 } from './utf8.js';
import type { Value } from './value.js';

export interface TextOptions {
  readonly timeZone: string;
  readonly binaryStyle?: BinaryStyle;
}

/** Like JSON, but nothing is escaped, and a map's entries are in the order of their text. */
const SHELL_LAYOUT: Layout = {
  array: (elements) => `[${elements.join()}]`,
  map: (keys, values) => {
    // JSON can give a map one key twice, and Spark's shell then shows the last entry.
    const last = new Map(keys.map((key, at) => [key, values[at]]));
    const entries = [...last].map(([key, value]) => `${key}:${value}`);
    return `{${entries.sort().join()}}`;
  },
  struct: (names, values) => `{${values.map((value, at) => `"${names[at]}":${value}`).join()}}`,
};

/** As the `spark-sql` shell prints a cell. */
export function shellText(value: Value, type: DataType, options: TextOptions): string {
  if (value === null) return 'NULL';
  const { timeZone, binaryStyle = 'UTF-8' } = options;
  const override: PrintStyle['override'] = (inner, isInner) => {
    const { kind } = inner;
    if (kind === 'string' && isInner) return (text: string) => `"${text}"`;
    if (kind === 'binary') return (bytes: Uint8Array) => formatBytes(bytes, binaryStyle);
    if (kind !== 'yearMonthInterval' && kind !== 'dayTimeInterval') return undefined;
    return (length: Exact) => formatShellInterval(length, inner);
  };
  const style = { timeZone, innerNull: 'null', layout: SHELL_LAYOUT, override };
  return replaceInvalidUtf8(printerOf(type, style)(value));
}

/** As `show()` prints a cell, before it escapes control characters and truncates. */
export function showText(value: Value, type: DataType, options: TextOptions): string {
  if (value === null) return 'NULL';
  const { timeZone, binaryStyle = 'HEX_DISCRETE' } = options;
  const override: PrintStyle['override'] = ({ kind }) =>
    kind === 'binary' ? (bytes: Uint8Array) => formatBytes(bytes, binaryStyle) : undefined;
  const style = { timeZone, innerNull: 'NULL', layout: SPACED_LAYOUT, override };
  return replaceInvalidUtf8(printerOf(type, style)(value));
}

/** What a cast to STRING gives for a value that is not NULL. */
export function castPrinter(type: DataType, timeZone: string, plainDecimals: boolean): Printer {
  const override: PrintStyle['override'] = (inner) =>
    inner.kind === 'decimal' && !plainDecimals
      ? (unscaled: Exact) => formatScientificDecimal(unscaled, inner.scale)
      : undefined;
  return printerOf(type, { timeZone, innerNull: 'null', layout: SPACED_LAYOUT, override });
}

const LITERAL_LAYOUT: Layout = {
  array: (elements) => `ARRAY(${elements.join(', ')})`,
  map: (keys, values) => `MAP(${keys.map((key, at) => `${key}, ${values[at]}`).join(', ')})`,
  struct: (names, values) =>
    `NAMED_STRUCT(${values.map((value, at) => `'${names[at]}', ${value}`).join(', ')})`,
};

const LITERAL_PREFIXES: Partial<Record<DataType['kind'], string>> = {
  date: 'DATE',
  time: 'TIME',
  timestamp: 'TIMESTAMP',
  timestamp_ntz: 'TIMESTAMP_NTZ',
  calendarInterval: 'INTERVAL',
};

/** A literal as a column's name shows it: `abc`, `1.5`, `DATE '2024-01-31'`, `X'FF'`. */
export function literalSql(value: Value, type: DataType, timeZone: string): string {
  if (value === null) return 'NULL';
  const override: PrintStyle['override'] = (inner, isInner) => {
    if (inner.kind === 'binary') return (bytes: Uint8Array) => `X'${formatBytes(bytes, 'HEX')}'`;
    if (inner.kind === 'string' && isInner) return quoteString;
    if (inner.kind === 'decimal') return castPrinter(inner, timeZone, false);
    const prefix = LITERAL_PREFIXES[inner.kind];
    if (prefix === undefined) return undefined;
    return (item: Value) => `${prefix} '${castPrinter(inner, timeZone, false)(item)}'`;
  };
  return printerOf(type, { timeZone, innerNull: 'NULL', layout: LITERAL_LAYOUT, override })(value);
}

/** Text as a SQL string literal. */
export function quoteString(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}
