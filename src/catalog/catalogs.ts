/**
 * Databricks' catalogs. A catalog is no object of its own: it is there as long as its schema
 * `information_schema` is, which also holds its comment.
 */
import { SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import type { Catalog } from './catalog.js';
import type { Database } from './entries.js';
import { CATALOG_NAME, databaseKey, INFORMATION_SCHEMA, partsOfDatabase } from './names.js';

export function catalogNames({ databases }: Catalog): string[] {
  return [
    ...new Set([CATALOG_NAME, ...databases.keys().map((key) => partsOfDatabase(key)[0])]),
  ].sort();
}

export function requireCatalog(catalog: Catalog, name: string): void {
  const known = catalogNames(catalog);
  if (known.includes(name)) return;
  throw new SparkError(
    'CATALOG_NOT_FOUND',
    `There is no catalog \`${name}\`.${didYouMean(name, known)}`,
  );
}

export function databasesIn({ databases }: Catalog, name: string): Database[] {
  return databases.values().filter((database) => partsOfDatabase(database.name)[0] === name);
}

export function commentOfCatalog({ databases }: Catalog, name: string): string | null {
  return databases.get(databaseKey(name, INFORMATION_SCHEMA))?.comment ?? null;
}
