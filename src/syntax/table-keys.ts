/** Databricks' primary and foreign keys. They are never enforced, and a table keeps them as properties. */
import type { Properties } from './statement.js';

export interface TableKey {
  readonly name: string;
  readonly kind: 'PRIMARY KEY' | 'FOREIGN KEY';
  readonly columns: readonly string[];
  /** The table and columns that a foreign key points to, as they were written. */
  readonly references?: string;
}

export const KEY_PREFIX = 'kindling.constraints.';

export function keyProperty({ name, ...key }: TableKey): Properties {
  return { [KEY_PREFIX + name.toLowerCase()]: JSON.stringify(key) };
}

export function keysOf(properties: Properties): TableKey[] {
  return Object.entries(properties)
    .filter(([property]) => property.startsWith(KEY_PREFIX))
    .map(([property, text]) => ({
      ...(JSON.parse(text) as Omit<TableKey, 'name'>),
      name: property.slice(KEY_PREFIX.length),
    }));
}
