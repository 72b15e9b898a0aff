/** A cluster's catalog. It answers each question with rows. */
import type { CatalogOperations } from '../../session/catalog.js';
import type { CatalogTable } from '../../session/descriptions.js';
import type { StructType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { KEPT_PREFIX } from './earlier-frames.js';
import type { Message } from '../protocol/messages.js';
import { typeMessage } from '../protocol/types.js';

type Question = Message<'Catalog'>;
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
    currentCatalog: () => value({ currentCatalog: {} }),
    setCurrentCatalog: (text) => change({ setCurrentCatalog: { text } }),
    listCatalogs: (text) => list({ listCatalogs: { text } }),
    currentDatabase: () => value({ currentDatabase: {} }),
    setCurrentDatabase: (text) => change({ setCurrentDatabase: { text } }),
    listDatabases: (text) => list({ listDatabases: { text } }),
    getDatabase: (text) => one({ getDatabase: { text } }),
    databaseExists: (text) => value({ databaseExists: { text } }),
    async listTables(database, pattern) {
      const tables = await list<CatalogTable>({ listTables: { database, pattern } });
      return tables.filter(({ name }) => !name.startsWith(KEPT_PREFIX));
    },
    getTable: (name) => one({ getTable: { name } }),
    tableExists: (name, database) => value({ tableExists: { name, database } }),
    listColumns: (name, database) => list({ listColumns: { name, database } }),
    createTable: (name, { schema, ...table }) =>
      change({ createTable: { name, ...table, schema: schema && typeMessage(schema) } }),
    dropTempView: (text) => value({ dropTempView: { text } }),
    dropGlobalTempView: (text) => value({ dropGlobalTempView: { text } }),
    refreshTable: (text) => change({ refreshTable: { text } }),
    refreshByPath: (text) => change({ refreshByPath: { text } }),
    recoverPartitions: (text) => change({ recoverPartitions: { text } }),
    listFunctions: (database, pattern) => list({ listFunctions: { database, pattern } }),
    getFunction: (name) => one({ getFunction: { name } }),
    functionExists: (name, database) => value({ functionExists: { name, database } }),
    cacheTable: (text) => change({ cacheTable: { text } }),
    uncacheTable: (text) => change({ uncacheTable: { text } }),
    isCached: (text) => value({ isCached: { text } }),
    clearCache: () => change({ clearCache: {} }),
  };
}

/** Spark gives what is in no database either no namespace or an empty one. */
function cellOf(column: string, value: Value): Value {
  return column === 'namespace' ? (value ?? []) : value;
}
