/** What `spark.catalog` asks of a session. Names are written as in SQL. */
import type { Options } from '../syntax/snapshot.js';
import type { StructType } from '../types/data-type.js';
import type {
  CatalogColumn,
  CatalogDatabase,
  CatalogFunction,
  CatalogTable,
} from './descriptions.js';

type Answer<Result> = Result | Promise<Result>;

export interface CatalogOperations {
  currentCatalog(): Answer<string>;
  setCurrentCatalog(name: string): Answer<void>;
  listCatalogs(pattern?: string): Answer<{ name: string; description: string | null }[]>;

  currentDatabase(): Answer<string>;
  setCurrentDatabase(name: string): Answer<void>;
  listDatabases(pattern?: string): Answer<CatalogDatabase[]>;
  getDatabase(name: string): Answer<CatalogDatabase>;
  databaseExists(name: string): Answer<boolean>;

  listTables(database?: string, pattern?: string): Answer<CatalogTable[]>;
  getTable(name: string): Answer<CatalogTable>;
  tableExists(name: string, database?: string): Answer<boolean>;
  listColumns(name: string, database?: string): Answer<CatalogColumn[]>;
  createTable(name: string, table: NewTable): Answer<void>;
  dropTempView(name: string): Answer<boolean>;
  dropGlobalTempView(name: string): Answer<boolean>;
  refreshTable(name: string): Answer<void>;
  refreshByPath(path: string): Answer<void>;
  recoverPartitions(name: string): Answer<void>;

  listFunctions(database?: string, pattern?: string): Answer<CatalogFunction[]>;
  getFunction(name: string): Answer<CatalogFunction>;
  functionExists(name: string, database?: string): Answer<boolean>;

  cacheTable(name: string): Answer<void>;
  uncacheTable(name: string): Answer<void>;
  isCached(name: string): Answer<boolean>;
  clearCache(): Answer<void>;
}

export interface NewTable {
  readonly path?: string;
  readonly source: string;
  readonly schema?: StructType;
  readonly description?: string;
  readonly options: Options;
}
