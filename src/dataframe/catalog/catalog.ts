import type { Session } from '../../session/session.js';
import type { CatalogOperations } from '../../session/catalog.js';
import type {
  CatalogColumn,
  CatalogDatabase,
  CatalogFunction,
  CatalogTable,
} from '../../session/descriptions.js';
import { checkOptions, checkText } from '../arguments.js';
import { type Awaitable, awaitable } from '../awaitable.js';
import type { AwaitableDataFrame } from '../data-frame.js';
import { DataFrameReader } from '../reader.js';
import { sessionAction } from '../sessions.js';
import { SourceOptions } from '../source-options.js';
import { engineSchemaOf } from '../types/convert.js';
import type { StructType } from '../types/data-types.js';

type Operation<Result> = (catalog: CatalogOperations) => Result | Promise<Result>;

export interface TableSource {
  /** Makes the table external: its rows are those of the files there. */
  readonly path?: string;
  /** The format, by default `parquet`. */
  readonly source?: string;
  readonly schema?: StructType | string;
  readonly description?: string;
  readonly options?: Readonly<Record<string, string | number | boolean>>;
}

/**
 * A session's databases, tables, views and functions. Names are written as in SQL: `sales`,
 * `shop.sales`, `` `odd name` ``. In a pattern, `*` is any text and `|` separates choices.
 * Changes take effect in call order, awaited or not.
 */
export class Catalog {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  currentCatalog(): Promise<string> {
    return this.#ask((catalog) => catalog.currentCatalog());
  }

  setCurrentCatalog(name: string): Awaitable<void> {
    return this.#change((catalog) => catalog.setCurrentCatalog(text('A name', name)));
  }

  listCatalogs(pattern?: string): Promise<{ name: string; description: string | null }[]> {
    return this.#ask((catalog) => catalog.listCatalogs(optional('A pattern', pattern)));
  }

  currentDatabase(): Promise<string> {
    return this.#ask((catalog) => catalog.currentDatabase());
  }

  setCurrentDatabase(name: string): Awaitable<void> {
    return this.#change((catalog) => catalog.setCurrentDatabase(text('A name', name)));
  }

  listDatabases(pattern?: string): Promise<CatalogDatabase[]> {
    return this.#ask((catalog) => catalog.listDatabases(optional('A pattern', pattern)));
  }

  getDatabase(name: string): Promise<CatalogDatabase> {
    return this.#ask((catalog) => catalog.getDatabase(text('A name', name)));
  }

  databaseExists(name: string): Promise<boolean> {
    return this.#ask((catalog) => catalog.databaseExists(text('A name', name)));
  }

  /** The tables and views of a database, by default the current one, then the temporary views. */
  listTables(database?: string, pattern?: string): Promise<CatalogTable[]> {
    return this.#ask((catalog) =>
      catalog.listTables(optional('A database', database), optional('A pattern', pattern)),
    );
  }

  getTable(name: string): Promise<CatalogTable> {
    return this.#ask((catalog) => catalog.getTable(text('A name', name)));
  }

  /** Whether there is such a table or view. */
  tableExists(name: string, database?: string): Promise<boolean> {
    return this.#ask((catalog) =>
      catalog.tableExists(text('A name', name), optional('A database', database)),
    );
  }

  listColumns(name: string, database?: string): Promise<CatalogColumn[]> {
    return this.#ask((catalog) =>
      catalog.listColumns(text('A name', name), optional('A database', database)),
    );
  }

  /** @example spark.catalog.createTable('sales', { path: 'sales/', source: 'parquet' }) */
  createTable(name: string, table: TableSource): AwaitableDataFrame {
    checkOptions(table);
    const { path, source = 'parquet', schema, description, options = {} } = table;
    const given = new SourceOptions();
    given.setAll(options);
    this.#session.command(({ catalog, settings }) =>
      catalog.createTable(text('A name', name), {
        path,
        source,
        description,
        schema: schema === undefined ? undefined : engineSchemaOf(schema, settings),
        options: given.snapshot(),
      }),
    );
    return new DataFrameReader(this.#session).table(name);
  }

  /** Gives whether there was such a view. */
  dropTempView(name: string): Awaitable<boolean> {
    return this.#change((catalog) => catalog.dropTempView(text('A name', name)));
  }

  /** Gives whether there was such a view. */
  dropGlobalTempView(name: string): Awaitable<boolean> {
    return this.#change((catalog) => catalog.dropGlobalTempView(text('A name', name)));
  }

  /** Makes the next query list the table's files again. */
  refreshTable(name: string): Awaitable<void> {
    return this.#change((catalog) => catalog.refreshTable(text('A name', name)));
  }

  /** Makes the next query list files again: those under the path, and all others. */
  refreshByPath(path: string): Awaitable<void> {
    return this.#change((catalog) => catalog.refreshByPath(text('A path', path)));
  }

  /** Makes the table's partitions those that its folders show. */
  recoverPartitions(name: string): Awaitable<void> {
    return this.#change((catalog) => catalog.recoverPartitions(text('A name', name)));
  }

  /** The built-in and the temporary functions, and those of a database. */
  listFunctions(database?: string, pattern?: string): Promise<CatalogFunction[]> {
    return this.#ask((catalog) =>
      catalog.listFunctions(optional('A database', database), optional('A pattern', pattern)),
    );
  }

  getFunction(name: string): Promise<CatalogFunction> {
    return this.#ask((catalog) => catalog.getFunction(text('A name', name)));
  }

  functionExists(name: string, database?: string): Promise<boolean> {
    return this.#ask((catalog) =>
      catalog.functionExists(text('A name', name), optional('A database', database)),
    );
  }

  /** Keeps the rows in memory from the first query on. */
  cacheTable(name: string): Awaitable<void> {
    return this.#change((catalog) => catalog.cacheTable(text('A name', name)));
  }

  uncacheTable(name: string): Awaitable<void> {
    return this.#change((catalog) => catalog.uncacheTable(text('A name', name)));
  }

  isCached(name: string): Promise<boolean> {
    return this.#ask((catalog) => catalog.isCached(text('A name', name)));
  }

  clearCache(): Awaitable<void> {
    return this.#change((catalog) => catalog.clearCache());
  }

  #ask<Result>(question: Operation<Result>): Promise<Result> {
    return sessionAction(this.#session, ({ catalog }) => question(catalog));
  }

  #change<Result>(change: Operation<Result>): Awaitable<Result> {
    return awaitable(this.#session.command(({ catalog }) => change(catalog)).watch);
  }
}

function text(subject: string, given: string): string {
  checkText(subject, given);
  return given;
}

function optional(subject: string, given: string | undefined): string | undefined {
  return given === undefined ? undefined : text(subject, given);
}
