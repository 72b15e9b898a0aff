/** How what a statement did to its catalog reaches other sessions, and the warehouse. */
import type { Catalog } from './catalog.js';
import type { Database, Entry, StoredFunction } from './entries.js';
import type { NameMap } from './name-map.js';
import { nameText } from './names.js';

export type CatalogObject = Database | Entry | StoredFunction;

/** One name's object before and after. A new one has none before, and a dropped one none after. */
export type CatalogChange =
  | { readonly before?: CatalogObject; readonly after: CatalogObject }
  | { readonly before: CatalogObject; readonly after?: undefined };

/** The changes that other sessions see: all but those of temporary objects. */
export function sharedChanges(earlier: Catalog, later: Catalog): CatalogChange[] {
  if (earlier === later) return [];
  return [
    ...changesIn(earlier.databases, later.databases),
    ...changesIn(earlier.relations, later.relations),
    ...changesIn(earlier.sqlFunctions, later.sqlFunctions),
  ].filter((change) => partCount(change) > 1);
}

/** As opposed to a change of a global temporary view. */
export function isPermanent(change: CatalogChange): boolean {
  return partCount(change) === 3;
}

export function withChanges(catalog: Catalog, changes: readonly CatalogChange[]): Catalog {
  let { databases, relations, sqlFunctions } = catalog;
  for (const change of changes) {
    const object = change.after ?? change.before;
    const kept = <Kept>(value: Kept) => (change.after ? value : undefined);
    if (!('kind' in object)) databases = databases.with(object.name, kept(object));
    else if (object.kind !== 'sqlFunction')
      relations = relations.with(nameText(object.name), kept(object));
    else sqlFunctions = sqlFunctions.with(nameText(object.name).toLowerCase(), kept(object));
  }
  const isSame =
    databases === catalog.databases &&
    relations === catalog.relations &&
    sqlFunctions === catalog.sqlFunctions;
  return isSame ? catalog : { ...catalog, databases, relations, sqlFunctions };
}

function changesIn<Kind extends CatalogObject>(earlier: NameMap<Kind>, later: NameMap<Kind>) {
  return later
    .keysChangedSince(earlier)
    .map((key) => ({ before: earlier.get(key), after: later.get(key) }) as CatalogChange);
}

/** Of the object's full name. A database counts as what it holds. */
function partCount(change: CatalogChange): number {
  const object = change.after ?? change.before;
  return 'kind' in object ? object.name.length : 3;
}
