import type { CatalogTable } from '../../../src/session/descriptions.js';
import { quoted } from '../names.js';
import { followingImports, isImported } from './imports/views.js';
import type { FunctionHelp, Table } from './protocol.js';
import { spark } from './session.js';

/** Those of the current database, and the temporary views. */
export async function listTables(): Promise<Table[]> {
  const tables = (await spark.catalog.listTables()).map(async (table) => {
    const { name, namespace } = table;
    const sql = [...namespace, name].map(quoted).join('.');
    // A view whose table was dropped has no columns to tell of.
    const found = await spark.catalog.listColumns(sql).catch(() => []);
    const columns = found.map(({ name, dataType }) => ({ name, type: dataType }));
    return { name, sql, kind: kindOf(table), columns };
  });
  return Promise.all(tables);
}

function kindOf({ name, tableType }: CatalogTable): Table['kind'] {
  if (tableType === 'TEMPORARY') return isImported(name) ? 'file' : 'temporary';
  return tableType === 'VIEW' ? 'view' : 'table';
}

export async function listFunctions(): Promise<FunctionHelp[]> {
  return (await spark.catalog.listFunctions())
    .filter(({ name }) => /^\w+$/.test(name))
    .map(({ name, description }) => ({ name, doc: description ?? '' }));
}

/** Spark would let a temporary view hide a table of the same name. */
export async function checkFree(name: string): Promise<void> {
  if (name.trim() === '') throw new Error('The name is empty.');
  if (await spark.catalog.tableExists(quoted(name))) {
    throw new Error(`There is a table or a view named ${name} already.`);
  }
}

export async function renameTable(table: Table, name: string): Promise<void> {
  if (name.toLowerCase() !== table.name.toLowerCase()) await checkFree(name);
  await change(`ALTER ${keywordOf(table)} ${table.sql} RENAME TO ${quoted(name)}`);
}

export function removeTable(table: Table): Promise<void> {
  return change(`DROP ${keywordOf(table)} ${table.sql}`);
}

function keywordOf({ kind }: Table): string {
  return kind === 'table' ? 'TABLE' : 'VIEW';
}

function change(sql: string): Promise<void> {
  return followingImports(async () => void (await spark.sql(sql)));
}
