/** Spark groups -0.0 with 0.0, at any depth, and shows the group as 0.0. */
import { containsType, type DataType, isFloating } from '../../types/data-type.js';
import type { MapValue, Value } from '../../types/value.js';
import { scalar } from '../declaration.js';

export function hasSignedZeros(type: DataType): boolean {
  return containsType(type, isFloating);
}

export function withoutNegativeZeros(value: Value): Value {
  if (typeof value === 'number') return value + 0;
  if (Array.isArray(value)) return value.map(withoutNegativeZeros);
  if (value === null || typeof value !== 'object' || !('keys' in value)) return value;
  if (value instanceof Uint8Array) return value;
  const { keys, values } = value as MapValue;
  return { keys: keys.map(withoutNegativeZeros), values: values.map(withoutNegativeZeros) };
}

export const groupedForm = scalar({
  names: ['grouped_form'],
  internal: true,
  parameters: [{ name: 'expr', type: 'any' }],
  returns: ({ types }) => types[0],
  doc: 'A value as the key of its group.',
  examples: [],
  bind: () => withoutNegativeZeros,
});
