/** The engine's catalog, as `spark.catalog` sees it. */
import { entryNamed, requireDatabase } from '../catalog/catalog.js';
import {
  currentCatalogOf,
  databaseName,
  fullName,
  lastPart,
  partsOfDatabase,
} from '../catalog/names.js';
import { findFunction } from '../functions/registry.js';
import { parseQualifiedName } from '../parser/parse.js';
import type { QualifiedName } from '../syntax/expression.js';
import type { CatalogOperations } from './catalog.js';
import { cacheSubjectOf } from './commands/cache.js';
import { noFunction } from './commands/functions.js';
import { runCommand } from './commands/index.js';
import {
  catalogColumnsOf,
  catalogDatabaseOf,
  catalogFunctionOf,
  catalogTableOf,
} from './descriptions.js';
import * as listing from './listing.js';
import type { StatementRun } from './statement-run.js';
import { catalogNames, commentOfCatalog } from '../catalog/catalogs.js';

export function embeddedCatalog(run: StatementRun): CatalogOperations {
  const { state, environment, settings } = run;
  const databaseIn = (name?: string) =>
    databaseName(name === undefined ? undefined : nameOf(name), environment);
  const nameOf = (name: string, database?: string): QualifiedName => {
    const parts = parseQualifiedName(name, settings);
    return database === undefined ? parts : [databaseIn(database), ...parts];
  };
  const relationOf = (name: string, database?: string) =>
    environment.requireRelation(nameOf(name, database));
  const command = async (statement: Parameters<typeof runCommand>[0]) =>
    void (await runCommand(statement, run));

  async function dropView(viewName: string, lifetime: 'temporary' | 'globalTemporary') {
    // As in Spark, this one name is taken as it is, with no quotes.
    const name = fullName([viewName], lifetime, environment);
    if (!entryNamed(state.catalog, name)) return false;
    await command({ kind: 'drop', object: 'view', name, ifExists: false });
    return true;
  }

  return {
    currentCatalog: () => currentCatalogOf(state.catalog),
    setCurrentCatalog: (name) => command({ kind: 'use', name: nameOf(name), isCatalog: true }),
    listCatalogs: (pattern) =>
      matching(
        pattern,
        catalogNames(state.catalog).map((name) => ({
          name,
          description: commentOfCatalog(state.catalog, name),
        })),
      ),

    currentDatabase: () => partsOfDatabase(state.catalog.currentDatabase)[1],
    setCurrentDatabase: (name) => command({ kind: 'use', name: partsOfDatabase(databaseIn(name)) }),
    listDatabases: (pattern) =>
      matching(pattern, listing.listDatabases(run).map(catalogDatabaseOf)),
    getDatabase: (name) => catalogDatabaseOf(requireDatabase(state.catalog, databaseIn(name))),
    databaseExists: (name) => state.catalog.databases.has(databaseIn(name)),

    listTables: (database, pattern) =>
      matching(pattern, listing.listRelations(databaseIn(database), run).map(catalogTableOf)),
    getTable: (name) => catalogTableOf(relationOf(name)),
    tableExists: (name, database) => Boolean(environment.findRelation(nameOf(name, database))),
    listColumns: (name, database) => catalogColumnsOf(relationOf(name, database), run),
    createTable: (name, { path, source, schema, description, options }) =>
      command({
        kind: 'createTable',
        name: nameOf(name),
        onConflict: 'fail',
        columns: schema?.fields,
        format: source,
        options,
        partitionedBy: [],
        location: path,
        comment: description,
        properties: {},
      }),
    dropTempView: (name) => dropView(name, 'temporary'),
    dropGlobalTempView: (name) => dropView(name, 'globalTemporary'),
    refreshTable: (name) => command({ kind: 'refresh', name: nameOf(name) }),
    refreshByPath: () => command({ kind: 'refresh' }),
    recoverPartitions: (name) =>
      command({ kind: 'alterTable', name: nameOf(name), change: { kind: 'recoverPartitions' } }),

    listFunctions(database, pattern) {
      const functions = listing.listFunctions(databaseIn(database), run);
      return matching(
        pattern,
        functions.map((found) => catalogFunctionOf(found, run)),
      );
    },
    getFunction(name) {
      const found = functionOf(nameOf(name), run);
      if (found) return catalogFunctionOf(found, run);
      throw noFunction(nameOf(name));
    },
    functionExists: (name, database) => Boolean(functionOf(nameOf(name, database), run)),

    cacheTable: (name) => command({ kind: 'cache', name: nameOf(name), lazy: true }),
    uncacheTable: (name) => command({ kind: 'uncache', name: nameOf(name), ifExists: false }),
    isCached: (name) => environment.cacheIdOf(cacheSubjectOf(relationOf(name), run)) !== undefined,
    clearCache: () => command({ kind: 'uncache', ifExists: false }),
  };
}

function matching<Item extends { readonly name: string }>(
  pattern: string | undefined,
  items: readonly Item[],
): Item[] {
  return items.filter(({ name }) => listing.matchesPattern(name, pattern));
}

function functionOf(
  name: QualifiedName,
  { environment }: StatementRun,
): listing.ListedFunction | undefined {
  const lowerCase = [lastPart(name).toLowerCase()];
  if (environment.findFunction(name)) return { name: lowerCase, builtIn: false };
  const declared = environment.findSqlFunction(name);
  if (declared) return { name: declared.name, builtIn: false };
  const builtIn = name.length === 1 ? findFunction(name[0]) : undefined;
  return builtIn && !builtIn.internal ? { name: lowerCase, builtIn: true } : undefined;
}
