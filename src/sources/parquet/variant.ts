import { notImplemented } from '../../errors/spark-error.js';
import type { Field } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';

/** Makes a variant of the values of a group with these fields, if they are those of a variant. */
export function variantBuilder(fields: readonly Field[]): ((parts: Value[]) => Value) | undefined {
  const names = fields.map(({ name }) => name);
  if (names.includes('typed_value')) throw notImplemented('shredded VARIANT columns');
  const [value, metadata] = ['value', 'metadata'].map((name) => names.indexOf(name));
  if (value < 0 || metadata < 0) return undefined;
  return (parts) => ({
    value: parts[value] as Uint8Array,
    metadata: parts[metadata] as Uint8Array,
  });
}
