/** Finding the stored column, or field of a struct, that a field of the wanted schema stands for. */
import { foldName, type Settings } from '../settings/settings.js';
import type { Field } from '../types/data-type.js';

/** With `id`, fields that have an id in their metadata go by that, and the others by name. */
export type Matching = 'name' | 'id';

export interface StoredName {
  readonly name: string;
  readonly field_id?: number;
}

export function fieldIdOf({ metadata }: Field): number | undefined {
  const id = metadata?.['parquet.field.id'];
  return typeof id === 'number' ? id : undefined;
}

/** The position of the field among `stored`, or -1. */
export function findStored(
  stored: readonly StoredName[],
  field: Field,
  matching: Matching,
  settings: Settings,
): number {
  const id = matching === 'id' ? fieldIdOf(field) : undefined;
  const wanted = foldName(field.name, settings);
  const matches = ({ name, field_id: storedId }: StoredName): boolean =>
    id === undefined ? foldName(name, settings) === wanted : storedId === id;
  const at = stored.findIndex(matches);
  if (stored.slice(at + 1).some(matches)) {
    const clash = id === undefined ? `is named \`${field.name}\`` : `has the id ${id}`;
    throw new Error(`more than one of its columns ${clash}`);
  }
  return at;
}
