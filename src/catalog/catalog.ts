import { SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import type { QualifiedName } from '../syntax/expression.js';
import type { UserFunction } from '../syntax/user-function.js';
import {
  type Database,
  type Entry,
  type References,
  type StoredFunction,
  type StoredTable,
  type Variable,
} from './entries.js';
import { NameMap } from './name-map.js';
import { databaseOf, DEFAULT_DATABASE, INFORMATION_SCHEMA, lastPart, nameText } from './names.js';

/**
 * A session's names at one moment. A change makes a new catalog, so a DataFrame keeps its names by
 * keeping the catalog. The rows of a table are no part of it: all catalogs share them.
 */
export interface Catalog {
  readonly currentDatabase: string;
  readonly databases: NameMap<Database>;
  /** By the text of the full name. */
  readonly relations: NameMap<Entry>;
  /** Those in JavaScript, by name in lower case. */
  readonly functions: NameMap<UserFunction>;
  /** By the text of the full name in lower case. */
  readonly sqlFunctions: NameMap<StoredFunction>;
  readonly variables: NameMap<Variable>;
}

export const EMPTY_CATALOG: Catalog = {
  currentDatabase: DEFAULT_DATABASE,
  databases: new NameMap<Database>().with(DEFAULT_DATABASE, {
    name: DEFAULT_DATABASE,
    comment: 'default database',
    properties: {},
  }),
  relations: new NameMap(),
  functions: new NameMap(),
  sqlFunctions: new NameMap(),
  variables: new NameMap(),
};

export function entryNamed(catalog: Catalog, fullName: QualifiedName): Entry | undefined {
  return catalog.relations.get(nameText(fullName));
}

export function functionNamed(catalog: Catalog, name: QualifiedName): UserFunction | undefined {
  return name.length === 1 ? catalog.functions.get(name[0].toLowerCase()) : undefined;
}

export function sqlFunctionNamed(
  catalog: Catalog,
  fullName: QualifiedName,
): StoredFunction | undefined {
  return catalog.sqlFunctions.get(nameText(fullName).toLowerCase());
}

/** Adds a table or a view, in the place of any that has its name. */
export function withEntry(catalog: Catalog, entry: Entry): Catalog {
  return { ...catalog, relations: catalog.relations.with(nameText(entry.name), entry) };
}

export function withoutEntry(catalog: Catalog, entry: Entry): Catalog {
  return { ...catalog, relations: catalog.relations.without(nameText(entry.name)) };
}

export function withFunction(catalog: Catalog, added: UserFunction): Catalog {
  const rest = withoutFunction(catalog, [added.name]);
  return { ...rest, functions: rest.functions.with(added.name.toLowerCase(), added) };
}

export function withSqlFunction(catalog: Catalog, added: StoredFunction): Catalog {
  const rest = withoutFunction(catalog, added.name);
  const key = nameText(added.name).toLowerCase();
  return { ...rest, sqlFunctions: rest.sqlFunctions.with(key, added) };
}

/** Functions in JavaScript and temporary ones in SQL share their names. */
export function withoutFunction(catalog: Catalog, fullName: QualifiedName): Catalog {
  const { functions } = catalog;
  return {
    ...catalog,
    functions: fullName.length === 1 ? functions.without(fullName[0].toLowerCase()) : functions,
    sqlFunctions: catalog.sqlFunctions.without(nameText(fullName).toLowerCase()),
  };
}

export function requireDatabase(catalog: Catalog, name: string): Database {
  const found = catalog.databases.get(name);
  if (found) return found;
  const advice = didYouMean(name, catalog.databases.keys());
  throw new SparkError('SCHEMA_NOT_FOUND', `There is no database \`${name}\`.${advice}`);
}

/** `name` is as the statement wrote it. */
export function requireTable(entry: Entry, name: QualifiedName, verb: string): StoredTable {
  if (entry.kind === 'table') return entry;
  const message = `${nameText(name)} is a view, and ${verb} needs a table.`;
  throw new SparkError('EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE', message);
}

/** Checks that a table or a permanent view can be created under a full name. */
export function checkCreatable(catalog: Catalog, fullName: QualifiedName): void {
  const database = databaseOf(fullName);
  if (database === undefined) return;
  requireDatabase(catalog, database);
  if (database.endsWith(`.${INFORMATION_SCHEMA}`)) {
    throw new SparkError(
      'INVALID_QUERY',
      `${database} only describes its catalog. Use another schema.`,
    );
  }
  checkPlainName(lastPart(fullName));
}

export function checkPlainName(name: string): void {
  if (/^\w+$/.test(name)) return;
  const message = `\`${name}\` cannot name a database, a table or a view. Use letters, digits and underscores.`;
  throw new SparkError('INVALID_SCHEMA_OR_RELATION_NAME', message);
}

export type Dependency = Entry | UserFunction | StoredFunction | Variable;

/** All that `references` stand for in this catalog, directly or through views and functions. */
export function dependenciesOf(catalog: Catalog, references: References): Set<Dependency> {
  const found = new Set<Dependency>();
  const visit = ({ relations, functions, variables }: References): void => {
    const named = [
      ...relations.map((name) => entryNamed(catalog, name)),
      ...functions.map((name) => functionNamed(catalog, name) ?? sqlFunctionNamed(catalog, name)),
      ...variables.map(([name]) => catalog.variables.get(name)),
    ];
    for (const dependency of named) {
      if (!dependency || found.has(dependency)) continue;
      found.add(dependency);
      if ('origin' in dependency) visit(dependency.origin.references);
    }
  };
  visit(references);
  return found;
}
