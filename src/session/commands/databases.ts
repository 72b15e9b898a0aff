import { checkPlainName, requireDatabase } from '../../catalog/catalog.js';
import type { Database } from '../../catalog/entries.js';
import type { NameMap } from '../../catalog/name-map.js';
import {
  CATALOG_NAME,
  catalogName,
  currentCatalogOf,
  databaseKey,
  databaseName,
  databaseOf,
  DEFAULT_DATABASE,
  GLOBAL_DATABASE,
  nameText,
  partsOfDatabase,
} from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { AlterDatabase } from '../../syntax/alteration.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { CreateDatabase, DropDatabase, Use } from '../../syntax/statement.js';
import type { StatementRun } from '../statement-run.js';
import { described, withProperties } from './properties.js';
import { requireCatalog } from '../../catalog/catalogs.js';
import { isDatabricks } from '../../settings/dialect.js';

export function createDatabase(command: CreateDatabase, run: StatementRun): void {
  const name = databaseName(command.name, run.environment);
  const [catalog, own] = isDatabricks(run.settings) ? partsOfDatabase(name) : [CATALOG_NAME, name];
  requireCatalog(run.state.catalog, catalog);
  checkPlainName(own);
  if (name === GLOBAL_DATABASE) {
    const message = `${name} holds the global temporary views. Choose another name.`;
    throw new SparkError('INVALID_QUERY', message);
  }
  const database = { name, location: command.location, ...described(command, 'NAMESPACE') };
  if (!run.state.catalog.databases.has(name)) return store(database, run);
  if (command.ifNotExists) return;
  const message = `The database \`${name}\` already exists. Drop it, choose another name, or add IF NOT EXISTS.`;
  throw new SparkError('SCHEMA_ALREADY_EXISTS', message);
}

export function alterDatabase({ name, change }: AlterDatabase, run: StatementRun): void {
  const database = namedDatabase(name, run);
  const changes =
    change.kind === 'setLocation'
      ? { location: change.location }
      : withProperties(database, change, 'NAMESPACE');
  store({ ...database, ...changes }, run);
}

/** As in Spark, the current database can be dropped, and then stays current. */
export function dropDatabase(command: DropDatabase, { environment, state }: StatementRun): void {
  const { catalog } = state;
  const name = databaseName(command.name, environment);
  if (command.ifExists && !catalog.databases.has(name)) return;
  requireDatabase(catalog, name);
  if (name === DEFAULT_DATABASE) {
    const message = 'The default database cannot be dropped.';
    throw new SparkError('UNSUPPORTED_FEATURE.DROP_DATABASE', message);
  }
  const outside = <Item extends { readonly name: QualifiedName }>(items: NameMap<Item>) => {
    const inside = items.values().find((item) => databaseOf(item.name) === name);
    if (inside && !command.cascade) {
      const message = `The database still holds ${nameText(inside.name)}. Add CASCADE to drop all that it holds.`;
      throw new SparkError('SCHEMA_NOT_EMPTY', message);
    }
    const keys = items.keys().filter((key) => databaseOf(items.get(key)?.name ?? []) === name);
    return keys.reduce((rest, key) => rest.without(key), items);
  };
  state.catalog = {
    ...catalog,
    databases: catalog.databases.without(name),
    relations: outside(catalog.relations),
    sqlFunctions: outside(catalog.sqlFunctions),
  };
}

export function use({ name, isCatalog }: Use, run: StatementRun): void {
  if (isCatalog) return useCatalog(catalogName(name[0].toLowerCase(), run.settings), run);
  run.state.catalog = { ...run.state.catalog, currentDatabase: namedDatabase(name, run).name };
}

function useCatalog(name: string, { state }: StatementRun): void {
  requireCatalog(state.catalog, name);
  if (name === currentCatalogOf(state.catalog) && name === CATALOG_NAME) return;
  state.catalog = { ...state.catalog, currentDatabase: databaseKey(name, DEFAULT_DATABASE) };
}

export function namedDatabase(name: QualifiedName | undefined, run: StatementRun): Database {
  return requireDatabase(run.state.catalog, databaseName(name, run.environment));
}

function store(database: Database, { state }: StatementRun): void {
  const databases = state.catalog.databases.with(database.name, database);
  state.catalog = { ...state.catalog, databases };
}
