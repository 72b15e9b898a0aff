/** Finding and replacing the table or the view that a command is about. */
import { requireTable, withEntry, withoutEntry } from '../../catalog/catalog.js';
import { type Entry, type StoredTable, type TableDefinition } from '../../catalog/entries.js';
import { nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { StatementRun } from '../statement-run.js';

export function namedTable(name: QualifiedName, verb: string, run: StatementRun): StoredTable {
  return requireTable(run.environment.requireRelation(name), name, verb);
}

export function checkPermanent({ name }: Entry, verb: string): void {
  if (name.length === 3) return;
  const message = `${nameText(name)} is a temporary view, and ${verb} needs a permanent one.`;
  throw new SparkError('EXPECT_PERMANENT_VIEW_NOT_TEMP', message);
}

export function alreadyExists({ kind, name }: Entry): SparkError {
  return new SparkError(
    name.length === 3 ? 'TABLE_OR_VIEW_ALREADY_EXISTS' : 'TEMP_TABLE_OR_VIEW_ALREADY_EXISTS',
    `The ${kind} ${nameText(name)} already exists. Drop it, or choose another name.`,
  );
}

/** What was cached stays cached. */
export function replaceEntry(old: Entry, entry: Entry, { state }: StatementRun): void {
  state.caches.move(old, entry);
  state.catalog = withEntry(withoutEntry(state.catalog, old), entry);
}

/** Changes a table's definition, and keeps its rows. */
export function redefine(
  table: StoredTable,
  changes: Partial<TableDefinition>,
  run: StatementRun,
): void {
  replaceEntry(table, { ...table, ...changes }, run);
}
