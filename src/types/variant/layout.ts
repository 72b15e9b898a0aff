/**
 * The numbers of the Variant binary encoding, version 1, which Spark, Parquet and Arrow share.
 *
 * A value starts with one byte: its basic type in the low two bits, and a header in the other six.
 * The names of all fields are in a separate dictionary, the metadata. Integers are little-endian.
 */
import type { DataType } from '../data-type.js';
import type { Value } from '../value.js';

export const VARIANT_VERSION = 1;

export const BASIC = { primitive: 0, shortString: 1, object: 2, array: 3 } as const;

/** The headers of primitive values. */
export const PRIMITIVE = {
  null: 0,
  true: 1,
  false: 2,
  int8: 3,
  int16: 4,
  int32: 5,
  int64: 6,
  double: 7,
  decimal4: 8,
  decimal8: 9,
  decimal16: 10,
  date: 11,
  timestamp: 12,
  timestamp_ntz: 13,
  float: 14,
  binary: 15,
  string: 16,
  uuid: 20,
} as const;

export const LONGEST_SHORT_STRING = 63;

/** One level of a variant, or of anything that a variant can be built from. */
export type Content<Item> =
  | { readonly kind: 'null' }
  | { readonly kind: 'scalar'; readonly type: DataType; readonly value: Value }
  | { readonly kind: 'array'; readonly items: readonly Item[] }
  | { readonly kind: 'object'; readonly keys: readonly string[]; readonly items: readonly Item[] };

export const NULL_CONTENT: Content<never> = { kind: 'null' };

export function scalarContent(type: DataType, value: Value): Content<never> {
  return { kind: 'scalar', type, value };
}
