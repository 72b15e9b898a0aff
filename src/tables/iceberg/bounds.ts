/** Whether the bounds in a manifest, or in the list of manifests, rule out a filter. */
import { viewOf } from '../../types/byte-view.js';
import { comparatorFor } from '../../types/compare.js';
import { BINARY, type DataType, isFloating } from '../../types/data-type.js';
import { integerOfBytes } from '../../types/signed-bytes.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import type { Test } from './transforms.js';

/** What is known of some values. Bounds leave out NULL and NaN. */
export interface Bounds {
  readonly mayHaveNull: boolean;
  readonly mayHaveNaN: boolean;
  readonly isAllNull: boolean;
  readonly lower?: Uint8Array | null;
  readonly upper?: Uint8Array | null;
}

/** False only if none of the values can meet the test. */
export function boundsMayMeet(bounds: Bounds, type: DataType, { test, values }: Test): boolean {
  if (test === 'isNull') return bounds.mayHaveNull;
  if (bounds.isAllNull) return false;
  if (test === 'isNotNull' || (isFloating(type) && bounds.mayHaveNaN)) return true;
  // A bound of text may have been cut, so text compares as bytes.
  const isText = type.kind === 'string';
  const compare = comparatorFor(isText ? BINARY : type);
  const wanted = isText ? values.map((text) => encodeUtf8(text as string)) : values;
  const [lower, upper] = [bounds.lower, bounds.upper].map((bytes) => boundOf(bytes, type));
  const fromLower = (value: Value) => (lower === null ? 1 : compare(value, lower));
  const fromUpper = (value: Value) => (upper === null ? -1 : compare(value, upper));
  switch (test) {
    case 'in':
      return wanted.some((value) => fromLower(value) >= 0 && fromUpper(value) <= 0);
    case '<':
      return fromLower(wanted[0]) > 0;
    case '<=':
      return fromLower(wanted[0]) >= 0;
    case '>':
      return fromUpper(wanted[0]) < 0;
    case '>=':
      return fromUpper(wanted[0]) <= 0;
  }
}

/** Its length tells a bound that was written before its column was widened. NULL is no bound. */
function boundOf(bytes: Uint8Array | null | undefined, type: DataType): Value {
  if (!bytes) return null;
  if (type.kind === 'string' || type.kind === 'binary') return bytes;
  if (type.kind === 'decimal') return bytes.length > 0 ? integerOfBytes(bytes) : null;
  if (type.kind === 'boolean') return bytes[0] !== 0;
  if (bytes.length !== 4 && bytes.length !== 8) return null;
  if (!isFloating(type)) return integerOfBytes(bytes.toReversed());
  const view = viewOf(bytes);
  const number = bytes.length === 4 ? view.getFloat32(0, true) : view.getFloat64(0, true);
  return Number.isNaN(number) ? null : number;
}
