import type { Exact } from '../../types/exact.js';
import { trimBlanks } from '../../types/trim.js';
import type { Implementation } from '../declaration.js';
import { type Conversion, parsing } from './conversion.js';

const TRUTH_OF_WORDS = new Map([
  ...['true', 't', 'yes', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'f', 'no', 'n', '0'].map((word) => [word, false] as const),
]);

/** A number or a timestamp is true unless it is zero, so NaN is true. */
export function toBoolean(conversion: Conversion): Implementation {
  if (conversion.from.kind !== 'string') return { body: (value: Exact) => value !== 0 };
  return parsing(conversion, (text) => TRUTH_OF_WORDS.get(trimBlanks(text).toLowerCase()));
}
