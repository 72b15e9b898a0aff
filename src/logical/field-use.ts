/**
 * Which parts of a nested value are read: all, or these fields of its struct, by position. It looks
 * through arrays and the values of maps. A source may leave the other fields NULL.
 */
export type FieldUse = 'all' | ReadonlyMap<number, FieldUse>;

/** Only whether the value is NULL, and how many items it has. */
export const NO_FIELDS: FieldUse = new Map();

export function mergeUses(a: FieldUse, b: FieldUse): FieldUse {
  if (a === 'all' || b === 'all') return 'all';
  const merged = new Map(a);
  for (const [field, use] of b) merged.set(field, mergeUses(a.get(field) ?? NO_FIELDS, use));
  return merged;
}
