import type { DataType } from './data-type.js';
import type { Exact } from './exact.js';

/**
 * One SQL value inside the engine. Values are immutable plain data, read by their type:
 *
 * | Type | Value |
 * |---|---|
 * | BOOLEAN | `boolean` |
 * | TINYINT, SMALLINT, INT | `number`, never -0 |
 * | FLOAT, DOUBLE | `number`; a FLOAT has been through `Math.fround` |
 * | BIGINT | `Exact` |
 * | DECIMAL | `Exact`, unscaled: 1.50 in DECIMAL(3,2) is 150 |
 * | DATE | `number` of days since 1970-01-01 |
 * | TIMESTAMP, TIMESTAMP_NTZ | `Exact` microseconds since 1970-01-01 00:00 (UTC, or wall clock) |
 * | TIME | `number` of microseconds since midnight |
 * | Year-month interval | `number` of months |
 * | Day-time interval | `Exact` microseconds |
 * | STRING | `string` (see `utf8.ts` for bytes that are not valid UTF-8) |
 * | BINARY | `Uint8Array` |
 * | ARRAY, STRUCT | an array of the elements, or of the fields in order |
 */
export type Value =
  | null
  | boolean
  | Exact
  | string
  | Uint8Array
  | readonly Value[]
  | MapValue
  | CalendarInterval
  | VariantValue;

/** Entries in insertion order. Keys are distinct and never null. */
export interface MapValue {
  readonly keys: readonly Value[];
  readonly values: readonly Value[];
}

export interface CalendarInterval {
  readonly months: number;
  readonly days: number;
  readonly microseconds: Exact;
}

/** A value that carries its own type, in the binary encoding that `variant/layout.ts` describes. */
export interface VariantValue {
  readonly value: Uint8Array;
  readonly metadata: Uint8Array;
}

/** How the values of a type are held, which is all that vectors and operators need to know. */
export type Representation = 'boolean' | 'int32' | 'double' | 'exact' | 'bytes' | 'object';

export function representationOf(type: DataType): Representation {
  switch (type.kind) {
    case 'boolean':
      return 'boolean';
    case 'void':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'date':
    case 'yearMonthInterval':
      return 'int32';
    case 'float':
    case 'double':
      return 'double';
    case 'bigint':
    case 'decimal':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'time':
    case 'dayTimeInterval':
      return 'exact';
    case 'string':
    case 'binary':
      return 'bytes';
    case 'array':
    case 'map':
    case 'struct':
    case 'calendarInterval':
    case 'variant':
      return 'object';
  }
}
