/** A cluster's catalog. It answers each question with rows. */
import type { MessageInitShape } from '@bufbuild/protobuf';
import type { CatalogOperations } from '../../session/catalog.js';
import type { CatalogTable } from '../../session/descriptions.js';
import type { StructType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { KEPT_PREFIX } from './earlier-frames.js';
import type { CatalogSchema } from '../protocol/generated/spark/connect/catalog_pb.js';
import { typeMessage } from '../protocol/types.js';

type Question = NonNullable<MessageInitShape<typeof CatalogSchema>['catType']>;
type Ask = (question: Question) => Promise<{ schema: StructType; rows: (readonly Value[])[] }>;

export function clusterCatalog(ask: Ask): CatalogOperations {
  /** The columns have the names of the properties that `spark.catalog` gives. */
  async function list<Item>(question: Question): Promise<Item[]> {
    const { schema, rows } = await ask(question);
    return rows.map((row) => {
      const entries = schema.fields.map(({ name }, at) => [name, cellOf(name, row[at])] as const);
      return Object.fromEntries(entries.filter(([name]) => name !== 'className')) as Item;
    });
  }
  const one = async <Item>(question: Question) => (await list<Item>(question))[0];
  const value = async <Answer>(question: Question) => (await ask(question)).rows[0][0] as Answer;
  const change = async (question: Question) => void (await ask(question));
  return {
    currentCatalog: () => value({ case: 'currentCatalog', value: {} }),
    setCurrentCatalog: (catalogName) =>
      change({ case: 'setCurrentCatalog', value: { catalogName } }),
    listCatalogs: (pattern) => list({ case: 'listCatalogs', value: { pattern } }),
    currentDatabase: () => value({ case: 'currentDatabase', value: {} }),
    setCurrentDatabase: (dbName) => change({ case: 'setCurrentDatabase', value: { dbName } }),
    listDatabases: (pattern) => list({ case: 'listDatabases', value: { pattern } }),
    getDatabase: (dbName) => one({ case: 'getDatabase', value: { dbName } }),
    databaseExists: (dbName) => value({ case: 'databaseExists', value: { dbName } }),
    async listTables(dbName, pattern) {
      const tables = await list<CatalogTable>({ case: 'listTables', value: { dbName, pattern } });
      return tables.filter(({ name }) => !name.startsWith(KEPT_PREFIX));
    },
    getTable: (tableName) => one({ case: 'getTable', value: { tableName } }),
    tableExists: (tableName, dbName) =>
      value({ case: 'tableExists', value: { tableName, dbName } }),
    listColumns: (tableName, dbName) => list({ case: 'listColumns', value: { tableName, dbName } }),
    createTable: (tableName, { schema, ...table }) =>
      change({
        case: 'createTable',
        value: { tableName, ...table, schema: schema && typeMessage(schema) },
      }),
    dropTempView: (viewName) => value({ case: 'dropTempView', value: { viewName } }),
    dropGlobalTempView: (viewName) => value({ case: 'dropGlobalTempView', value: { viewName } }),
    refreshTable: (tableName) => change({ case: 'refreshTable', value: { tableName } }),
    refreshByPath: (path) => change({ case: 'refreshByPath', value: { path } }),
    recoverPartitions: (tableName) => change({ case: 'recoverPartitions', value: { tableName } }),
    listFunctions: (dbName, pattern) => list({ case: 'listFunctions', value: { dbName, pattern } }),
    getFunction: (functionName) => one({ case: 'getFunction', value: { functionName } }),
    functionExists: (functionName, dbName) =>
      value({ case: 'functionExists', value: { functionName, dbName } }),
    cacheTable: (tableName) => change({ case: 'cacheTable', value: { tableName } }),
    uncacheTable: (tableName) => change({ case: 'uncacheTable', value: { tableName } }),
    isCached: (tableName) => value({ case: 'isCached', value: { tableName } }),
    clearCache: () => change({ case: 'clearCache', value: {} }),
  };
}

/** Spark gives what is in no database either no namespace or an empty one. */
function cellOf(column: string, value: Value): Value {
  return column === 'namespace' ? (value ?? []) : value;
}
