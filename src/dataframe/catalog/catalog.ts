import { entryNamed, requireDatabase } from '../../catalog/catalog.js';
import { CATALOG_NAME, databaseName, fullName, lastPart } from '../../catalog/names.js';
import { cacheSubjectOf } from '../../engine/commands/cache.js';
import { noFunction } from '../../engine/commands/functions.js';
import { runCommand } from '../../engine/commands/index.js';
import * as listing from '../../engine/listing.js';
import type { Session } from '../../engine/session.js';
import type { StatementRun } from '../../engine/statement-run.js';
import { findFunction } from '../../functions/registry.js';
import { parseQualifiedName } from '../../parser/parse.js';
import type { QualifiedName } from '../../plan/syntax/expression.js';
import { checkOptions, checkText } from '../arguments.js';
import { type Awaitable, awaitable } from '../awaitable.js';
import { AwaitableDataFrame } from '../data-frame.js';
import { inTurn } from '../sessions.js';
import { engineSchemaOf } from '../types/convert.js';
import type { StructType } from '../types/data-types.js';
import {
  type CatalogColumn,
  type CatalogDatabase,
  type CatalogFunction,
  type CatalogTable,
  describeColumns,
  describeDatabase,
  describeFunction,
  describeTable,
} from './descriptions.js';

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
    return inTurn(this.#session, () => CATALOG_NAME);
  }

  setCurrentCatalog(name: string): Awaitable<void> {
    return this.#command((run) => ({ kind: 'use', name: nameOf(name, run), isCatalog: true }));
  }

  listCatalogs(pattern?: string): Promise<{ name: string; description: null }[]> {
    return this.#list(pattern, () => [{ name: CATALOG_NAME, description: null }]);
  }

  currentDatabase(): Promise<string> {
    return inTurn(this.#session, ({ state }) => state.catalog.currentDatabase);
  }

  setCurrentDatabase(name: string): Awaitable<void> {
    return this.#command((run) => ({ kind: 'use', name: [CATALOG_NAME, databaseIn(name, run)] }));
  }

  listDatabases(pattern?: string): Promise<CatalogDatabase[]> {
    return this.#list(pattern, (run) => listing.listDatabases(run).map(describeDatabase));
  }

  getDatabase(name: string): Promise<CatalogDatabase> {
    return inTurn(this.#session, (run) =>
      describeDatabase(requireDatabase(run.state.catalog, databaseIn(name, run))),
    );
  }

  databaseExists(name: string): Promise<boolean> {
    return inTurn(this.#session, (run) => run.state.catalog.databases.has(databaseIn(name, run)));
  }

  /** The tables and views of a database, by default the current one, then the temporary views. */
  listTables(database?: string, pattern?: string): Promise<CatalogTable[]> {
    return this.#list(pattern, (run) =>
      listing.listRelations(databaseIn(database, run), run).map(describeTable),
    );
  }

  getTable(name: string): Promise<CatalogTable> {
    return inTurn(this.#session, (run) =>
      describeTable(run.environment.requireRelation(nameOf(name, run))),
    );
  }

  /** Whether there is such a table or view. */
  tableExists(name: string, database?: string): Promise<boolean> {
    return inTurn(this.#session, (run) =>
      Boolean(run.environment.findRelation(nameOf(name, run, database))),
    );
  }

  listColumns(name: string, database?: string): Promise<CatalogColumn[]> {
    return inTurn(this.#session, (run) =>
      describeColumns(run.environment.requireRelation(nameOf(name, run, database)), run),
    );
  }

  /** @example spark.catalog.createTable('sales', { path: 'sales/', source: 'parquet' }) */
  createTable(name: string, table: TableSource): AwaitableDataFrame {
    checkOptions(table);
    const { path, source = 'parquet', schema, description, options = {} } = table;
    this.#command((run) => ({
      kind: 'createTable',
      name: nameOf(name, run),
      onConflict: 'fail',
      columns: schema === undefined ? undefined : engineSchemaOf(schema, run.settings).fields,
      format: source,
      options: Object.fromEntries(
        Object.entries(options).map(([key, value]) => [key.toLowerCase(), String(value)]),
      ),
      partitionedBy: [],
      location: path,
      comment: description,
      properties: {},
    }));
    const definition = this.#session.define((run) => ({ kind: 'named', name: nameOf(name, run) }));
    return new AwaitableDataFrame(this.#session, definition);
  }

  /** Gives whether there was such a view. */
  dropTempView(name: string): Awaitable<boolean> {
    return this.#dropView(name, 'temporary');
  }

  /** Gives whether there was such a view. */
  dropGlobalTempView(name: string): Awaitable<boolean> {
    return this.#dropView(name, 'globalTemporary');
  }

  /** Makes the next query list the table's files again. */
  refreshTable(name: string): Awaitable<void> {
    return this.#command((run) => ({ kind: 'refresh', name: nameOf(name, run) }));
  }

  /** Makes the next query list files again: those under the path, and all others. */
  refreshByPath(path: string): Awaitable<void> {
    checkText('A path', path);
    return this.#command(() => ({ kind: 'refresh' }));
  }

  /** Makes the table's partitions those that its folders show. */
  recoverPartitions(name: string): Awaitable<void> {
    const change = { kind: 'recoverPartitions' } as const;
    return this.#command((run) => ({ kind: 'alterTable', name: nameOf(name, run), change }));
  }

  /** The built-in and the temporary functions, and those of a database. */
  listFunctions(database?: string, pattern?: string): Promise<CatalogFunction[]> {
    return this.#list(pattern, (run) =>
      listing
        .listFunctions(databaseIn(database, run), run)
        .map((found) => describeFunction(found, run)),
    );
  }

  getFunction(name: string): Promise<CatalogFunction> {
    return inTurn(this.#session, (run) => {
      const found = functionOf(nameOf(name, run), run);
      if (found) return describeFunction(found, run);
      throw noFunction(nameOf(name, run));
    });
  }

  functionExists(name: string, database?: string): Promise<boolean> {
    return inTurn(this.#session, (run) => Boolean(functionOf(nameOf(name, run, database), run)));
  }

  /** Keeps the rows in memory from the first query on. */
  cacheTable(name: string): Awaitable<void> {
    return this.#command((run) => ({ kind: 'cache', name: nameOf(name, run), lazy: true }));
  }

  uncacheTable(name: string): Awaitable<void> {
    return this.#command((run) => ({ kind: 'uncache', name: nameOf(name, run), ifExists: false }));
  }

  isCached(name: string): Promise<boolean> {
    return inTurn(this.#session, (run) => {
      const subject = cacheSubjectOf(run.environment.requireRelation(nameOf(name, run)), run);
      return run.environment.cacheIdOf(subject) !== undefined;
    });
  }

  clearCache(): Awaitable<void> {
    return this.#command(() => ({ kind: 'uncache', ifExists: false }));
  }

  #list<Item extends { readonly name: string }>(
    pattern: string | undefined,
    list: (run: StatementRun) => Item[],
  ): Promise<Item[]> {
    return inTurn(this.#session, (run) => {
      if (pattern !== undefined) checkText('A pattern', pattern);
      return list(run).filter(({ name }) => listing.matchesPattern(name, pattern));
    });
  }

  #dropView(viewName: string, lifetime: 'temporary' | 'globalTemporary'): Awaitable<boolean> {
    checkText("A view's name", viewName);
    return this.#change(async (run) => {
      // As in Spark, this one name is taken as it is, with no quotes.
      const name = fullName([viewName], lifetime, run.environment);
      if (!entryNamed(run.state.catalog, name)) return false;
      await runCommand({ kind: 'drop', object: 'view', name, ifExists: false }, run);
      return true;
    });
  }

  #command(build: (run: StatementRun) => Parameters<typeof runCommand>[0]): Awaitable<void> {
    return this.#change(async (run) => void (await runCommand(build(run), run)));
  }

  #change<Result>(work: (run: StatementRun) => Promise<Result>): Awaitable<Result> {
    let result: Result;
    const step = this.#session.command(async (run) => void (result = await work(run)));
    return awaitable(() => this.#session.action(step, () => result));
  }
}

function nameOf(name: string, run: StatementRun, database?: string): QualifiedName {
  checkText('A name', name);
  const parts = parseQualifiedName(name, run.settings);
  return database === undefined ? parts : [databaseIn(database, run), ...parts];
}

function databaseIn(name: string | undefined, run: StatementRun): string {
  return databaseName(name === undefined ? undefined : nameOf(name, run), run.environment);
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
