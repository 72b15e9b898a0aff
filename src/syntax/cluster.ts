/** What only a cluster makes use of. */
import type { SortTerm, Syntax, Term } from './expression.js';
import type { Relation, SortRelation } from './relation.js';

/** A sort, often by no key, that also says how to spread the rows. Here they are one partition. */
export interface PlacedRelation extends SortRelation {
  readonly placement: Placement;
}

export type Placement =
  /** By the hash of the relation's `partitionBy`, or evenly if it has none. */
  | { readonly kind: 'hash'; readonly count?: number }
  | { readonly kind: 'range'; readonly count?: number; readonly keys: readonly SortTerm[] }
  /** By the value of the relation's one `partitionBy`. */
  | { readonly kind: 'id'; readonly count: number }
  | { readonly kind: 'coalesce'; readonly count: number }
  /** The rows stay in their partitions, and each is sorted on its own. */
  | { readonly kind: 'withinPartitions' }
  | { readonly kind: 'hint'; readonly name: string; readonly parameters: readonly Term[] };

/** Rows that only the cluster knows. A local session never has one. */
export interface RemoteRelation extends Syntax {
  readonly kind: 'remote';
  readonly source: RemoteSql | { readonly checkpointId: string };
}

/** SQL that goes to the cluster as it was written. */
export interface RemoteSql {
  readonly text: string;
  readonly parameters: ReadonlyMap<string | number, Term>;
  /** The DataFrames that the text reads, by name. */
  readonly frames: ReadonlyMap<string, Relation>;
}
