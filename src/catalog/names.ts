/** How a name that the user wrote becomes the full name under which the catalog files it. */
import { notImplemented, SparkError } from '../errors/spark-error.js';
import type { QualifiedName } from '../syntax/expression.js';
import type { Lifetime } from '../syntax/statement.js';
import { isIcebergCatalog, isInIcebergCatalog } from '../settings/catalogs.js';
import { foldName, type Settings } from '../settings/settings.js';
import { quoteIfNeeded } from '../types/data-type.js';
import { databricksHint, isDatabricks } from '../settings/dialect.js';

export const DEFAULT_DATABASE = 'default';
export const CATALOG_NAME = 'spark_catalog';
export const GLOBAL_DATABASE = 'global_temp';

export const INFORMATION_SCHEMA = 'information_schema';
/** What Databricks calls the session's own catalog. */
const HIVE_METASTORE = 'hive_metastore';

/** A database is filed under its name, or under `catalog.name` if it is in another catalog. */
export function databaseKey(catalog: string, database: string): string {
  return catalog === CATALOG_NAME ? database : `${catalog}.${database}`;
}

export function partsOfDatabase(key: string): readonly [catalog: string, database: string] {
  const dot = key.indexOf('.');
  return dot < 0 ? [CATALOG_NAME, key] : [key.slice(0, dot), key.slice(dot + 1)];
}

export function currentCatalogOf({
  currentDatabase,
}: Pick<NameContext, 'currentDatabase'>): string {
  return partsOfDatabase(currentDatabase)[0];
}

export function catalogName(written: string, settings: Settings): string {
  const name = foldName(written, settings);
  return name === HIVE_METASTORE && isDatabricks(settings) ? CATALOG_NAME : name;
}

/** What a name that is not fully qualified is relative to. */
export interface NameContext {
  readonly settings: Settings;
  readonly currentDatabase: string;
}

export function nameText(name: QualifiedName): string {
  return name.map(quoteIfNeeded).join('.');
}

/**
 * The full name of a relation: `v` for a temporary view, `global_temp.v` for a global one, and
 * `spark_catalog.database.t` for the rest.
 */
export function fullName(
  name: QualifiedName,
  lifetime: Lifetime,
  context: NameContext,
): QualifiedName {
  if (isInIcebergCatalog(name, context.settings)) throw onlyQueries(name);
  const parts = name.map((part) => foldName(part, context.settings));
  if (lifetime === 'permanent') return permanentName(parts, context);
  if (parts.length > 1) {
    const message = `A temporary view belongs to no database, so it cannot be named ${nameText(name)}. Use a name of one part.`;
    throw new SparkError('TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS', message);
  }
  return lifetime === 'temporary' ? parts : [GLOBAL_DATABASE, ...parts];
}

function permanentName(parts: QualifiedName, context: NameContext): QualifiedName {
  const { settings, currentDatabase } = context;
  if (parts.length === 1) return [...partsOfDatabase(currentDatabase), ...parts];
  if (parts.length === 2 && parts[0] !== CATALOG_NAME) return [currentCatalogOf(context), ...parts];
  if (parts.length === 3 && (parts[0] === CATALOG_NAME || isDatabricks(settings)))
    return parts.with(0, catalogName(parts[0], settings));
  const hint = parts.length === 3 ? databricksHint(settings) : '';
  const message = `${nameText(parts)} does not name one database. Write table, database.table or ${CATALOG_NAME}.database.table.${hint}`;
  throw new SparkError('REQUIRES_SINGLE_PART_NAMESPACE', message);
}

/** The full names that a name may stand for. A temporary view hides a table of its name. */
export function candidateNames(name: QualifiedName, context: NameContext): QualifiedName[] {
  const permanent = fullName(name, 'permanent', context);
  if (name.length === 1) return [fullName(name, 'temporary', context), permanent];
  const isGlobal = name.length === 2 && permanent[1] === GLOBAL_DATABASE;
  return [isGlobal ? fullName(name.slice(1), 'globalTemporary', context) : permanent];
}

/** The database in a full name, or `undefined` in that of a temporary view. */
export function databaseOf(name: QualifiedName): string | undefined {
  return name.length === 3 ? databaseKey(name[0], name[1]) : undefined;
}

/** The shortest spelling of a full name. */
export function shortName(name: QualifiedName, currentDatabase: string): string {
  const database = databaseOf(name);
  if (database === undefined) return nameText(name);
  if (name[0] !== currentCatalogOf({ currentDatabase })) return nameText(name);
  return nameText(name.slice(database === currentDatabase ? 2 : 1));
}

export function lastPart(name: QualifiedName): string {
  return name[name.length - 1];
}

/** The database that `d` or `spark_catalog.d` names, or with no name the current one. */
export function databaseName(name: QualifiedName | undefined, context: NameContext): string {
  if (name && isIcebergCatalog(name[0], context.settings)) throw onlyQueries(name);
  const parts = name?.map((part) => foldName(part, context.settings)) ?? [CATALOG_NAME];
  if (
    name &&
    isDatabricks(context.settings) &&
    parts.length <= 2 &&
    parts.join() !== CATALOG_NAME
  ) {
    if (parts.join() === GLOBAL_DATABASE) return GLOBAL_DATABASE;
    const catalog =
      parts.length === 2 ? catalogName(parts[0], context.settings) : currentCatalogOf(context);
    return databaseKey(catalog, lastPart(parts));
  }
  const inCatalog = parts[0] === CATALOG_NAME ? parts.slice(1) : parts;
  if (inCatalog.length === 0) return context.currentDatabase;
  // No database has a dot in its name, so a longer name finds none.
  return inCatalog.join('.');
}

/** The variable that `v`, `session.v` or `system.session.v` names. Other names are of none. */
export function variableName(name: QualifiedName, settings: Settings): string | undefined {
  const qualifier = nameText(name.slice(0, -1)).toLowerCase();
  const isOfSession = ['', 'session', 'system.session'].includes(qualifier);
  return isOfSession ? foldName(lastPart(name), settings) : undefined;
}

function onlyQueries(name: QualifiedName): SparkError {
  return notImplemented(`anything but queries on ${nameText(name)}, in an Iceberg catalog,`);
}
