/** The calls of `spark.catalog`, which the protocol sends as relations. */
import { DataFrame } from '../../../dataframe/data-frame.js';
import { DataFrameReader } from '../../../dataframe/reader.js';
import { sessionAction } from '../../../dataframe/sessions.js';
import { SourceOptions } from '../../../dataframe/source-options.js';
import { notImplemented } from '../../../errors/spark-error.js';
import type { CatalogOperations } from '../../../session/catalog.js';
import { setting } from '../../../settings/settings.js';
import { arrayType, BOOLEAN, type DataType, STRING } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';
import type { Catalog } from '../../protocol/generated/spark/connect/catalog_pb.js';
import type { Translation } from './translation.js';
import { schemaIn } from './types.js';

type Use<Result> = (catalog: CatalogOperations) => Result | Promise<Result>;

/** Clients read the columns by position. */
const CATALOGS = ['name', 'description'];
const DATABASES = ['name', 'catalog', 'description', 'locationUri'];
const TABLES = ['name', 'catalog', 'namespace', 'description', 'tableType', 'isTemporary'];
const FUNCTIONS = ['name', 'catalog', 'namespace', 'description', 'className', 'isTemporary'];
const COLUMNS = [
  'name',
  'description',
  'dataType',
  'nullable',
  'isPartition',
  'isBucket',
  'isCluster',
];

export async function catalogResult(
  { catType }: Catalog,
  translation: Translation,
): Promise<DataFrame> {
  const { session, settings, options } = translation;
  const ask = <Result>(use: Use<Result>) =>
    sessionAction(session.engine, ({ catalog }) => use(catalog), options);
  const list = async (names: readonly string[], use: Use<object>) => {
    const found = [await ask(use)].flat() as Partial<Record<string, Value>>[];
    const rows = found.map((item) => names.map((name) => item[name] ?? null));
    return translation.rows(names.map(columnNamed), rows);
  };
  const single = (value: string | boolean) =>
    translation.rows([['value', typeof value === 'string' ? STRING : BOOLEAN]], [[value]]);
  const change = async (use: Use<boolean | void>) => {
    const result = await session.engine.command(({ catalog }) => use(catalog), options).watch();
    return typeof result === 'boolean' ? single(result) : translation.rows([], []);
  };
  const { case: kind, value } = catType;
  switch (kind) {
    case 'currentCatalog':
    case 'currentDatabase':
      return single(await ask((catalog) => catalog[kind]()));
    case 'setCurrentCatalog':
      return change((catalog) => catalog[kind](value.catalogName));
    case 'setCurrentDatabase':
      return change((catalog) => catalog[kind](value.dbName));
    case 'listCatalogs':
      return list(CATALOGS, (catalog) => catalog[kind](value.pattern));
    case 'listDatabases':
      return list(DATABASES, (catalog) => catalog[kind](value.pattern));
    case 'getDatabase':
      return list(DATABASES, (catalog) => catalog[kind](value.dbName));
    case 'databaseExists':
      return single(await ask((catalog) => catalog[kind](value.dbName)));
    case 'listTables':
      return list(TABLES, (catalog) => catalog[kind](value.dbName, value.pattern));
    case 'getTable':
      return list(TABLES, (catalog) => catalog[kind](inDatabase(value.tableName, value.dbName)));
    case 'tableExists':
      return single(await ask((catalog) => catalog[kind](value.tableName, value.dbName)));
    case 'listColumns':
      return list(COLUMNS, (catalog) => catalog[kind](value.tableName, value.dbName));
    case 'listFunctions':
      return list(FUNCTIONS, (catalog) => catalog[kind](value.dbName, value.pattern));
    case 'getFunction':
      return list(FUNCTIONS, (catalog) =>
        catalog[kind](inDatabase(value.functionName, value.dbName)),
      );
    case 'functionExists':
      return single(await ask((catalog) => catalog[kind](value.functionName, value.dbName)));
    case 'createTable':
    case 'createExternalTable': {
      const given = new SourceOptions();
      given.setAll(value.options);
      const table = {
        path: value.path,
        source: value.source ?? setting(settings, 'spark.sql.sources.default'),
        schema: value.schema && schemaIn(value.schema, settings),
        description: kind === 'createTable' ? value.description : undefined,
        options: given.snapshot(),
      };
      await change((catalog) => catalog.createTable(value.tableName, table));
      return new DataFrame(new DataFrameReader(session.engine).table(value.tableName));
    }
    case 'dropTempView':
    case 'dropGlobalTempView':
      return change((catalog) => catalog[kind](value.viewName));
    case 'isCached':
      return single(await ask((catalog) => catalog[kind](value.tableName)));
    case 'recoverPartitions':
    case 'cacheTable':
    case 'uncacheTable':
    case 'refreshTable':
      return change((catalog) => catalog[kind](value.tableName));
    case 'refreshByPath':
      return change((catalog) => catalog[kind](value.path));
    case 'clearCache':
      session.persisted.clear();
      return change((catalog) => catalog[kind]());
    default:
      throw notImplemented("this call of a newer client's catalog");
  }
}

function columnNamed(name: string): [string, DataType] {
  if (name === 'namespace') return [name, arrayType(STRING)];
  return [name, /^(is[A-Z]|nullable)/.test(name) ? BOOLEAN : STRING];
}

function inDatabase(name: string, database: string | undefined): string {
  return database === undefined ? name : `${database}.${name}`;
}
