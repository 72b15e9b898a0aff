/** Casts to FLOAT and DOUBLE, which round and never overflow. */
import { MICROS_PER_SECOND } from '../../types/calendar.js';
import { decimalToDouble, formatDecimal } from '../../types/decimal.js';
import type { Exact } from '../../types/exact.js';
import { parseDouble, parseSingle } from '../../types/float-text.js';
import { nearestDouble } from '../../vector/wide.js';
import type { Implementation } from '../declaration.js';
import { type Conversion, parsing } from './conversion.js';

export function toDouble(conversion: Conversion): Implementation {
  const { from } = conversion;
  if (from.kind === 'string') return parsing(conversion, parseDouble);
  if (from.kind === 'timestamp') return { body: fractionalSeconds };
  if (from.kind !== 'decimal')
    return { body: (value: Exact | boolean) => Number(value), onWords: nearestDouble };
  const { scale } = from;
  return { body: (unscaled: Exact) => decimalToDouble(unscaled, scale) };
}

export function toFloat(conversion: Conversion): Implementation {
  const { from } = conversion;
  if (from.kind === 'string') return parsing(conversion, parseSingle);
  if (from.kind === 'timestamp') {
    return { body: (micros: Exact) => Math.fround(fractionalSeconds(micros)) };
  }
  if (from.kind !== 'decimal' && from.kind !== 'bigint') {
    return { body: (value: number | boolean) => Math.fround(Number(value)) };
  }
  const scale = from.kind === 'decimal' ? from.scale : 0;
  // A value with more digits than a double would be rounded twice on its way through one.
  return {
    body: (unscaled: Exact) =>
      typeof unscaled === 'number'
        ? Math.fround(decimalToDouble(unscaled, scale))
        : (parseSingle(formatDecimal(unscaled, scale)) ?? null),
  };
}

function fractionalSeconds(micros: Exact): number {
  return Number(micros) / MICROS_PER_SECOND;
}
