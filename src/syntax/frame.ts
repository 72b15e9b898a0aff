/** What the DataFrame API can say and SQL cannot. Each depends on the columns of its input. */
import { SparkError } from '../errors/spark-error.js';
import type { StructType } from '../types/data-type.js';
import type { AliasTerm, LiteralTerm, QualifiedName, Syntax, Term } from './expression.js';
import type { MapBatchesRelation } from './map-batches.js';
import type { PivotRelation, Relation, SelectRelation } from './relation.js';

export type FrameRelation =
  | WithColumnsRelation
  | DropRelation
  | RenameRelation
  | ToNamesRelation
  | ToSchemaRelation
  | DeduplicateRelation
  | UnionByNameRelation
  | DropNullsRelation
  | FillNullsRelation
  | ReplaceRelation
  | SummaryRelation
  | NumericAggregatesRelation
  | SplitRelation
  | ResampleRelation
  | MapBatchesRelation;

interface Transformation extends Syntax {
  readonly input: Relation;
}

/** One use of a DataFrame, as the input of another. `df.col(name)` refers to it by the id. */
export interface DataFrameRelation extends Transformation {
  readonly kind: 'frame';
  readonly id: number;
}

/**
 * A tree with the meaning that its names had when it was made, wherever and whenever it is used.
 * A query that has this node twice has one subplan, which it uses twice.
 */
export interface BoundRelation extends Transformation {
  readonly kind: 'bound';
  /** What the names stand for, which only the session that made the node can read. */
  readonly binding: object;
}

/** Each takes the place of the columns of its name, or else follows the rest. */
export interface WithColumnsRelation extends Transformation {
  readonly kind: 'withColumns';
  readonly columns: readonly AliasTerm[];
}

/** Leaves out every column that has one of the names, or that one of the terms refers to. */
export interface DropRelation extends Transformation {
  readonly kind: 'drop';
  readonly names: readonly string[];
  readonly terms: readonly Term[];
}

/** The renames apply one after the other. One that matches no column has no effect. */
export interface RenameRelation extends Transformation {
  readonly kind: 'rename';
  readonly renames: readonly (readonly [from: string, to: string])[];
}

/** A new name for each column, by position. */
export interface ToNamesRelation extends Transformation {
  readonly kind: 'toNames';
  readonly names: readonly string[];
}

/** The columns of a schema, taken from the input by name. */
export interface ToSchemaRelation extends Transformation {
  readonly kind: 'toSchema';
  readonly schema: StructType;
}

/** The first row for each combination of the named columns. */
export interface DeduplicateRelation extends Transformation {
  readonly kind: 'deduplicate';
  readonly names: readonly string[];
}

export interface UnionByNameRelation extends Syntax {
  readonly kind: 'unionByName';
  readonly left: Relation;
  readonly right: Relation;
  readonly allowMissingColumns: boolean;
}

/** Keeps the rows in which enough of the columns, by default all, are neither NULL nor NaN. */
export interface DropNullsRelation extends Transformation {
  readonly kind: 'dropNulls';
  readonly columns?: readonly QualifiedName[];
  /** By default, as many as there are columns. */
  readonly leastPresent?: number;
}

export interface FillNullsRelation extends Transformation {
  readonly kind: 'fillNulls';
  readonly fill:
    /** For those of the columns, by default all, that hold its kind of value. */
    | { readonly value: LiteralTerm; readonly columns?: readonly QualifiedName[] }
    /** For each column, a value that is cast to its type. */
    | { readonly values: readonly (readonly [column: QualifiedName, value: LiteralTerm])[] };
}

/** Replaces values in those of the columns, by default all, that hold their kind of value. */
export interface ReplaceRelation extends Transformation {
  readonly kind: 'replace';
  readonly replacements: readonly (readonly [from: LiteralTerm, to: LiteralTerm])[];
  readonly columns?: readonly QualifiedName[];
}

/** A row for each statistic, such as `mean` or `75%`, of the numeric and string columns. */
export interface SummaryRelation extends Transformation {
  readonly kind: 'summary';
  readonly statistics: readonly string[];
}

/** A grouping whose aggregates are still to be added. */
export type GroupingSyntax =
  Omit<SelectRelation, 'input'> | Omit<PivotRelation, 'input' | 'aggregates'>;

/** `groupBy(…).sum(…)`: one function of each of the columns, by default of all numeric ones. */
export interface NumericAggregatesRelation extends Transformation {
  readonly kind: 'numericAggregates';
  readonly grouping: GroupingSyntax;
  readonly function: string;
  readonly columns: readonly QualifiedName[];
}

/** The rows that draw a number from `lower` up to `upper`, in an order that their values fix. */
export interface SplitRelation extends Transformation {
  readonly kind: 'split';
  readonly lower: number;
  readonly upper: number;
  readonly seed: LiteralTerm;
}

/** Each row a random number of times, `mean` on average: a sample with replacement. */
export interface ResampleRelation extends Transformation {
  readonly kind: 'resample';
  readonly mean: LiteralTerm;
  readonly seed: LiteralTerm;
}

/** A struct with the field at `path` set to `value`, or without that field if there is no value. */
export interface UpdateFieldTerm extends Syntax {
  readonly kind: 'updateField';
  readonly operand: Term;
  readonly path: QualifiedName;
  readonly value?: Term;
}

/** Ties a name to one column, whatever others have that name. */
export type Pin = FramePin | { readonly columnId: number };

/** The column that the name has in one DataFrame, as `df.col(name)` gives it. */
export interface FramePin {
  readonly frameId: number;
  /** Which use of the DataFrame is meant, in a join that reads it twice. */
  readonly side?: 'left' | 'right';
}

export function withAggregates(
  grouping: GroupingSyntax,
  input: Relation,
  aggregates: readonly Term[],
): SelectRelation | PivotRelation {
  return grouping.kind === 'pivot'
    ? { ...grouping, input, aggregates }
    : { ...grouping, input, items: [...grouping.items, ...aggregates] };
}

/** The tree of a DataFrame, without the nodes that say whose it is and what its names mean. */
export function unwrapped(relation: Relation): Relation {
  return relation.kind === 'frame' || relation.kind === 'bound'
    ? unwrapped(relation.input)
    : relation;
}

/** A Column can be handed to any session, but a DataFrame inside it means something only to its own. */
export function foreignSubquery(): SparkError {
  const message = 'A subquery can only be used by a DataFrame of the same session.';
  return new SparkError('INVALID_ARGUMENT', message);
}
