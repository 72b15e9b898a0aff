import { checkPlainName, requireDatabase } from '../../catalog/catalog.js';
import type { Database } from '../../catalog/entries.js';
import type { NameMap } from '../../catalog/name-map.js';
import {
  CATALOG_NAME,
  databaseName,
  databaseOf,
  DEFAULT_DATABASE,
  GLOBAL_DATABASE,
  nameText,
} from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { AlterDatabase } from '../../syntax/alteration.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { CreateDatabase, DropDatabase, Use } from '../../syntax/statement.js';
import type { StatementRun } from '../statement-run.js';
import { described, withProperties } from './properties.js';

export function createDatabase(command: CreateDatabase, run: StatementRun): void {
  const name = databaseName(command.name, run.environment);
  checkPlainName(name);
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
  if (isCatalog && name[0].toLowerCase() !== CATALOG_NAME) {
    const message = `There is no catalog \`${name[0]}\`. The only one is ${CATALOG_NAME}.`;
    throw new SparkError('CATALOG_NOT_FOUND', message);
  }
  run.state.catalog = { ...run.state.catalog, currentDatabase: namedDatabase(name, run).name };
}

export function namedDatabase(name: QualifiedName | undefined, run: StatementRun): Database {
  return requireDatabase(run.state.catalog, databaseName(name, run.environment));
}

function store(database: Database, { state }: StatementRun): void {
  const databases = state.catalog.databases.with(database.name, database);
  state.catalog = { ...state.catalog, databases };
}
