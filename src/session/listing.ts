/** What the catalog holds, in the order in which SHOW lists it. */
import { requireDatabase } from '../catalog/catalog.js';
import { declaredField } from '../catalog/declared-type.js';
import { type Database, type Entry, lifetimeOf } from '../catalog/entries.js';
import { currentCatalogOf, databaseOf, GLOBAL_DATABASE, lastPart } from '../catalog/names.js';
import { SparkError } from '../errors/spark-error.js';
import { allFunctions } from '../functions/registry.js';
import { outputOf } from '../logical/plan-tree.js';
import type { QualifiedName } from '../syntax/expression.js';
import type { ColumnDefinition } from '../syntax/statement.js';
import type { StatementRun } from './statement-run.js';
import { databasesIn, requireCatalog } from '../catalog/catalogs.js';

export function listDatabases(
  { state }: StatementRun,
  catalog = currentCatalogOf(state.catalog),
): Database[] {
  requireCatalog(state.catalog, catalog);
  return sortedBy(databasesIn(state.catalog, catalog), ({ name }) => name);
}

/** The tables and views of a database, and then the session's temporary views. */
export function listRelations(database: string | undefined, { state }: StatementRun): Entry[] {
  const { catalog } = state;
  const name = database ?? catalog.currentDatabase;
  if (name !== GLOBAL_DATABASE) requireDatabase(catalog, name);
  const all = sortedBy(catalog.relations.values(), (entry) => lastPart(entry.name));
  return [
    ...all.filter((entry) => (databaseOf(entry.name) ?? entry.name.at(-2)) === name),
    ...all.filter((entry) => lifetimeOf(entry) === 'temporary'),
  ];
}

export interface ListedFunction {
  readonly name: QualifiedName;
  readonly builtIn: boolean;
}

/** The built-in and the temporary functions, and those of a database. */
export function listFunctions(
  database: string | undefined,
  { state: { catalog } }: StatementRun,
): ListedFunction[] {
  const { name: wanted } = requireDatabase(catalog, database ?? catalog.currentDatabase);
  const users = [
    ...[...catalog.functions.keys()].map((name) => [name]),
    ...[...catalog.sqlFunctions.values()]
      .map(({ name }) => name)
      .filter((name) => (databaseOf(name) ?? wanted) === wanted),
  ];
  const builtIns = allFunctions().flatMap(({ names, internal }) => (internal ? [] : names));
  return sortedBy(
    [
      ...builtIns.map((name) => ({ name: [name], builtIn: true })),
      ...users.map((name) => ({ name, builtIn: false })),
    ],
    ({ name }) => name.join('.'),
  );
}

/** The columns as they were declared. A view that has none of its own gives its query's. */
export async function columnsOf(
  entry: Entry,
  run: StatementRun,
): Promise<readonly ColumnDefinition[]> {
  if (entry.kind === 'table') return entry.columns;
  const { schema, name } = entry;
  if (schema && !schema.mode.endsWith('EVOLUTION')) return schema.columns;
  try {
    return outputOf(await run.analyze({ kind: 'named', name })).map(declaredField);
  } catch (error) {
    // A view that no longer resolves can still be described.
    if (schema && error instanceof SparkError) return schema.columns;
    throw error;
  }
}

/** A pattern is regular expressions divided by `|`, in which `*` stands for any text. */
export function matchesPattern(name: string, pattern: string | undefined): boolean {
  if (pattern === undefined) return true;
  return pattern
    .trim()
    .split('|')
    .some((part) => {
      try {
        return new RegExp(`^(?:${part.replaceAll('*', '.*')})$`, 'i').test(name);
      } catch {
        // As in Spark, a part that is not valid matches nothing.
        return false;
      }
    });
}

export function sortedBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[] {
  return [...items].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : Number(keyOf(a) > keyOf(b))));
}
