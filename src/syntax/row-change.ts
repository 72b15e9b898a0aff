/** UPDATE, DELETE and MERGE, which only Delta tables take. */
import type { QualifiedName, Syntax, Term } from './expression.js';
import type { Relation } from './relation.js';
import type { Options } from './snapshot.js';

export type RowChange = Update | Delete | Merge;

export interface ChangedTable extends Syntax {
  readonly table: QualifiedName;
  readonly alias?: string;
  /** Such as the credentials of an object store. */
  readonly options?: Options;
}

export interface Assignment {
  /** A column or a field of one, perhaps after the table's name. */
  readonly column: QualifiedName;
  readonly value: Term;
}

export interface Update extends ChangedTable {
  readonly kind: 'update';
  readonly assignments: readonly Assignment[];
  readonly condition?: Term;
}

export interface Delete extends ChangedTable {
  readonly kind: 'delete';
  readonly condition?: Term;
}

export interface Merge extends ChangedTable {
  readonly kind: 'merge';
  readonly source: Relation;
  readonly condition: Term;
  /** A row takes the first clause of its kind whose condition it meets. */
  readonly clauses: readonly MergeClause[];
  readonly evolvesSchema: boolean;
}

export interface MergeClause {
  readonly when: 'matched' | 'notMatched' | 'notMatchedBySource';
  readonly condition?: Term;
  readonly action: 'update' | 'delete' | 'insert';
  /** With none, an update or an insert takes every column from the source: `*`. */
  readonly assignments?: readonly Assignment[];
}
