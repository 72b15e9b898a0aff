import { SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import type { QualifiedName } from '../plan/syntax/expression.js';
import type { Entry, References } from './entries.js';
import type { UserFunction } from './environment.js';
import { databaseOf, DEFAULT_DATABASE, nameText } from './names.js';

/**
 * A session's names at one moment. A change makes a new catalog, so a DataFrame keeps its names by
 * keeping the catalog. The rows of a table are no part of it: all catalogs share them.
 */
export interface Catalog {
  readonly currentDatabase: string;
  readonly databases: ReadonlySet<string>;
  /** By the text of the full name. */
  readonly relations: ReadonlyMap<string, Entry>;
  /** By name in lower case. */
  readonly functions: ReadonlyMap<string, UserFunction>;
}

export const EMPTY_CATALOG: Catalog = {
  currentDatabase: DEFAULT_DATABASE,
  databases: new Set([DEFAULT_DATABASE]),
  relations: new Map(),
  functions: new Map(),
};

export function entryNamed(catalog: Catalog, fullName: QualifiedName): Entry | undefined {
  return catalog.relations.get(nameText(fullName));
}

export function functionNamed(catalog: Catalog, name: QualifiedName): UserFunction | undefined {
  return name.length === 1 ? catalog.functions.get(name[0].toLowerCase()) : undefined;
}

/** Adds a table or a view, in the place of any that has its name. */
export function withEntry(catalog: Catalog, entry: Entry): Catalog {
  return { ...catalog, relations: new Map(catalog.relations).set(nameText(entry.name), entry) };
}

export function withoutEntry(catalog: Catalog, entry: Entry): Catalog {
  const relations = new Map(catalog.relations);
  relations.delete(nameText(entry.name));
  return { ...catalog, relations };
}

export function withFunction(catalog: Catalog, added: UserFunction): Catalog {
  return { ...catalog, functions: new Map(catalog.functions).set(added.name.toLowerCase(), added) };
}

/** Checks that a table or a permanent view can be created under a full name. */
export function checkCreatable(catalog: Catalog, fullName: QualifiedName): void {
  const database = databaseOf(fullName);
  if (database === undefined) return;
  if (!catalog.databases.has(database)) {
    const message = `There is no database \`${database}\`.${didYouMean(database, catalog.databases)}`;
    throw new SparkError('SCHEMA_NOT_FOUND', message);
  }
  const name = fullName[fullName.length - 1];
  if (!/^\w+$/.test(name)) {
    const message = `\`${name}\` cannot name a table or a view. Use letters, digits and underscores.`;
    throw new SparkError('INVALID_SCHEMA_OR_RELATION_NAME', message);
  }
}

/** All that `references` stand for in this catalog, directly or through other views. */
export function dependenciesOf(
  catalog: Catalog,
  references: References,
): Set<Entry | UserFunction> {
  const found = new Set<Entry | UserFunction>();
  const visit = ({ relations, functions }: References): void => {
    for (const name of functions) {
      const called = functionNamed(catalog, name);
      if (called) found.add(called);
    }
    for (const name of relations) {
      const entry = entryNamed(catalog, name);
      if (!entry || found.has(entry)) continue;
      found.add(entry);
      if (entry.kind === 'view') visit(entry.references);
    }
  };
  visit(references);
  return found;
}
