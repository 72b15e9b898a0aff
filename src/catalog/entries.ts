import type { QualifiedName, Term } from '../plan/syntax/expression.js';
import type { ReadRelation } from '../plan/syntax/relation.js';
import type { ColumnDefinition, Lifetime } from '../plan/syntax/statement.js';
import type { TableEntry, ViewEntry } from './environment.js';
import type { MemoryTable } from './memory-table.js';

/** What a name in the catalog stands for. */
export type Entry = StoredTable | StoredView;

/** The values of `:name` and `?`. */
export type Parameters = ReadonlyMap<string | number, Term>;

export const NO_PARAMETERS: Parameters = new Map();

export interface StoredTable extends TableEntry {
  /** Partition columns come last. */
  readonly columns: readonly ColumnDefinition[];
  readonly partitionedBy: readonly string[];
  readonly contents: MemoryTable | ReadRelation;
}

export interface StoredView extends ViewEntry {
  readonly lifetime: Lifetime;
  readonly parameters: Parameters;
  readonly references: References;
}

/** The full names of what a view's query named when the view was created. */
export interface References {
  readonly relations: readonly QualifiedName[];
  readonly functions: readonly QualifiedName[];
}

export const NO_REFERENCES: References = { relations: [], functions: [] };

export function lifetimeOf(entry: Entry): Lifetime {
  return entry.kind === 'view' ? entry.lifetime : 'permanent';
}
