import type { Exact } from '../types/exact.js';
import type { Value } from '../types/value.js';
import type { BatchMapper } from '../syntax/map-batches.js';
import type {
  AggregateCall,
  Column,
  Expression,
  GeneratorCall,
  SortKey,
  WindowCall,
} from './expression.js';
import type { Snapshot } from '../syntax/snapshot.js';
import type { Estimate } from './estimate.js';

/**
 * A resolved query. Each column is defined by one node of the plan, and read by id above it. A
 * column that a node reads and no input of it produces belongs to an enclosing query.
 */
export type LogicalPlan =
  | Scan
  | Values
  | Range
  | Filter
  | Project
  | Expand
  | Aggregate
  | Window
  | Generate
  | MapBatches
  | Join
  | Union
  | SetOperation
  | Sort
  | Limit
  | Share
  | Recursion
  | Reference
  | Cached;

/** A column and what computes it. One that passes through is its own expression. */
export interface Definition<Computed extends Expression = Expression> {
  readonly column: Column;
  readonly expression: Computed;
}

export interface Scan {
  readonly kind: 'scan';
  readonly table: Snapshot;
  readonly columns: readonly Column[];
  /** For each column, its position in the table's schema. */
  readonly ordinals: readonly number[];
}

/** Constant rows. A SELECT with no FROM reads one row of no columns. */
export interface Values {
  readonly kind: 'values';
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Value[])[];
}

export interface Range {
  readonly kind: 'range';
  readonly column: Column;
  readonly start: Exact;
  readonly end: Exact;
  readonly step: Exact;
}

export interface Filter {
  readonly kind: 'filter';
  readonly input: LogicalPlan;
  readonly condition: Expression;
}

/** Outputs its definitions alone. A column may pass through more than once. */
export interface Project {
  readonly kind: 'project';
  readonly input: LogicalPlan;
  readonly definitions: readonly Definition[];
  /** Only in analysis: the last column is the row's partition, of so many. */
  readonly partitionCount?: number;
}

/** One output row for each input row and projection: the basis of grouping sets and UNPIVOT. */
export interface Expand {
  readonly kind: 'expand';
  readonly input: LogicalPlan;
  readonly columns: readonly Column[];
  readonly projections: readonly (readonly Expression[])[];
}

/** Outputs the keys, then the aggregates. With no keys it gives one row, even for no input. */
export interface Aggregate {
  readonly kind: 'aggregate';
  readonly input: LogicalPlan;
  readonly keys: readonly Definition[];
  readonly aggregates: readonly Definition<AggregateCall>[];
  /** Whether DISTINCT made it, and not GROUP BY. */
  readonly isDistinct?: boolean;
}

/** Outputs the input's columns, then the functions, all over one partitioning and order. */
export interface Window {
  readonly kind: 'window';
  readonly input: LogicalPlan;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortKey[];
  readonly functions: readonly WindowFunction[];
}

export interface WindowFunction extends Definition<AggregateCall | WindowCall> {
  readonly frame: Frame;
}

export interface Frame {
  readonly start: FrameBound;
  readonly end: FrameBound;
}

/** One end of a frame. Both ends are inclusive. */
export type FrameBound =
  | { readonly kind: 'unbounded' }
  /** ROWS: a distance from the current row, negative for PRECEDING. */
  | { readonly kind: 'rows'; readonly offset: number }
  /** RANGE … CURRENT ROW: the first or the last row that ties with the current one. */
  | { readonly kind: 'peers' }
  /** RANGE with an offset: the sort key at the frame's edge, such as `key - 1`, in the key's type. */
  | { readonly kind: 'value'; readonly edge: Expression };

/** Outputs the input's columns, then the generator's, once for each row that it yields. */
export interface Generate {
  readonly kind: 'generate';
  readonly input: LogicalPlan;
  readonly generator: GeneratorCall;
  readonly columns: readonly Column[];
  /** Whether an input row that yields nothing is kept, with NULLs. */
  readonly outer: boolean;
}

/** Hands its input to a user's JavaScript function, and outputs the batches that it gives back. */
export interface MapBatches {
  readonly kind: 'mapBatches';
  readonly name: string;
  readonly input: LogicalPlan;
  /** The columns of the batches that `apply` receives. */
  readonly arguments: readonly Expression[];
  /** With keys, `apply` is called for each group, in their order. With none it is called once. */
  readonly groupBy: readonly Expression[];
  readonly columns: readonly Column[];
  readonly apply: BatchMapper;
}

/**
 * Besides SQL's joins, subqueries become these two:
 * - `single`: a left join that fails when a row has two matches.
 * - `mark`: every left row, with a column that tells whether it has a match.
 */
export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'single' | 'mark';

/** A cross join is an inner join whose condition is TRUE. */
export interface Join {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly left: LogicalPlan;
  readonly right: LogicalPlan;
  readonly condition: Expression;
  /** Whether the right side may read the left side's columns. The optimizer removes these. */
  readonly lateral?: boolean;
  readonly mark?: Mark;
}

export interface Mark {
  readonly column: Column;
  /**
   * For IN, the pairs that must be equal; none for EXISTS. Over the right rows that meet the
   * join's condition, the mark is the three-valued OR of the three-valued AND of these equalities.
   */
  readonly equalities: readonly { readonly left: Expression; readonly right: Expression }[];
}

/** UNION ALL. The inputs' columns match its own by position and type. */
export interface Union {
  readonly kind: 'union';
  readonly inputs: readonly LogicalPlan[];
  readonly columns: readonly Column[];
}

/** Outputs the left side's columns. The optimizer turns it into joins. */
export interface SetOperation {
  readonly kind: 'setOperation';
  readonly operator: 'intersect' | 'except';
  readonly all: boolean;
  readonly left: LogicalPlan;
  readonly right: LogicalPlan;
}

/** A stable sort. */
export interface Sort {
  readonly kind: 'sort';
  readonly input: LogicalPlan;
  readonly keys: readonly SortKey[];
}

export interface Limit {
  readonly kind: 'limit';
  readonly input: LogicalPlan;
  /** `Infinity` where there is only an offset. */
  readonly count: number;
  readonly offset: number;
}

/** Computes `definition` once, for the references to `id` in `input`, whose rows it outputs. */
export interface Share {
  readonly kind: 'share';
  readonly id: number;
  readonly definition: LogicalPlan;
  /** Whether it stays a share even with one reference. */
  readonly isKept?: boolean;
  readonly input: LogicalPlan;
}

/**
 * A recursive CTE: the rows of `anchor`, then those of `step` again and again until it gives none.
 * In `step`, a reference to `id` reads the rows of the round before. Columns match by position.
 */
export interface Recursion {
  readonly kind: 'recursion';
  readonly id: number;
  readonly anchor: LogicalPlan;
  readonly step: LogicalPlan;
  readonly columns: readonly Column[];
  readonly levelLimit: number;
  readonly rowLimit: number;
}

/** Reads the rows of an enclosing share or recursion. */
export interface Reference {
  readonly kind: 'reference';
  readonly id: number;
  readonly columns: readonly Column[];
  /** For each column, its position in the output that is referred to. */
  readonly ordinals: readonly number[];
  /** Of the rows that it reads, so that a part of the plan can be estimated on its own. */
  readonly estimate?: Estimate;
}

/** Marks a plan that the user asked to cache. It becomes a scan before the optimizer runs. */
export interface Cached {
  readonly kind: 'cached';
  readonly cacheId: number;
  readonly input: LogicalPlan;
}
